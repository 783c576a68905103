import type { Backend } from '../compute/backend.ts';
import type { FlowProblem } from '../physics/flow/problem.ts';
import type { FlowFields, SolverSettings } from '../integrators/solver-types.ts';
import { defaultSettings } from '../integrators/solver-types.ts';
import { createFlowSolver } from '../integrators/solver.ts';

export interface SolveTime {
  readonly converged: boolean;
  /** Set-up and iterations. */
  readonly seconds: number;
  readonly setupSeconds: number;
  readonly iterations: number;
  readonly linearIterations: number;
  /** The most in any one outer iteration. */
  readonly dispatches: number;
  readonly readbacks: number;
  readonly fields: FlowFields;
}

export interface SolveTimeOptions extends Partial<SolverSettings> {
  readonly signal?: AbortSignal;
  readonly mostIterations?: number;
}

/** Solves a steady problem and counts what that took. */
export async function timeSolve(
  problem: FlowProblem,
  backend: Backend,
  { signal, mostIterations = 500, ...settings }: SolveTimeOptions = {},
): Promise<SolveTime> {
  const start = performance.now();
  const elapsed = (): number => (performance.now() - start) / 1000;
  const solver = await createFlowSolver(problem, backend, { ...defaultSettings, ...settings });
  const setupSeconds = elapsed();
  try {
    const counts = { iterations: 0, linearIterations: 0, dispatches: 0, readbacks: 0 };
    let verdict = 'continue';
    while (verdict === 'continue' && counts.iterations < mostIterations) {
      signal?.throwIfAborted();
      const before = { ...backend.counters };
      const progress = await solver.iterate();
      verdict = progress.verdict;
      counts.iterations++;
      counts.linearIterations += progress.linearIterations;
      for (const name of ['dispatches', 'readbacks'] as const) {
        counts[name] = Math.max(counts[name], backend.counters[name] - before[name]);
      }
    }
    const seconds = elapsed();
    return {
      converged: verdict === 'converged',
      seconds,
      setupSeconds,
      ...counts,
      fields: await solver.fields(),
    };
  } finally {
    solver.dispose();
  }
}
