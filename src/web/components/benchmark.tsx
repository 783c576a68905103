import { Download, Play, Square } from 'lucide-preact';
import type { VNode } from 'preact';
import { download } from '../files/download.ts';
import { formatCount } from '../format.ts';
import { project } from '../state/app.ts';
import { benchmark, endBenchmark, largestSide, runBenchmark, sides } from '../state/benchmark.ts';
import { gpuSupport } from '../state/gpu-support.ts';
import { KernelTimes, SolveTimes } from './benchmark-results.tsx';
import { Select, Spinner } from './controls.tsx';
import { FailureNotice, Notice, NoWebGpu } from './notices.tsx';

const sizeChoices = sides
  .slice(1)
  .map((side) => ({ value: side, label: `Up to ${formatCount(side ** 2)} cells` }));

export function Benchmark(): VNode {
  const { solves, result, failure } = benchmark.value;
  return (
    <main class="page">
      <div class="intro">
        <div>
          <h1>CPU against GPU, on this machine</h1>
          <p>
            Both solve the lid-driven cavity at Re 1000 from rest, with the same algorithm. The CPU
            works in double precision on one core.
          </p>
        </div>
        <Controls />
      </div>
      <NoWebGpu />
      {project.value?.session.value.phase.value === 'running' && (
        <Notice tone="warning" title="A case is running">
          <p>Pause it first, or it will spoil the timings.</p>
        </Notice>
      )}
      {failure && <FailureNotice failure={failure} />}
      <Verdict />
      <div class="results">
        <SolveTimes solves={solves} />
        <KernelTimes kernels={result?.kernels ?? []} />
      </div>
    </main>
  );
}

function Controls(): VNode {
  const { running, result } = benchmark.value;
  const save = (): void => download('benchmark.json', new Blob([JSON.stringify(result, null, 2)]));
  return (
    <div class="actions">
      <button disabled={!result} onClick={save}>
        <Download size={14} /> JSON
      </button>
      <Select
        label="Largest mesh"
        value={largestSide.value}
        choices={sizeChoices}
        disabled={running !== undefined}
        onChange={(side) => (largestSide.value = side)}
      />
      <button
        class="primary"
        disabled={!gpuSupport.value?.available}
        onClick={() => (running ? endBenchmark() : runBenchmark())}
      >
        {running ? <Square size={15} /> : <Play size={15} />}
        {running ? 'Stop the benchmark' : 'Run the benchmark'}
      </button>
    </div>
  );
}

function Verdict(): VNode {
  const { running, solves, result } = benchmark.value;
  const side = running?.at(solves.length);
  const paysFrom = result?.gpuPaysFromCells;
  return (
    <p class="verdict" role="status" data-testid="verdict">
      {running && <Spinner />}
      {running && (side ? `Solving ${formatCount(side ** 2)} cells…` : 'Timing the kernels…')}
      {result && (
        <strong>
          {paysFrom
            ? `The GPU pays from ${formatCount(paysFrom)} cells.`
            : 'The GPU does not pay at these sizes.'}
        </strong>
      )}
      {result?.adapter.software && (
        <span class="muted">
          This adapter is software: it runs on the CPU, and says little of a graphics card.
        </span>
      )}
      {!running && !result && <span class="muted">Keep this tab in front while it runs.</span>}
    </p>
  );
}
