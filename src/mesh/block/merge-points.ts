import { hexahedronSides } from '../cells.ts';
import { cornerOffsets } from '../lattice.ts';
import { DisjointSets } from '../regions.ts';
import { boundsOf, distance, formatVector, vectorAt } from '../vector.ts';
import { blockError, type HexBlock } from './read-blocks.ts';
import type { BlockTopology } from './topology.ts';

/** The points of all blocks, one block after another. */
export interface LoosePoints {
  readonly points: Float64Array;
  readonly firstPoints: readonly number[];
}

/** The points on a block's side as a grid, seen from one of its corners. */
interface Sheet {
  readonly vertices: readonly number[];
  readonly rows: number;
  readonly columns: number;
  pointAt(row: number, column: number): number;
}

/** The eight ways to run around four corners. */
const orientations = [0, 1, 2, 3].flatMap((first) =>
  [1, 3].map((step) => [0, 1, 2, 3].map((i) => (first + i * step) % 4)),
);

/**
 * Numbers the points so that blocks share those of a common side, and a collapsed edge has just one.
 * Blocks that merely touch, with vertices of their own, stay apart.
 */
export function mergePoints(
  topology: BlockTopology,
  loose: LoosePoints,
): { count: number; labels: Int32Array } {
  const blocks = topology.blocks.items;
  const sets = new DisjointSets(loose.points.length / 3);
  const sheetsOf = (side: number): Sheet[] => {
    const block = Math.floor(side / 6);
    return orientations.map((order) => {
      const corners = order.map((index) => hexahedronSides[side % 6][index]);
      return sheetOf(blocks[block], loose.firstPoints[block], corners);
    });
  };
  for (let side = 0; side < 6 * blocks.length; side++) {
    const block = blocks[Math.floor(side / 6)];
    const { min, max } = boundsOf(
      block.vertices.flatMap((index) => topology.vertices.items[index]),
    );
    const tolerance = 1e-13 * distance(min, max) + 1e-15 * distance(min, [0, 0, 0]);
    const [sheet, transposed] = sheetsOf(side);
    for (const each of [sheet, transposed]) collapseRows(each, loose.points, tolerance, sets);

    const twin = topology.outline.twinOf(side);
    if (twin === undefined || twin > side) continue;
    const fault = joinSheets(sheet, sheetsOf(twin), loose.points, sets);
    if (fault === undefined) continue;
    const pair = `Blocks ${Math.floor(twin / 6)} and ${Math.floor(side / 6)}`;
    throw blockError(block, `${pair} share the face (${sheet.vertices.join(' ')}), but ${fault}.`);
  }
  return sets.label();
}

function sheetOf(block: HexBlock, firstPoint: number, corners: readonly number[]): Sheet {
  const [nx, ny, nz] = block.divisions;
  const strides = [1, nx + 1, (nx + 1) * (ny + 1)];
  const unitCube = cornerOffsets([1, 1, 1]);
  const indicesOf = (corner: number): number[] =>
    [nx, ny, nz].map((count, axis) => count * ((unitCube[corner] >> axis) & 1));
  const start = indicesOf(corners[0]);
  const [along, down] = [corners[1], corners[3]].map((corner) => {
    const steps = indicesOf(corner).map((index, axis) => index - start[axis]);
    const axis = steps.findIndex((step) => step !== 0);
    return { count: Math.abs(steps[axis]), stride: Math.sign(steps[axis]) * strides[axis] };
  });
  const origin = start.reduce((sum, index, axis) => sum + index * strides[axis], firstPoint);
  return {
    vertices: corners.map((corner) => block.vertices[corner]),
    rows: down.count,
    columns: along.count,
    pointAt: (row, column) => origin + row * down.stride + column * along.stride,
  };
}

function gap(points: Float64Array, first: number, second: number): number {
  return distance(vectorAt(points, first), vectorAt(points, second));
}

/** Makes one point of each row that has no length. */
function collapseRows(
  { rows, columns, pointAt }: Sheet,
  points: Float64Array,
  tolerance: number,
  sets: DisjointSets,
): void {
  for (let row = 0; row <= rows; row++) {
    const first = pointAt(row, 0);
    let column = columns;
    while (column > 0 && gap(points, first, pointAt(row, column)) <= tolerance) column--;
    if (column > 0) continue;
    for (column = 1; column <= columns; column++) sets.join(first, pointAt(row, column));
  }
}

/** Returns what keeps the two sides from being joined, if anything does. */
function joinSheets(
  sheet: Sheet,
  otherSide: readonly Sheet[],
  points: Float64Array,
  sets: DisjointSets,
): string | undefined {
  const { rows, columns } = sheet;
  const other = otherSide.find(({ vertices }) => vertices.join() === sheet.vertices.join());
  if (other === undefined) return 'run around its vertices in different orders';
  if (other.rows !== rows || other.columns !== columns) {
    return `divide it into ${other.columns} x ${other.rows} and ${columns} x ${rows} cells`;
  }
  for (let row = 0; row <= rows; row++) {
    for (let column = 0; column <= columns; column++) {
      const point = sheet.pointAt(row, column);
      const twin = other.pointAt(row, column);
      const miss = gap(points, point, twin);
      if (miss > 0 && miss > 0.5 * spacingAt(sheet, row, column, points, sets)) {
        return `their gradings on it differ near ${formatVector(vectorAt(points, point))}`;
      }
      sets.join(point, twin);
    }
  }
  return undefined;
}

/** The shortest step to a different point along the grid's lines. */
function spacingAt(
  { pointAt }: Sheet,
  row: number,
  column: number,
  points: Float64Array,
  sets: DisjointSets,
): number {
  const point = pointAt(row, column);
  const step = (other: number): number =>
    sets.find(other) === sets.find(point) ? Infinity : gap(points, point, other);
  return Math.min(
    step(pointAt(Math.abs(row - 1), column)),
    step(pointAt(row, Math.abs(column - 1))),
  );
}
