import { signal } from '@preact/signals';
import { proxy } from 'comlink';
import type { Benchmark, SolveComparison } from '../../bench/benchmark.ts';
import { toFailure, type Failure } from '../failure.ts';
import { startBenchmark } from '../workers.ts';

/** Cells along a side of the cavity. */
export const sides = [16, 32, 64, 128, 256, 512, 1024];

export interface BenchmarkState {
  /** The sides that are being solved; undefined when nothing runs. */
  readonly running?: readonly number[];
  readonly solves: readonly SolveComparison[];
  readonly result?: Benchmark;
  readonly failure?: Failure;
}

export const largestSide = signal(256);
export const benchmark = signal<BenchmarkState>({ solves: [] });

let stopWorker: (() => void) | undefined;

export function runBenchmark(): void {
  const running = sides.filter((side) => side <= largestSide.value);
  const fail = (error: unknown): void => endBenchmark({ failure: toFailure(error) });
  const worker = startBenchmark(fail);
  stopWorker = worker.stop;
  benchmark.value = { running, solves: [] };
  const onSolve = proxy((solve: SolveComparison) => {
    const state = benchmark.value;
    if (state.running === running) benchmark.value = { ...state, solves: [...state.solves, solve] };
  });
  worker.call
    .run(running, onSolve)
    .then((result) => endBenchmark({ result, solves: result.solves }), fail);
}

/** The sizes that are done stay on show. */
export function endBenchmark(outcome: Partial<BenchmarkState> = {}): void {
  stopWorker?.();
  benchmark.value = { solves: benchmark.value.solves, ...outcome };
}
