import type { Report, SolveEvent, StepEvent } from '../run/types.ts';
import { formatAdapter, formatNote, print, type Output } from './text.ts';

const clearLine = '\r\x1b[K';
/** A log gets each of the first steps, and then one a second. */
const stepsLoggedInFull = 50;
const intervals = { terminal: 80, log: 1000 };

/** One line that rewrites itself on a terminal; plain lines anywhere else. */
export class ProgressDisplay {
  private readonly isLive: boolean;
  private startTime = performance.now();
  private shownTime = -Infinity;
  private steps = 0;
  private statusLine = '';
  /** The latest step, while it has not been printed for good. */
  private unloggedStep: string | undefined;

  constructor(
    private readonly output: Output,
    terminalType = process.env.TERM,
  ) {
    this.isLive = output.isTTY === true && terminalType !== 'dumb';
  }

  /** Passing news, for a terminal alone. */
  status(text: string): void {
    if (!this.isLive) return;
    this.statusLine = text.replace(/\p{Cc}/gu, '?').slice(0, (this.output.columns || 80) - 1);
    this.output.write(clearLine + this.statusLine);
  }

  lines(lines: readonly string[]): void {
    if (this.statusLine !== '') this.output.write(clearLine);
    print(lines, this.output);
    if (this.statusLine !== '') this.output.write(this.statusLine);
  }

  event(event: SolveEvent, report: Report): void {
    switch (event.type) {
      case 'backend': {
        const where = event.adapter ? `gpu (${formatAdapter(event.adapter)})` : 'cpu';
        this.lines([`Backend: ${where}. ${event.reason}`]);
        if (this.steps === 0) this.startTime = performance.now();
        return;
      }
      case 'step':
        return this.step(event, report);
      case 'note':
        return this.lines([formatNote(event.note)]);
      case 'written':
        if (this.isLive) return;
        this.logStep();
        return this.lines([`Wrote ${event.time}`]);
    }
  }

  /** Leaves the last step on show, and the cursor on a clean line. */
  close(): void {
    if (this.statusLine !== '') this.status('');
    this.logStep();
  }

  private step(event: StepEvent, report: Report): void {
    const now = performance.now();
    this.unloggedStep = formatStep(event, report, (now - this.startTime) / 1000);
    const isEarly = ++this.steps <= stepsLoggedInFull;
    if (!isEarly && now - this.shownTime < intervals[this.isLive ? 'terminal' : 'log']) return;
    this.shownTime = now;
    if (this.isLive) this.status(this.unloggedStep);
    else this.logStep();
  }

  private logStep(): void {
    if (this.unloggedStep !== undefined) this.lines([this.unloggedStep]);
    this.unloggedStep = undefined;
  }
}

function formatStep(
  { time, deltaT, residuals }: StepEvent,
  report: Report,
  seconds: number,
): string {
  const columns = Object.entries(residuals).map(
    ([name, value]) => `${name} ${value.toExponential(2)}`,
  );
  const elapsed = formatDuration(seconds);
  if (deltaT === undefined) return [`Iteration ${time}`, ...columns, elapsed].join('  ');
  const share = Math.min((time - report.startTime) / (report.endTime - report.startTime), 1);
  const place = `Time ${Number(time.toPrecision(6))} (${Math.floor(100 * share + 1e-6)}%)`;
  const left = share < 0.999 ? `, ${formatDuration((seconds * (1 - share)) / share)} left` : '';
  return [place, `step ${Number(deltaT.toPrecision(3))}`, ...columns, elapsed + left].join('  ');
}

export function formatDuration(seconds: number): string {
  if (seconds < 100) return `${seconds.toFixed(1)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}
