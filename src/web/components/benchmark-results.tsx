import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type uPlot from 'uplot';
import type { KernelComparison, SolveComparison } from '../../bench/benchmark.ts';
import { formatCount, formatNumber, formatSeconds } from '../format.ts';
import type { PlotShape } from '../view/plot-options.ts';
import { Plot } from './plot.tsx';

const shape: PlotShape = {
  x: 'Cells',
  logarithmic: 'both',
  curves: [
    { label: 'GPU (s)', style: 'marked' },
    { label: 'CPU (s)', style: 'marked' },
  ],
};

export function SolveTimes({ solves }: { solves: readonly SolveComparison[] }): VNode {
  const data = useMemo(
    (): uPlot.AlignedData => [
      solves.map(({ cells }) => cells),
      solves.map(({ gpuSeconds }) => gpuSeconds),
      solves.map(({ cpuSeconds }) => cpuSeconds),
    ],
    [solves],
  );
  return (
    <div class="result">
      <Plot
        name="benchmark"
        heading={<h2>Seconds to a converged answer</h2>}
        placeholder="Each size appears as it is solved."
        shape={shape}
        data={data}
      />
      <table hidden={solves.length === 0} aria-label="Solve times">
        <Headings names={['Cells', 'Iterations', 'CPU', 'GPU', 'CPU / GPU']} />
        <tbody>
          {solves.map(({ cells, iterations, cpuSeconds, gpuSeconds }) => (
            <tr>
              <th scope="row">{formatCount(cells)}</th>
              <td>{iterations}</td>
              <td>{formatSeconds(cpuSeconds)}</td>
              <td>{formatSeconds(gpuSeconds)}</td>
              <td>{formatNumber(cpuSeconds / gpuSeconds, 2)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export function KernelTimes({ kernels }: { kernels: readonly KernelComparison[] }): VNode {
  return (
    <section class="result kernels" aria-label="Kernels" tabIndex={0}>
      <h2>Kernels, at the largest size</h2>
      {kernels.length === 0 && <p class="placeholder">They are timed last.</p>}
      <table hidden={kernels.length === 0}>
        <Headings names={['Kernel', 'CPU ms', 'GPU ms', 'GPU GB/s', 'Share of a copy’s rate']} />
        <tbody>
          {kernels.map(({ name, cpuSeconds, gpuSeconds, bytesPerSecond, shareOfCopy }) => (
            <tr>
              <th scope="row">{name}</th>
              <td>{formatNumber(1e3 * cpuSeconds, 3)}</td>
              <td>{formatNumber(1e3 * gpuSeconds, 3)}</td>
              <td>{formatNumber(bytesPerSecond / 1e9, 2)}</td>
              <td class="share" style={{ '--share': Math.min(shareOfCopy, 1) }}>
                {Math.round(100 * shareOfCopy)}%
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

function Headings({ names }: { names: readonly string[] }): VNode {
  return (
    <thead>
      <tr>
        {names.map((name) => (
          <th scope="col">{name}</th>
        ))}
      </tr>
    </thead>
  );
}
