import { wrap, type Remote } from 'comlink';
import { carryFailures, Failure } from './failure.ts';
import type { FileWorker } from './files/worker.ts';
import type { RenderWorker } from './render/worker.ts';
import type { SceneWorker } from './scene/worker.ts';
import type { BenchmarkWorker } from './solver/benchmark-worker.ts';
import type { SolverWorker } from './solver/worker.ts';

carryFailures();

export interface Thread<Api> {
  readonly call: Remote<Api>;
  /** Calls that are under way then never settle. */
  stop(): void;
}

type OnCrash = (failure: Failure) => void;

function connect<Api>(worker: Worker, onCrash: OnCrash): Thread<Api> {
  worker.addEventListener('error', (event) => {
    const cause = event.message || 'Its script could not be loaded: reload the page.';
    onCrash(new Failure('A part of the app has stopped', cause));
  });
  return { call: wrap<Api>(worker), stop: () => worker.terminate() };
}

// Vite finds a worker's script only where it is spelled out like this.

export function startSolver(onCrash: OnCrash): Thread<SolverWorker> {
  const worker = new Worker(new URL('./solver/worker.ts', import.meta.url), {
    name: 'solver',
    type: 'module',
  });
  return connect(worker, onCrash);
}

export function startScene(onCrash: OnCrash): Thread<SceneWorker> {
  const worker = new Worker(new URL('./scene/worker.ts', import.meta.url), {
    name: 'scene',
    type: 'module',
  });
  return connect(worker, onCrash);
}

export function startRenderer(onCrash: OnCrash): Thread<RenderWorker> {
  const worker = new Worker(new URL('./render/worker.ts', import.meta.url), {
    name: 'render',
    type: 'module',
  });
  return connect(worker, onCrash);
}

export function startFileReader(onCrash: OnCrash): Thread<FileWorker> {
  const worker = new Worker(new URL('./files/worker.ts', import.meta.url), {
    name: 'files',
    type: 'module',
  });
  return connect(worker, onCrash);
}

export function startBenchmark(onCrash: OnCrash): Thread<BenchmarkWorker> {
  const worker = new Worker(new URL('./solver/benchmark-worker.ts', import.meta.url), {
    name: 'benchmark',
    type: 'module',
  });
  return connect(worker, onCrash);
}
