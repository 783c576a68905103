import type { Progress } from '../integrators/solver-types.ts';
import { settlingParameters } from '../parameters.ts';
import type { SettledMonitor } from './endings.ts';
import type { Outputs, Reading } from './outputs/types.ts';
import { settle } from './settling.ts';
import type { Stepper } from './stepper.ts';
import type { Monitor } from './types.ts';

/** The readings of one iteration. */
interface Sample {
  readonly own: readonly Reading[];
  readonly boundary: readonly Reading[];
}

/**
 * The numbers by which a run is judged: those of the case's function objects, or else the solver's
 * boundary integrals. The integrals must always settle too, since a probe may be blind to the flow.
 */
export class Monitors {
  private samples: Sample[] = [];
  /** Iterations since the last slow one. */
  private gap = Infinity;

  constructor(
    private readonly outputs: Outputs,
    private readonly stepper: Stepper,
  ) {}

  /** A transient run is judged by none, and has only the case's own. */
  async present(isTransient: boolean): Promise<Monitor[]> {
    const isOwn = this.outputs.hasMonitors || isTransient;
    const readings = isOwn ? await this.own() : await this.boundary();
    return readings.map(({ name, value }) => ({ name, value }));
  }

  /**
   * To be called after each steady iteration. Gives the monitors once all have settled. Nothing is
   * read until the solver is slow, so a run that converges briskly pays nothing.
   */
  async follow(progress: Progress, iterations: number): Promise<SettledMonitor[] | undefined> {
    this.gap = progress.slow || progress.stagnant ? 0 : this.gap + 1;
    if (progress.rejected || this.gap > settlingParameters.longestGap) {
      this.forget();
      return undefined;
    }
    const sample = { own: await this.own(), boundary: await this.boundary() };
    this.samples.push(sample);
    if (!progress.stagnant || !sample.boundary.some(({ scale }) => scale > 0)) return undefined;
    const boundary = this.settled('boundary', iterations);
    return boundary && this.outputs.hasMonitors ? this.settled('own', iterations) : boundary;
  }

  /** The run has gone back to an earlier state. */
  forget(): void {
    this.samples = [];
    this.gap = Infinity;
  }

  private settled(kind: keyof Sample, iterations: number): SettledMonitor[] | undefined {
    const monitors: SettledMonitor[] = [];
    for (const [index, { name, isDetail }] of this.samples[0][kind].entries()) {
      const readings = this.samples.map((sample) => sample[kind][index]);
      const values = readings.map(({ value }) => value);
      const settled = settle({ values, scales: readings.map(({ scale }) => scale) }, iterations);
      if (!settled) return undefined;
      monitors.push({ ...settled, name, isDetail });
    }
    return monitors;
  }

  private async own(): Promise<Reading[]> {
    return this.outputs.hasMonitors ? this.outputs.monitors(await this.stepper.fields()) : [];
  }

  private boundary(): Promise<readonly Reading[]> {
    return this.stepper.engine.solver.boundaryIntegrals();
  }
}
