import { recording } from '../bench/recorder.ts';
import type { Recorded } from '../bench/recorder.ts';
import { CpuBackend } from '../compute/cpu/cpu-backend.ts';
import { hardwareTuning } from '../compute/gpu/gpu-context.ts';
import { shaderSource } from '../compute/gpu/shader-source.ts';
import type { FlowProblem } from '../physics/flow/problem.ts';
import type { SolverSettings } from '../integrators/solver-types.ts';
import { createFlowSolver } from '../integrators/solver.ts';
import { unique } from '../symbolic/identifiers.ts';

export interface ListedKernel {
  readonly name: string;
  /** Unique in a listing, even where file names ignore case. */
  readonly file: string;
  /** The whole WGSL module. */
  readonly code: string;
  /** The real numbers among its uniforms, at its first launch. */
  readonly uniforms: readonly (readonly [string, number])[];
}

/**
 * Each distinct shader of a problem's first iteration or time step and of reading its results, in
 * the order of first use. They are solved on the CPU, cut up as for a hardware adapter.
 */
export async function listKernels(
  problem: FlowProblem,
  settings: SolverSettings,
  deltaT: number,
): Promise<ListedKernel[]> {
  const cpu = new CpuBackend();
  Object.assign(cpu.tuning, hardwareTuning);
  const launches = new Map<Recorded['step'], Recorded>();
  const backend = recording(cpu, (recorded) => {
    if (!launches.has(recorded.step)) launches.set(recorded.step, { ...recorded });
  });
  const solver = await createFlowSolver(problem, backend, settings);
  if (problem.schemes.time) await solver.courantRate().then(() => solver.advance(deltaT));
  else await solver.iterate();
  await solver.fields();
  solver.dispose();

  const listed = new Map<string, ListedKernel>();
  const stems = new Set<string>();
  for (const recorded of launches.values()) {
    const code = moduleOf(recorded);
    if (recorded.launch.count === 0 || listed.has(code)) continue;
    const { name, params } = recorded.kernel;
    const words = name.replace(/\W+/g, '-').slice(0, 80);
    const stem = unique(words, (each) => stems.has(each.toLowerCase()), '-');
    stems.add(stem.toLowerCase());
    const uniforms = Object.entries(recorded.launch.params).flatMap(([key, value]) =>
      params[key] === 'f32' ? [[key, Number(value)] as const] : [],
    );
    listed.set(code, { name, file: `${stem}.wgsl`, code, uniforms });
  }
  return [...listed.values()];
}

/** With every array in one binding. */
function moduleOf({ kernel, launch: { variant } }: Recorded): string {
  const { cooperative = false, params } = kernel;
  const arrays = Object.entries(kernel.bindings(variant)).flatMap(([name, binding]) =>
    binding ? [{ ...binding, name, parts: 1 }] : [],
  );
  const { workgroupSize } = hardwareTuning;
  const body = kernel.shader(variant);
  return shaderSource({ body, cooperative, arrays, params, workgroupSize, partWords: Infinity });
}

/** `assemble` chooses `assemble U-p` and `assemble k`. A file's name chooses that one alone. */
export function isChosen({ name, file }: ListedKernel, wanted: string): boolean {
  return `${name} `.startsWith(`${wanted} `) || file === wanted || file === `${wanted}.wgsl`;
}
