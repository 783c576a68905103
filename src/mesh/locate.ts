import type { PolyMesh, Vector } from '../foam/poly-mesh.ts';
import { facesOfCells, type PackedLists } from './cells.ts';
import type { Geometry } from './geometry.ts';
import { cross, dot, subtract, vectorAt } from './vector.ts';

/** Of a cell's size: a point on the boundary counts as inside, despite rounding. */
const tolerance = 1e-6;
const leafSize = 8;

/** A run of cells and the box around them: low x, y, z, then high x, y, z. */
interface Node {
  readonly start: number;
  readonly end: number;
  readonly box: readonly number[];
  children?: readonly Node[];
}

/**
 * Finds the cell that holds a point. Its tree of boxes grows only where points fall, so one point
 * costs about one pass over the mesh, and each of many the logarithm of the number of cells.
 */
export class CellLocator {
  private readonly cellFaces: PackedLists;
  private readonly boxes: Float64Array;
  private readonly order: Int32Array;
  private readonly root: Node;

  constructor(
    private readonly mesh: PolyMesh,
    private readonly geometry: Geometry,
  ) {
    this.cellFaces = facesOfCells(mesh.cellCount, mesh.owner, mesh.neighbour);
    this.boxes = cellBoxes(mesh);
    this.order = new Int32Array(mesh.cellCount).map((_, cell) => cell);
    this.root = this.makeNode(0, mesh.cellCount);
  }

  /** Undefined outside the mesh. A point on a face belongs to the lowest cell that touches it. */
  find(point: Vector): number | undefined {
    let found = Infinity;
    const pending = [this.root];
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      if (!boxHolds(node.box, 0, point)) continue;
      node.children ??= this.split(node);
      pending.push(...node.children);
      if (node.children.length > 0) continue;
      for (const cell of this.order.subarray(node.start, node.end)) {
        if (cell < found && this.holds(cell, point)) found = cell;
      }
    }
    return found === Infinity ? undefined : found;
  }

  /** The cell is taken as tetrahedra on its centre, a face centre and an edge, which leave no gaps. */
  holds(cell: number, point: Vector): boolean {
    if (!boxHolds(this.boxes, 6 * cell, point)) return false;
    const { points, faceStarts, facePoints } = this.mesh;
    const { starts, items } = this.cellFaces;
    const centre = vectorAt(this.geometry.cellCentres, cell);
    const offset = subtract(point, centre);
    const spoke = (corner: number): Vector =>
      subtract(vectorAt(points, facePoints[corner]), centre);
    for (const signed of items.subarray(starts[cell], starts[cell + 1])) {
      const face = signed < 0 ? ~signed : signed;
      const hub = subtract(vectorAt(this.geometry.faceCentres, face), centre);
      let previous = spoke(faceStarts[face + 1] - 1);
      for (let corner = faceStarts[face]; corner < faceStarts[face + 1]; corner++) {
        const current = spoke(corner);
        if (tetrahedronHolds(hub, previous, current, offset)) return true;
        previous = current;
      }
    }
    return false;
  }

  private makeNode(start: number, end: number): Node {
    const { boxes, order } = this;
    const box = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
    for (let i = start; i < end; i++) {
      for (let axis = 0; axis < 3; axis++) {
        box[axis] = Math.min(box[axis], boxes[6 * order[i] + axis]);
        box[axis + 3] = Math.max(box[axis + 3], boxes[6 * order[i] + axis + 3]);
      }
    }
    return { start, end, box };
  }

  /** At the mean of the cell centres, across the axis along which they are most spread. */
  private split({ start, end }: Node): Node[] {
    if (end - start <= leafSize) return [];
    const { order } = this;
    const { cellCentres } = this.geometry;
    const { axis, mean } = widestSpread(cellCentres, order.subarray(start, end));
    let middle = start;
    for (let i = start; i < end; i++) {
      const cell = order[i];
      if (cellCentres[3 * cell + axis] >= mean) continue;
      order[i] = order[middle];
      order[middle++] = cell;
    }
    if (middle === start || middle === end) return [];
    return [this.makeNode(start, middle), this.makeNode(middle, end)];
  }
}

function widestSpread(centres: Float64Array, cells: Int32Array): { axis: number; mean: number } {
  let widest = { axis: 0, mean: 0, spread: -1 };
  for (let axis = 0; axis < 3; axis++) {
    let least = Infinity;
    let most = -Infinity;
    let sum = 0;
    for (let i = 0; i < cells.length; i++) {
      const value = centres[3 * cells[i] + axis];
      least = Math.min(least, value);
      most = Math.max(most, value);
      sum += value;
    }
    const spread = most - least;
    if (spread > widest.spread) widest = { axis, mean: sum / cells.length, spread };
  }
  return widest;
}

function cellBoxes({ cellCount, points, faceStarts, facePoints, ...mesh }: PolyMesh): Float64Array {
  const boxes = new Float64Array(6 * cellCount);
  for (let i = 0; i < boxes.length; i++) boxes[i] = i % 6 < 3 ? Infinity : -Infinity;
  for (const cells of [mesh.owner, mesh.neighbour]) {
    for (let face = 0; face < cells.length; face++) {
      const at = 6 * cells[face];
      for (let corner = faceStarts[face]; corner < faceStarts[face + 1]; corner++) {
        for (let axis = 0; axis < 3; axis++) {
          const value = points[3 * facePoints[corner] + axis];
          if (value < boxes[at + axis]) boxes[at + axis] = value;
          if (value > boxes[at + axis + 3]) boxes[at + axis + 3] = value;
        }
      }
    }
  }
  return boxes;
}

function boxHolds(boxes: ArrayLike<number>, at: number, point: Vector): boolean {
  for (let axis = 0; axis < 3; axis++) {
    const low = boxes[at + axis];
    const high = boxes[at + axis + 3];
    const margin = tolerance * (high - low);
    if (!(point[axis] >= low - margin && point[axis] <= high + margin)) return false;
  }
  return true;
}

/** The fourth corner is the origin. */
function tetrahedronHolds(a: Vector, b: Vector, c: Vector, point: Vector): boolean {
  const base = cross(b, c);
  const volume = dot(a, base);
  const u = dot(point, base) / volume;
  const v = dot(point, cross(c, a)) / volume;
  const w = dot(point, cross(a, b)) / volume;
  return Math.min(u, v, w, 1 - u - v - w) >= -tolerance;
}
