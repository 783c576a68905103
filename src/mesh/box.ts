import type { PolyMesh, Vector } from '../foam/poly-mesh.ts';
import { MeshBuilder } from './builder.ts';
import { hexahedralCells } from './cells.ts';
import { latticeCorners, latticePointCount, latticeSideCells, type Divisions } from './lattice.ts';

export interface BoxOptions {
  readonly cells: Divisions;
  /** Takes a point of the unit cube to its place. It must keep handedness. */
  readonly map?: (x: number, y: number, z: number) => Vector;
  /** Makes `back` and `front` empty patches; the box must then be one cell deep. */
  readonly twoDimensional?: boolean;
}

/** Low and high x, y and z in turn. */
export const boxPatchNames = ['left', 'right', 'bottom', 'top', 'back', 'front'] as const;

/** One block of hexahedra, numbered with x running fastest. */
export function boxMesh({ cells, map, twoDimensional = false }: BoxOptions): PolyMesh {
  if (twoDimensional && cells[2] !== 1) throw new RangeError('A 2D box is one cell deep.');
  const points = boxPoints(cells, map);
  const builder = new MeshBuilder(hexahedralCells(latticeCorners(cells)), points.length / 3);
  const patches = boxPatchNames.map((name, side) => ({
    header: { name, type: twoDimensional && side >= 4 ? 'empty' : 'patch', groups: [] },
    sides: latticeSideCells(cells, side).map((cell) => builder.sideOf(cell, side)),
  }));
  return builder.build(points, patches);
}

function boxPoints(
  cells: Divisions,
  map: BoxOptions['map'] = (x, y, z) => [x, y, z],
): Float64Array {
  const [nx, ny, nz] = cells;
  const points = new Float64Array(3 * latticePointCount(cells));
  let at = 0;
  for (let k = 0; k <= nz; k++) {
    for (let j = 0; j <= ny; j++) {
      for (let i = 0; i <= nx; i++) {
        const point = map(i / nx, j / ny, k / nz);
        for (let axis = 0; axis < 3; axis++) points[at++] = point[axis];
      }
    }
  }
  return points;
}
