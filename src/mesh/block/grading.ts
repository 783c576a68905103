import type { TokenReader } from '../../foam/token-reader.ts';

/** A stretch of an edge in which cells grow by a constant factor. */
interface Section {
  /** Shares of the edge's length and of its cells, in any unit. */
  readonly length: number;
  readonly cells: number;
  /** The size of the last cell over that of the first. */
  readonly ratio: number;
}

export type Grading = readonly Section[];

const uniform: Grading = [{ length: 1, cells: 1, ratio: 1 }];

/** One grading for each of a block's twelve edges, from a list of one, three or twelve. */
export function readGradings(reader: TokenReader): Grading[] {
  const isNamed = ['simpleGrading', 'edgeGrading', 'grading'].some((word) => reader.accept(word));
  const isGiven = isNamed || reader.peek()?.kind === 'list';
  const gradings = isGiven ? reader.listOf(readGrading) : [uniform];
  if (![1, 3, 12].includes(gradings.length)) {
    throw reader.error(
      `simpleGrading takes 3 gradings and edgeGrading 12, but there are ${gradings.length}.`,
    );
  }
  return Array.from(
    { length: 12 },
    (_, edge) => gradings[Math.floor((edge * gradings.length) / 12)],
  );
}

function readGrading(reader: TokenReader): Grading {
  if (reader.peek()?.kind !== 'list') return [section(reader, 1, 1, reader.number())];
  const sections = reader.listOf((items) => {
    if (items.peek()?.kind === 'number') return section(items, 1, 1, items.number());
    const [length, cells, ratio] = items.tuple(3);
    return section(items, length, cells, ratio);
  });
  if (sections.length === 0) throw reader.error('A grading needs at least one section.');
  return sections;
}

/** A negative ratio stands for its inverse. */
function section(reader: TokenReader, length: number, cells: number, ratio: number): Section {
  if (ratio === 0) throw reader.error('An expansion ratio cannot be 0; 1 gives equal cells.');
  if (length <= 0 || cells <= 0) {
    throw reader.error('The shares of length and cells in a grading section must be above 0.');
  }
  return { length, cells, ratio: ratio < 0 ? -1 / ratio : ratio };
}

export function reverseGrading(grading: Grading): Grading {
  return grading.map((part) => ({ ...part, ratio: 1 / part.ratio })).reverse();
}

/** Where the points of an edge of `count` cells lie, from 0 to 1. */
export function gradedFractions(grading: Grading, count: number): number[] {
  const sections = count < grading.length ? uniform : grading;
  const counts = shareCells(sections, count);
  const total = sections.reduce((sum, { length }, i) => sum + (counts[i] > 0 ? length : 0), 0);
  const fractions = [0];
  sections.forEach(({ length, ratio }, index) => {
    const start = fractions[fractions.length - 1];
    const cells = counts[index];
    const growth = cells > 1 ? Math.log(ratio) / (cells - 1) : 0;
    for (let i = 1; i <= cells; i++) {
      const part = growth === 0 ? i / cells : Math.expm1(growth * i) / Math.expm1(growth * cells);
      fractions.push(start + (part * length) / total);
    }
  });
  fractions[count] = 1;
  return fractions;
}

/** Shares are rounded, and the first of the largest sections makes up the difference. */
function shareCells(sections: Grading, count: number): number[] {
  const shares = sections.map(({ cells }) => cells);
  const total = shares.reduce((sum, share) => sum + share);
  const counts = shares.map((share) => Math.round((share / total) * count));
  let surplus = counts.reduce((sum, cells) => sum + cells) - count;
  for (const index of [...shares.keys()].sort((a, b) => shares[b] - shares[a])) {
    const taken = Math.min(surplus, counts[index]);
    counts[index] -= taken;
    surplus -= taken;
  }
  return counts;
}
