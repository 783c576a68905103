import type { PolyMesh } from '../../foam/poly-mesh.ts';
import { cellFacesOf } from './cell-faces.ts';

/** The arrays of a VTK unstructured grid's `Cells` element, under VTK's names. */
export interface VtkCells {
  readonly connectivity: Int32Array;
  readonly offsets: Int32Array;
  readonly types: Uint8Array;
  /** Empty when there are no polyhedra. */
  readonly faces: Int32Array;
  readonly faceoffsets: Int32Array;
}

const polyhedron = 42;

/** VTK lists a base, then the points above it. Only a prism's base faces out of the cell. */
const shapes = [
  { type: 12, triangles: 0, quadrilaterals: 6, points: 8, base: 4, baseFacesOut: false },
  { type: 13, triangles: 2, quadrilaterals: 3, points: 6, base: 3, baseFacesOut: true },
  { type: 10, triangles: 4, quadrilaterals: 0, points: 4, base: 3, baseFacesOut: false },
  { type: 14, triangles: 4, quadrilaterals: 1, points: 5, base: 4, baseFacesOut: false },
];

/** Cells keep their order. Those of no standard shape stay whole, as polyhedra. */
export function vtkCells(mesh: PolyMesh): VtkCells {
  const cellFaces = cellFacesOf(mesh);
  const connectivity = new IntegerList();
  const faceStream = new IntegerList();
  const offsets = new Int32Array(mesh.cellCount);
  const types = new Uint8Array(mesh.cellCount);
  const faceoffsets = new Int32Array(mesh.cellCount).fill(-1);

  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const faces: number[][] = [];
    for (let i = cellFaces.starts[cell]; i < cellFaces.starts[cell + 1]; i++) {
      faces.push(outwardPoints(mesh, cellFaces.items[i], cell));
    }
    const standard = standardShape(faces);
    types[cell] = standard?.type ?? polyhedron;
    connectivity.append(standard?.points ?? [...new Set(faces.flat())]);
    offsets[cell] = connectivity.length;
    if (standard) continue;
    faceStream.append([faces.length, ...faces.flatMap((face) => [face.length, ...face])]);
    faceoffsets[cell] = faceStream.length;
  }
  return {
    connectivity: connectivity.toArray(),
    offsets,
    types,
    faces: faceStream.toArray(),
    faceoffsets,
  };
}

function outwardPoints(mesh: PolyMesh, face: number, cell: number): number[] {
  const points = [];
  for (let i = mesh.faceStarts[face]; i < mesh.faceStarts[face + 1]; i++) {
    points.push(mesh.facePoints[i]);
  }
  return mesh.owner[face] === cell ? points : points.reverse();
}

function standardShape(faces: number[][]): { type: number; points: number[] } | undefined {
  const triangles = faces.filter((face) => face.length === 3).length;
  const quadrilaterals = faces.filter((face) => face.length === 4).length;
  if (triangles + quadrilaterals !== faces.length) return undefined;
  const shape = shapes.find(
    (candidate) => candidate.triangles === triangles && candidate.quadrilaterals === quadrilaterals,
  );
  const outward = faces.find((face) => face.length === shape?.base);
  if (!shape || !outward) return undefined;

  const points = shape.baseFacesOut ? [...outward] : outward.toReversed();
  for (let corner = 0; corner < shape.base; corner++) {
    const above = pointAbove(points[corner], outward, faces);
    if (above === undefined) return undefined;
    if (!points.includes(above)) points.push(above);
  }
  return points.length === shape.points ? { type: shape.type, points } : undefined;
}

/** The far end of the edge that leaves the base at a corner. */
function pointAbove(corner: number, base: number[], faces: number[][]): number | undefined {
  for (const face of faces) {
    const at = face.indexOf(corner);
    const next = face[(at + 1) % face.length];
    if (at >= 0 && !base.includes(next)) return next;
  }
  return undefined;
}

class IntegerList {
  length = 0;
  private values = new Int32Array(1024);

  append(values: readonly number[]): void {
    if (this.length + values.length > this.values.length) {
      const larger = new Int32Array(2 * (this.length + values.length));
      larger.set(this.values);
      this.values = larger;
    }
    for (const value of values) this.values[this.length++] = value;
  }

  toArray(): Int32Array {
    return this.values.slice(0, this.length);
  }
}
