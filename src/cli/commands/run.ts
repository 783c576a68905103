import { loadCase, type LoadOptions, type SolveOptions, type Summary } from '../../index.ts';
import { statusExitCodes } from '../exit-codes.ts';
import { formatDuration, ProgressDisplay } from '../progress.ts';
import { interruption } from '../signals.ts';
import { formatBytes, formatCase, formatNote, print } from '../text.ts';

type RunFlags = Pick<LoadOptions, 'algorithm'> &
  Pick<SolveOptions, 'backend' | 'preconditioner' | 'precision' | 'tolerance' | 'vtk'> & {
    readonly json?: boolean;
  };

export async function run(folder: string, { json, ...flags }: RunFlags): Promise<number> {
  const display = new ProgressDisplay(json ? process.stderr : process.stdout);
  const summary = await solve(folder, flags, display).finally(() => display.close());
  display.lines([summary.message, formatSeconds(summary)]);
  if (json) print([JSON.stringify(summary, undefined, 2)]);
  return statusExitCodes[summary.status];
}

async function solve(
  folder: string,
  { algorithm, ...options }: RunFlags,
  display: ProgressDisplay,
): Promise<Summary> {
  const simulation = await loadCase(folder, {
    algorithm,
    onProgress({ stage, file, bytes }) {
      display.status(`Reading ${file ?? stage}${bytes ? `, ${formatBytes(bytes)}` : ''}`);
    },
  });
  const { report } = simulation;
  display.status('Setting up the solver');
  display.lines([`Case: ${formatCase(report)}`, ...report.notes.map(formatNote)]);
  // Only now: until here there is no state to save, and Ctrl-C may end the process at once.
  const signal = interruption();
  signal.addEventListener('abort', () => {
    display.lines(['Stopping, to write the state. Another Ctrl-C stops at once, without it.']);
  });
  return simulation.solve({
    ...options,
    signal,
    onProgress: (event) => display.event(event, report),
  });
}

function formatSeconds({ seconds }: Summary): string {
  const phases = Object.entries(seconds).map(([phase, time]) => `${phase} ${formatDuration(time)}`);
  return `Time taken: ${phases.join(', ')}.`;
}
