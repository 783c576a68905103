import { runBenchmark } from '../../bench/benchmark.ts';
import { formatBenchmark } from '../../bench/format.ts';
import { formatCount, print } from '../text.ts';

export async function bench(flags: {
  readonly sizes?: readonly number[];
  readonly json?: boolean;
}): Promise<void> {
  print(['Timing the cavity on the CPU and on the GPU.'], process.stderr);
  const benchmark = await runBenchmark({
    sizes: flags.sizes,
    onProgress: ({ cells }) => print([`${formatCount(cells)} cells done.`], process.stderr),
  });
  print([flags.json ? JSON.stringify(benchmark, undefined, 2) : formatBenchmark(benchmark)]);
}
