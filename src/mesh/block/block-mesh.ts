import type { Dictionary } from '../../foam/dictionary.ts';
import type { PolyMesh, Vector } from '../../foam/poly-mesh.ts';
import { MeshBuilder, type PatchSides } from '../builder.ts';
import { hexahedralCells } from '../cells.ts';
import { cornerOffsets, latticeCorners, latticePointCount, latticeSideCells } from '../lattice.ts';
import { add, cross, dot, scale, subtract, vectorAt } from '../vector.ts';
import { blockPoints, projectSide } from './block-points.ts';
import { mergePoints, type LoosePoints } from './merge-points.ts';
import { blockError, readBlocks, readVertices, type HexBlock } from './read-blocks.ts';
import { readBlockPatches, type BlockPatch } from './read-boundary.ts';
import { readEdges } from './read-edges.ts';
import { readSurface, type SurfaceProjection } from './surfaces.ts';
import { BlockTopology } from './topology.ts';

/** Keeps every index within 32 bits. */
const maxCells = 50_000_000;
/** Edges are divided with ordinary arrays, which must stay small. */
const maxDivisions = 1_000_000;

/** The mesh of a `blockMeshDict`, with cells and faces numbered as OpenFOAM's are. */
export function blockMesh(dictionary: Dictionary): PolyMesh {
  refuseUnsupported(dictionary);
  const factors = readScale(dictionary);
  const vertices = readVertices(dictionary);
  const topology = new BlockTopology(vertices, readBlocks(dictionary, vertices));
  const blocks = topology.blocks.items;
  const firstCells = runningTotals(blocks.map(cellCountOf));
  refuseOversize(blocks, firstCells);

  const loose = placePoints(dictionary, topology);
  // Only now, since a block that is inside out also seems to overlap its neighbours.
  topology.refuseOverlap();
  const blockPatches = readBlockPatches(dictionary, topology);
  const { count, labels } = mergePoints(topology, loose);
  const corners = cellCorners(blocks, firstCells, loose.firstPoints, labels);
  const builder = new MeshBuilder(hexahedralCells(corners), count);
  const patches = dividePatches(blockPatches, blocks, firstCells, builder);
  const points = scaledPoints(loose.points, labels, count, factors);
  return builder.build(points, patches, zonesOf(blocks, firstCells));
}

/** The number of cells that `blockMesh` would make, found without making them. */
export function countBlockMeshCells(dictionary: Dictionary): number {
  const { items } = readBlocks(dictionary, readVertices(dictionary));
  return items.reduce((sum, block) => sum + cellCountOf(block), 0);
}

function cellCountOf({ divisions: [nx, ny, nz] }: HexBlock): number {
  return nx * ny * nz;
}

function runningTotals(counts: readonly number[]): number[] {
  const totals = [0];
  counts.forEach((count, index) => totals.push(totals[index] + count));
  return totals;
}

function refuseUnsupported(dictionary: Dictionary): void {
  const pairs = dictionary.find('mergePatchPairs');
  if (pairs !== undefined && !pairs.reader().list().done) {
    throw pairs.error(
      'Merging patch pairs is not supported. Let the blocks share their vertices, or make ' +
        "constant/polyMesh with OpenFOAM's blockMesh.",
    );
  }
  const transform = dictionary.find('transform');
  if (transform?.isDictionary) {
    throw transform.error('A transform is not supported. Give the vertices their final places.');
  }
}

function refuseOversize(blocks: readonly HexBlock[], firstCells: readonly number[]): void {
  blocks.forEach((block, index) => {
    if (firstCells[index + 1] > maxCells) {
      const total = firstCells[blocks.length];
      throw blockError(block, `The mesh would have ${total} cells; the limit is ${maxCells}.`);
    }
    if (Math.max(...block.divisions) > maxDivisions) {
      throw blockError(block, `The limit for one edge of a block is ${maxDivisions} cells.`);
    }
  });
}

/** Metres for each unit of the vertices, along x, y and z. */
function readScale(dictionary: Dictionary): Vector {
  const entries = [
    dictionary.find('prescale'),
    dictionary.find('scale') ?? dictionary.find('convertToMeters') ?? dictionary.find('units'),
  ];
  let factors: Vector = [1, 1, 1];
  for (const entry of entries.filter((found) => found !== undefined)) {
    const given = entry.read((reader) => {
      const kind = reader.peek()?.kind;
      if (kind === 'list') return reader.vector();
      const isUnit = kind === 'dimensions';
      return scale([1, 1, 1], isUnit ? reader.unitFactor([0, 1, 0, 0, 0, 0, 0]) : reader.number());
    });
    if (Math.min(...given) <= 0) throw entry.error('The scale must be above 0.');
    factors = [factors[0] * given[0], factors[1] * given[1], factors[2] * given[2]];
  }
  return factors;
}

function placePoints(dictionary: Dictionary, topology: BlockTopology): LoosePoints {
  const blocks = topology.blocks.items;
  const findCurve = readEdges(dictionary, topology.vertices);
  const projections = readProjectedSides(dictionary, topology);
  const firstPoints = runningTotals(blocks.map(({ divisions }) => latticePointCount(divisions)));
  const points = new Float64Array(3 * firstPoints[blocks.length]);
  blocks.forEach((block, index) => {
    const own = blockPoints(block, topology.vertices.items, findCurve);
    for (let side = 0; side < 6; side++) {
      const projection = projections.get(6 * index + side);
      if (projection !== undefined) projectSide(own, block, side, projection);
    }
    refuseInsideOut(block, index, own);
    points.set(own, 3 * firstPoints[index]);
  });
  return { points, firstPoints };
}

function readProjectedSides(
  dictionary: Dictionary,
  topology: BlockTopology,
): Map<number, SurfaceProjection> {
  const projections = new Map<number, SurfaceProjection>();
  dictionary.find('faces')?.listOf((reader) => {
    reader.choice(['project'], 'face type');
    const side = topology.readSide(reader);
    const projection = readSurface(reader, dictionary);
    projections.set(side, projection).set(topology.outline.twinOf(side) ?? side, projection);
  });
  return projections;
}

/** Judged by cells along its diagonal, since the vertices of a curved block may mislead. */
function refuseInsideOut(block: HexBlock, index: number, points: Float64Array): void {
  const [nx, ny, nz] = block.divisions;
  const offsets = cornerOffsets(block.divisions);
  const isRightHanded = (fraction: number): boolean => {
    const [i, j, k] = [nx, ny, nz].map((count) => Math.floor(fraction * count));
    const first = i + (nx + 1) * (j + (ny + 1) * k);
    const diagonal = (from: number, to: number): Vector =>
      subtract(vectorAt(points, first + offsets[to]), vectorAt(points, first + offsets[from]));
    const [a, b, c, d] = [diagonal(0, 6), diagonal(1, 7), diagonal(2, 4), diagonal(3, 5)];
    const alongX = add(subtract(a, b), subtract(d, c));
    const alongY = subtract(add(a, b), add(c, d));
    return dot(cross(alongX, alongY), add(add(a, b), add(c, d))) > 0;
  };
  if ([0.25, 0.5, 0.75].some(isRightHanded)) return;
  throw blockError(
    block,
    `Block ${index} is inside out or flat. Its first four vertices must run anticlockwise, seen ` +
      'from the other four.',
  );
}

function cellCorners(
  blocks: readonly HexBlock[],
  firstCells: readonly number[],
  firstPoints: readonly number[],
  labels: Int32Array,
): Int32Array {
  const corners = new Int32Array(8 * firstCells[blocks.length]);
  blocks.forEach((block, index) => {
    const own = corners.subarray(8 * firstCells[index], 8 * firstCells[index + 1]);
    const firstPoint = firstPoints[index];
    latticeCorners(block.divisions, own);
    for (let i = 0; i < own.length; i++) own[i] = labels[firstPoint + own[i]];
  });
  return corners;
}

/** From sides of blocks to sides of cells, without those that have collapsed. */
function dividePatches(
  blockPatches: readonly BlockPatch[],
  blocks: readonly HexBlock[],
  firstCells: readonly number[],
  builder: MeshBuilder,
): PatchSides[] {
  const cellSidesOf = (blockSide: number): number[] => {
    const [block, side] = [Math.floor(blockSide / 6), blockSide % 6];
    const cells = latticeSideCells(blocks[block].divisions, side);
    return Array.from(cells, (cell) => builder.sideOf(firstCells[block] + cell, side));
  };
  const patches = blockPatches.map(({ header, sides }) => ({
    header,
    sides: sides.flatMap(cellSidesOf).filter((side) => builder.isFree(side)),
  }));
  const stray = builder.unclaimedSides(patches).at(0);
  const strayCell = stray === undefined ? builder.overlappingCell : builder.cellOf(stray);
  if (strayCell === undefined) return patches;
  const index = firstCells.findLastIndex((first) => first <= strayCell);
  throw blockError(blocks[index], `Block ${index} folds onto itself or a neighbour.`);
}

function scaledPoints(
  loose: Float64Array,
  labels: Int32Array,
  count: number,
  factors: Vector,
): Float64Array {
  const points = new Float64Array(3 * count);
  for (let point = 0; point < labels.length; point++) {
    for (let axis = 0; axis < 3; axis++) {
      points[3 * labels[point] + axis] = factors[axis] * loose[3 * point + axis];
    }
  }
  return points;
}

function zonesOf(
  blocks: readonly HexBlock[],
  firstCells: readonly number[],
): Map<string, Int32Array> {
  const zones = new Map<string, number[]>();
  blocks.forEach(({ zone }, index) => {
    if (zone === undefined) return;
    const cells = zones.get(zone) ?? [];
    for (let cell = firstCells[index]; cell < firstCells[index + 1]; cell++) cells.push(cell);
    zones.set(zone, cells);
  });
  return new Map([...zones].map(([name, cells]) => [name, Int32Array.from(cells)]));
}
