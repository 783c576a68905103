import type { VNode } from 'preact';
import type { Status as RunStatus } from '../../index.ts';
import type { Phase, Session } from '../state/session.ts';

const phases: Record<Phase, { status: string; label: string }> = {
  loading: { status: 'idle', label: 'Loading' },
  ready: { status: 'idle', label: 'Ready' },
  running: { status: 'running', label: 'Running' },
  pausing: { status: 'running', label: 'Pausing' },
  paused: { status: 'running', label: 'Paused' },
  stopping: { status: 'running', label: 'Stopping' },
  ended: { status: 'idle', label: 'Ended' },
  failed: { status: 'error', label: 'Error' },
};

const endings: Record<RunStatus, string> = {
  converged: 'Converged',
  endTime: 'Finished',
  notConverged: 'Not converged',
  diverged: 'Diverged',
  interrupted: 'Stopped',
};

/** Scripts read `data-status` and `data-backend`: see docs/app.md. */
export function Status({ session }: { session: Session | undefined }): VNode {
  const phase = session?.phase.value;
  const ending = phase === 'ended' ? session?.summary.value?.status : undefined;
  const { status, label } = phase ? phases[phase] : { status: 'idle', label: 'No case open' };
  const backend = session?.summary.value?.backend ?? session?.backend.value?.backend;
  const isSettled = ending && session?.summary.value?.criterion === 'settled';
  return (
    <span
      class={`status ${phase ?? ''}`}
      role="status"
      data-testid="status"
      data-status={ending ?? status}
      data-backend={backend}
    >
      {isSettled ? 'Settled' : ending ? endings[ending] : label}
      {backend && ` on the ${backend.toUpperCase()}`}
    </span>
  );
}
