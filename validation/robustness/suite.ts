// Small steady cases of all the physics. Each has a steady state, whatever its seed.
import { loadCase } from '../../src/index.ts';
import type { StepEvent, Summary } from '../../src/index.ts';
import { solutionOf } from '../support/solve.ts';
import { caseFiles, meshOf } from '../support/spec.ts';
import type { Cases, Check, Problem } from './checks.ts';
import { gas } from './gas.ts';
import { heat } from './heat.ts';
import { laminar } from './laminar.ts';
import { porous } from './porous.ts';
import { rheology } from './rheology.ts';
import { rotating } from './rotating.ts';
import { turbulence } from './turbulence.ts';
import { Variation } from './variation.ts';

const byPhysics: Record<string, Cases> = {
  laminar,
  porous,
  rotating,
  heat,
  turbulence,
  rheology,
  gas,
};
const cases = new Map<string, Cases[string]>(
  Object.entries(byPhysics).flatMap(([physics, group]) =>
    Object.entries(group).map(([name, make]) => [`${physics}/${name}`, make] as const),
  ),
);

/** Such as `porous/darcy-slab`. */
export const caseNames: readonly string[] = [...cases.keys()];

export function robustnessCase(
  name: string,
  seed: number,
): Problem & { readonly choices: readonly string[] } {
  const make = cases.get(name);
  if (!make) throw new Error(`The robustness suite has no case "${name}".`);
  const vary = new Variation(name, seed);
  return { ...make(vary), choices: vary.choices };
}

export interface Attempt {
  readonly name: string;
  readonly seed: number;
  readonly choices: readonly string[];
  readonly summary: Summary;
  /** Of the last state, whether or not it is converged. None if the run diverged. */
  readonly checks: readonly Check[];
}

export interface AttemptOptions {
  readonly backend: 'cpu' | 'gpu';
  /** The run is stopped after this many iterations, and then has not ended by itself. */
  readonly most: number;
  onStep?(event: StepEvent): void;
}

export async function attempt(
  name: string,
  seed: number,
  { backend, most, onStep }: AttemptOptions,
): Promise<Attempt> {
  const { spec, check, choices } = robustnessCase(name, seed);
  const simulation = await loadCase(caseFiles(spec));
  try {
    const limit = new AbortController();
    const summary = await simulation.solve({
      backend,
      signal: limit.signal,
      onProgress(event) {
        if (event.type !== 'step') return;
        onStep?.(event);
        if (event.iterations >= most) limit.abort();
      },
    });
    const checks =
      summary.status === 'diverged'
        ? []
        : check(await solutionOf(simulation, summary, meshOf(spec)));
    return { name, seed, choices, summary, checks };
  } finally {
    await simulation.dispose();
  }
}

export const passes = ({ error, limit }: Check): boolean => Math.abs(error) <= limit;
export const hasEnded = ({ summary }: Attempt): boolean => summary.status === 'converged';
export const isWrong = (run: Attempt): boolean => hasEnded(run) && !run.checks.every(passes);

/** A run that did not end by itself counts as endless in the median. */
export function tally(attempts: readonly Attempt[]): {
  ended: number;
  wrong: number;
  median: number;
} {
  const counts = attempts
    .map((run) => (hasEnded(run) ? run.summary.iterations : Infinity))
    .sort((a, b) => a - b);
  const middle = (counts.length - 1) / 2;
  return {
    ended: attempts.filter(hasEnded).length,
    wrong: attempts.filter(isWrong).length,
    median: (counts[Math.floor(middle)] + counts[Math.ceil(middle)]) / 2,
  };
}

/** Status, criterion, iterations, cycles, seconds, and the checks that fail or else the closest. */
export function describe(run: Attempt, allChecks = false): string {
  const { name, seed, summary, checks } = run;
  const failed = checks.filter((check) => !passes(check));
  const closest = checks
    .toSorted((a, b) => Math.abs(b.error) / b.limit - Math.abs(a.error) / a.limit)
    .slice(0, 1);
  const shown = allChecks ? checks : failed.length > 0 ? failed : closest;
  const verdict = isWrong(run)
    ? 'WRONG'
    : failed.length > 0 || checks.length === 0
      ? 'off'
      : 'right';
  return [
    `${name} ${seed}`.padEnd(47),
    summary.status.padEnd(12),
    ('criterion' in summary ? String(summary.criterion) : '-').padEnd(9),
    `${String(summary.iterations).padStart(4)} it`,
    `${String(summary.linearIterations).padStart(5)} cy`,
    `${summary.seconds.solve.toFixed(1).padStart(5)} s`,
    verdict.padEnd(5),
    shown.map(({ what, error, limit }) => `${what} ${error.toPrecision(2)} (${limit})`).join(', '),
  ].join(' ');
}
