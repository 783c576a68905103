import { unknownName } from '../expr/suggest.ts';
import type { Dictionary, Entry } from '../foam/dictionary.ts';
import type { MultigridOptions } from '../linear/multigrid-options.ts';
import { coarseOperators, cycles, smoothers } from '../linear/multigrid-options.ts';
import { between } from './entries.ts';
import type { CaseReport } from './report.ts';

/** Every sweep is a kernel of its own on every level. */
const mostSweeps = 20;

const namesIn = <Name extends string>(table: Record<Name, unknown>): Name[] =>
  Object.keys(table) as Name[];

interface MultigridEntry<Value> {
  /** The values that it takes, in words. */
  readonly takes: string;
  readonly summary: string;
  read(entry: Entry): Value;
}

const word = <Name extends string>(
  names: readonly Name[],
  summary: string,
): MultigridEntry<Name> => ({
  takes: names.map((name) => `\`${name}\``).join(', '),
  summary,
  read: (entry) => entry.choice(names, entry.keyword),
});

const sweeps = (least: number, summary: string): MultigridEntry<number> => ({
  takes: `${least} to ${mostSweeps}`,
  summary,
  read: (entry) => between(entry, entry.integer(), least, mostSweeps),
});

const factor = (summary: string): MultigridEntry<number> => ({
  takes: 'Above 0 and below 2',
  summary,
  read(entry) {
    const value = entry.number();
    if (value > 0 && value < 2) return value;
    throw entry.error(`This must be above 0 and below 2, but is ${value}.`);
  },
});

export const multigridEntries: {
  readonly [Name in keyof MultigridOptions]-?: MultigridEntry<MultigridOptions[Name]>;
} = {
  smoother: word(namesIn(smoothers), 'Block Jacobi, or multicolour block SOR or ILU(0)'),
  cycle: word(namesIn(cycles), 'How often each coarse level is visited'),
  coarseOperator: word(
    coarseOperators,
    'Whether coarse levels lose part of their excess diffusion',
  ),
  preSweeps: sweeps(0, 'Sweeps on each level before the coarse-grid correction'),
  postSweeps: sweeps(1, 'Sweeps on each level after it'),
  pressureRelaxation: factor("The smoother's factor for pressure in the coupled block"),
  relaxation: factor('Its factor for every other unknown'),
};

/** The dictionary `multigrid` is Millrace's own, and OpenFOAM ignores it. So nothing in it goes unread. */
export function readMultigrid(fvSolution: Dictionary, report: CaseReport): MultigridOptions {
  const names = namesIn(multigridEntries);
  const read = (entry: Entry): [string, unknown] => {
    const name = names.find((each) => each === entry.keyword);
    if (name === undefined) throw entry.error(unknownName('entry', entry.keyword, names));
    return [name, multigridEntries[name].read(entry)];
  };
  const entries = fvSolution.findLiteral('multigrid')?.dictionary().entries ?? [];
  return Object.fromEntries(entries.flatMap((entry) => report.attempt(() => [read(entry)]) ?? []));
}
