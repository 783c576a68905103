import { loadCase, type LoadOptions, type SolveOptions, type Summary } from '../../index.ts';
import { statusExitCodes } from '../exit-codes.ts';
import { formatDuration, ProgressDisplay } from '../progress.ts';
import { interruption } from '../signals.ts';
import { formatBytes, formatCase, formatNote, print, table } from '../text.ts';

type RunFlags = Pick<LoadOptions, 'algorithm'> &
  Pick<SolveOptions, 'backend' | 'preconditioner' | 'precision' | 'tolerance' | 'vtk'> & {
    readonly json?: boolean;
  };

/** The rest are in the summary that --json prints. */
const mostMonitors = 24;

export async function run(folder: string, { json, ...flags }: RunFlags): Promise<number> {
  const display = new ProgressDisplay(json ? process.stderr : process.stdout);
  const summary = await solve(folder, flags, display).finally(() => display.close());
  display.lines([...formatMeasures(summary), summary.message, formatSeconds(summary)]);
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

function formatMeasures({ monitors, equationResiduals }: Summary): string[] {
  const lines: string[] = [];
  if (monitors.length > 0) {
    const rows = monitors.slice(0, mostMonitors).map(({ name, value, band }) => {
      const spread = band === undefined ? '' : ` ± ${Number(band.toPrecision(2))}`;
      return [name, `${Number(value.toPrecision(6))}${spread}`] as const;
    });
    lines.push('Monitors:', ...table(rows));
    const more = monitors.length - rows.length;
    if (more > 0) lines.push(`  and ${more} more, which --json prints`);
  }
  const residuals = Object.entries(equationResiduals).map(
    ([name, value]) => `${name} ${value.toExponential(2)}`,
  );
  return residuals.length > 0 ? [...lines, `Equation residuals: ${residuals.join('  ')}`] : lines;
}

function formatSeconds({ seconds, algorithm }: Summary): string {
  const phases = Object.entries(seconds).map(([phase, time]) => `${phase} ${formatDuration(time)}`);
  return `Time taken: ${phases.join(', ')}. Algorithm: ${algorithm}.`;
}
