import { expose } from 'comlink';
import { runBenchmark, type SolveComparison } from '../../bench/benchmark.ts';
import { carryFailures } from '../failure.ts';

const api = {
  run: (sizes: number[], report: (solve: SolveComparison) => unknown) =>
    runBenchmark({ sizes, onProgress: (solve) => void report(solve) }),
};

export type BenchmarkWorker = typeof api;

carryFailures();
expose(api);
