import copySource from '../../shaders/bench/copy.wgsl?raw';
import type { Backend, Step } from '../compute/backend.ts';
import { defineKernel, read, write } from '../compute/kernel.ts';
import type { FlowProblem } from '../physics/flow/problem.ts';
import { defaultSettings } from '../integrators/solver-types.ts';
import { createFlowSolver } from '../integrators/solver.ts';
import type { Recorded } from './recorder.ts';
import { recording } from './recorder.ts';

export interface KernelTime {
  readonly name: string;
  readonly seconds: number;
  /** Every array that the kernel binds, counted once. */
  readonly bytes: number;
}

export const copyKernel = defineKernel({
  name: 'copy',
  params: {},
  bindings: () => ({ source: read('vec4f'), result: write('vec4f') }),
  shader: () => copySource,
  twin: ({ source, result }) => result.set(source),
});

/** Long enough to drown the round trip, which is subtracted as well. */
const leastSeconds = 0.15;

/** Enough for every kernel to have run, and every history to be in use. */
const warmUpIterations = 6;

/** Times the largest launch of each kernel that a steady solve runs on all cells; a copy comes first. */
export async function timeKernels(problem: FlowProblem, backend: Backend): Promise<KernelTime[]> {
  const cells = problem.mesh.cellCount;
  const largest = new Map<string, Recorded>();
  const watched = recording(backend, (recorded) => {
    const known = largest.get(recorded.kernel.name);
    if (!known || weight(recorded) > weight(known)) largest.set(recorded.kernel.name, recorded);
  });
  const solver = await createFlowSolver(problem, watched, defaultSettings);
  const scope = backend.scope();
  try {
    for (let i = 0; i < warmUpIterations; i++) await solver.iterate();
    const arrays = { source: scope.zeros(32 * cells), result: scope.zeros(32 * cells) };
    const copy = scope.bind(copyKernel, {
      count: 8 * cells,
      variant: undefined,
      arrays,
      params: {},
    });
    const times = [{ name: 'copy', seconds: await timeStep(scope, copy), bytes: 256 * cells }];
    for (const [name, recorded] of largest) {
      const { launch, step } = recorded;
      const threads = launch.count * backend.tuning.reductionRun;
      if (threads < cells / 2 || bytesOf(recorded) < 16 * cells) continue;
      times.push({ name, seconds: await timeStep(scope, step), bytes: bytesOf(recorded) });
    }
    return times;
  } finally {
    scope.dispose();
    solver.dispose();
  }
}

function weight(recorded: Recorded): number {
  return bytesOf(recorded) + Number(recorded.launch.params.slots ?? 0);
}

function bytesOf({ kernel, launch }: Recorded): number {
  if (kernel.words) return 4 * kernel.words;
  const bound = Object.entries(kernel.bindings(launch.variant)).filter(([, binding]) => binding);
  const arrays = new Set(bound.map(([name]) => launch.arrays[name]));
  return [...arrays].reduce((sum, array) => sum + 4 * (array?.length ?? 0), 0);
}

async function timeStep(backend: Backend, step: Step): Promise<number> {
  const fence = backend.zeros(4);
  const time = async (repeats: number): Promise<number> => {
    const start = performance.now();
    backend.run(Array<Step>(repeats).fill(step));
    await backend.read(fence);
    return (performance.now() - start) / 1000;
  };
  await time(1);
  const once = await time(1);
  for (let repeats = 8; ; repeats *= 4) {
    const seconds = (await time(repeats + 1)) - once;
    if (seconds >= leastSeconds) return seconds / repeats;
  }
}
