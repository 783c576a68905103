import type { Benchmark } from './benchmark.ts';

/** A Markdown table whose columns line up, so that it reads well in a terminal too. */
export function table(
  header: readonly string[],
  rows: readonly (readonly (string | number)[])[],
): string {
  const cells = [header, ...rows].map((row) => row.map(String));
  const widths = header.map((_, column) => Math.max(...cells.map((row) => row[column].length)));
  const line = (row: readonly string[]): string =>
    `| ${row.map((cell, i) => (i === 0 ? cell.padEnd(widths[i]) : cell.padStart(widths[i]))).join(' | ')} |`;
  const [first, ...rest] = cells.map(line);
  return [first, line(widths.map((width) => '-'.repeat(width))), ...rest].join('\n');
}

export function formatBenchmark({ adapter, solves, gpuPaysFromCells, kernels }: Benchmark): string {
  const count = (value: number): string => value.toLocaleString('en-US');
  const kind = adapter.software
    ? 'software: it runs on the CPU, and a real GPU is far faster'
    : 'hardware';
  return [
    `Adapter: ${adapter.description} (${kind})`,
    'Lid-driven cavity at Re 1000, set-up and solve from rest. The CPU path is f64 on one core.',
    table(
      ['Cells', 'Iterations', 'CPU s', 'GPU s', 'CPU / GPU'],
      solves.map(({ cells, iterations, cpuSeconds, gpuSeconds }) => [
        count(cells),
        iterations,
        cpuSeconds.toFixed(2),
        gpuSeconds.toFixed(2),
        (cpuSeconds / gpuSeconds).toFixed(1),
      ]),
    ),
    gpuPaysFromCells === null
      ? 'The GPU does not pay at these sizes.'
      : `The GPU pays from ${count(gpuPaysFromCells)} cells.`,
    'Kernels at the largest size. Bytes count each bound array once.',
    table(
      ['Kernel', 'CPU ms', 'GPU ms', 'GPU GB/s', 'Of copy'],
      kernels.map(({ name, cpuSeconds, gpuSeconds, bytesPerSecond, shareOfCopy }) => [
        name,
        (1e3 * cpuSeconds).toPrecision(3),
        (1e3 * gpuSeconds).toPrecision(3),
        (bytesPerSecond / 1e9).toFixed(1),
        `${Math.round(100 * shareOfCopy)}%`,
      ]),
    ),
  ].join('\n\n');
}
