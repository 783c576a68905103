import type { PolyMesh } from '../../foam/poly-mesh.ts';
import { facesOfCells, type PackedLists } from '../../mesh/cells.ts';

const byMesh = new WeakMap<PolyMesh, PackedLists>();

/** The faces of each cell, found once for each mesh. */
export function cellFacesOf(mesh: PolyMesh): PackedLists {
  let lists = byMesh.get(mesh);
  if (!lists) {
    const { starts, items } = facesOfCells(mesh.cellCount, mesh.owner, mesh.neighbour);
    lists = { starts, items: items.map((face) => (face < 0 ? ~face : face)) };
    byMesh.set(mesh, lists);
  }
  return lists;
}
