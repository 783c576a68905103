import type { Backend } from '../compute/backend.ts';
import { CpuBackend } from '../compute/cpu/cpu-backend.ts';
import { selectBackend } from '../compute/select.ts';
import { timeKernels } from './kernel-times.ts';
import { cavityMesh, cavityProblem } from './problems.ts';
import { timeSolve } from './solve-time.ts';

export interface BenchmarkOptions {
  /** Cells along a side of the square cavity, one solve for each. */
  readonly sizes?: readonly number[];
  readonly signal?: AbortSignal;
  /** Called when a size is done. */
  readonly onProgress?: (solve: SolveComparison) => void;
}

/** Set-up and solve of the Re 1000 cavity, from rest. */
export interface SolveComparison {
  readonly cells: number;
  readonly iterations: number;
  readonly cpuSeconds: number;
  readonly gpuSeconds: number;
}

export interface KernelComparison {
  readonly name: string;
  readonly cpuSeconds: number;
  readonly gpuSeconds: number;
  /** On the GPU, counting each array that the kernel binds once. */
  readonly bytesPerSecond: number;
  readonly shareOfCopy: number;
}

export interface Benchmark {
  readonly adapter: { readonly description: string; readonly software: boolean };
  readonly solves: readonly SolveComparison[];
  /** The least size measured from which the GPU is always the faster; null if there is none. */
  readonly gpuPaysFromCells: number | null;
  /** At the largest size. The first is the copy kernel that the others are held against. */
  readonly kernels: readonly KernelComparison[];
}

export const defaultSizes = [16, 32, 64, 128, 256];

/** Times the CPU against the GPU. Fails with a DeviceError where there is no adapter. */
export async function runBenchmark(options: BenchmarkOptions = {}): Promise<Benchmark> {
  const { signal, onProgress } = options;
  const sizes = [...(options.sizes ?? defaultSizes)].sort((a, b) => a - b);
  const { backend: gpu } = await selectBackend({ choice: 'gpu' });
  const cpu = new CpuBackend();
  try {
    // Shaders and twins are compiled on first use, which is not what is being measured.
    for (const backend of [gpu, cpu])
      await timeSolve(cavityProblem(cavityMesh(32, 2), 10), backend);

    const solves: SolveComparison[] = [];
    for (const side of sizes) {
      const problem = cavityProblem(cavityMesh(side, 2));
      const onGpu = await timeSolve(problem, gpu, { signal });
      const onCpu = await timeSolve(problem, cpu, { signal });
      const seconds = { cpuSeconds: onCpu.seconds, gpuSeconds: onGpu.seconds };
      solves.push({ cells: side * side, iterations: onGpu.iterations, ...seconds });
      onProgress?.(solves[solves.length - 1]);
    }
    const lastLoss = solves.findLastIndex(({ cpuSeconds, gpuSeconds }) => cpuSeconds <= gpuSeconds);
    return {
      adapter: { description: gpu.adapter?.description ?? '', software: !!gpu.adapter?.software },
      solves,
      gpuPaysFromCells: solves[lastLoss + 1]?.cells ?? null,
      kernels: await compareKernels(sizes[sizes.length - 1], gpu, cpu),
    };
  } finally {
    gpu.dispose();
  }
}

async function compareKernels(
  side: number,
  gpu: Backend,
  cpu: Backend,
): Promise<KernelComparison[]> {
  const problem = cavityProblem(cavityMesh(side, 2));
  const onGpu = await timeKernels(problem, gpu);
  const onCpu = new Map(
    (await timeKernels(problem, cpu)).map(({ name, seconds }) => [name, seconds]),
  );
  const copyRate = onGpu[0].bytes / onGpu[0].seconds;
  return onGpu.flatMap(({ name, seconds, bytes }) => {
    const cpuSeconds = onCpu.get(name);
    const bytesPerSecond = bytes / seconds;
    const shareOfCopy = bytesPerSecond / copyRate;
    return cpuSeconds
      ? [{ name, cpuSeconds, gpuSeconds: seconds, bytesPerSecond, shareOfCopy }]
      : [];
  });
}
