export const blockMeshPath = 'system/blockMeshDict';

/** The cell counts of a block, as the shipped cases write them. */
const blockCounts = /(\bhex\s*\([^)]*\)\s*\()(\d+\s+\d+\s+\d+)(?=\))/g;

function countsOf(text: string): number[] {
  return text.split(/\s+/).map(Number);
}

/** Multiplies every block's cell counts, but for the one cell across a 2D mesh. */
export function scaleBlocks(blockMeshDict: string, factor: number): string {
  const scale = (count: number): number =>
    count === 1 ? 1 : Math.max(Math.round(count * factor), 2);
  return blockMeshDict.replace(
    blockCounts,
    (_, opening: string, counts: string) => opening + countsOf(counts).map(scale).join(' '),
  );
}

export function countCells(blockMeshDict: string): number {
  return [...blockMeshDict.matchAll(blockCounts)]
    .map((match) => countsOf(match[2]).reduce((product, count) => product * count))
    .reduce((sum, cells) => sum + cells, 0);
}

/** 1.6 and 3.2 turn 40 cells into 64 and 128. */
const factors = [0.25, 0.5, 1, 1.6, 2, 3.2, 4, 8];
const mostCells = 2_200_000;

export interface Resolution {
  readonly factor: number;
  readonly cells: number;
}

export function resolutionsOf(blockMeshDict: string): Resolution[] {
  return factors
    .map((factor) => ({ factor, cells: countCells(scaleBlocks(blockMeshDict, factor)) }))
    .filter(({ factor, cells }) => factor === 1 || (cells > 0 && cells <= mostCells));
}
