import { Pause, Play, RotateCcw, Square } from 'lucide-preact';
import type { VNode } from 'preact';
import { blockMeshPath } from '../files/resolution.ts';
import { formatCount, formatNumber } from '../format.ts';
import type { Project } from '../state/project.ts';
import type { Session } from '../state/session.ts';
import { IconButton, SelectRow } from './controls.tsx';
import { resolutionChoices } from './gallery.tsx';

export function RunControls({ project }: { project: Project }): VNode {
  const session = project.session.value;
  const { example } = project.origin;
  const { label, act } = mainAction(project);
  const phase = session.phase.value;
  const resolutions = example ? resolutionChoices(example) : [];
  return (
    <div class="run">
      <h1>{project.title}</h1>
      {example && <p class="muted">{example.description}</p>}
      {resolutions.length > 1 && !project.edits.value.has(blockMeshPath) && (
        <SelectRow
          label="Resolution"
          value={project.resolution.value}
          choices={resolutions}
          disabled={session.isSolving.value}
          onChange={(factor) => void project.reload(factor)}
        />
      )}
      <div class="run-buttons">
        <button
          class="primary"
          disabled={phase === 'loading' || phase === 'stopping'}
          onClick={act}
        >
          {label === 'Pause' ? <Pause size={15} /> : <Play size={15} />} {label}
        </button>
        <IconButton
          icon={Square}
          label="Stop"
          disabled={!session.isSolving.value || phase === 'stopping'}
          onClick={() => session.stop()}
        />
        <IconButton icon={RotateCcw} label="Start over" onClick={() => project.reload()} />
      </div>
      <RunProgress session={session} />
    </div>
  );
}

function mainAction(project: Project): { label: string; act: () => unknown } {
  const session = project.session.value;
  const phase = session.phase.value;
  if (phase === 'pausing' || phase === 'paused')
    return { label: 'Resume', act: () => session.resume() };
  if (session.isSolving.value) return { label: 'Pause', act: () => session.pause() };
  const act = (): Promise<void> => project.run();
  if (project.isStale.value) return { label: 'Apply and run', act };
  if (session.step.value === undefined) return { label: 'Run', act };
  return { label: project.canCarryOn.value ? 'Continue' : 'Run again', act };
}

function RunProgress({ session }: { session: Session }): VNode | null {
  const report = session.loaded.value?.report;
  const step = session.step.value;
  const summary = session.summary.value;
  if (summary) return <p class="outcome">{summary.message}</p>;
  if (!report || !session.isSolving.value) return null;
  if (!step) return <p class="outcome">Setting up the solver…</p>;
  const { startTime, endTime, transient } = report;
  const residual = formatNumber(Math.max(...Object.values(step.residuals)), 2);
  return (
    <p class="outcome" data-testid="progress">
      {transient
        ? `Time ${formatNumber(step.time)} of ${formatNumber(endTime)} s`
        : `Iteration ${formatCount(step.time)}, largest residual ${residual}`}
      {transient && (
        <progress
          aria-label="Time solved"
          value={step.time - startTime}
          max={endTime - startTime}
        />
      )}
    </p>
  );
}
