import type { StartParameters } from '../../parameters.ts';
import { steadyParameters } from '../../parameters.ts';
import type { Correction } from '../outer-iteration.ts';

const limits = steadyParameters.courant;

/** The length of the steps of pseudo-time, by switched evolution relaxation (Mulder and van Leer 1985). */
export class CourantControl {
  /** The local Courant number. */
  value: number;
  /** The share that is applied of the models' own rate, which is the same for all cells. */
  sharedShare = 1;
  private ceiling = Infinity;
  /** A factor on the steps, for as long as the corrections keep their direction. */
  private stretch = 1;

  constructor(
    private readonly start: StartParameters,
    private readonly cellsAcross: number,
  ) {
    this.value = start.courant;
  }

  get isDamped(): boolean {
    return this.value < Infinity;
  }

  /** For notices. */
  describe(): string {
    return `damping with pseudo-time, Courant number ${Number(this.value.toPrecision(2))}`;
  }

  /** After a sound iteration. */
  follow({ size, alignment }: Correction): void {
    const { above, below, rise, fall, most: mostStretch } = limits.stretch;
    if (alignment > above) this.stretch = Math.min(this.stretch * rise, mostStretch);
    else if (alignment < below) this.stretch = Math.max(this.stretch / fall, 1);
    this.sharedShare = Math.min(size / limits.sharedRateFadesBelow, 1) / this.stretch;
    if (!this.isDamped) return;

    const { least, most } = limits.growth;
    const atFullSize = limits.flowThrough * Math.max(this.cellsAcross, limits.fewestCells);
    const stretch = this.start.stretchesLocalSteps ? this.stretch : 1;
    const wanted = Math.max((stretch * atFullSize) / size, limits.least);
    const next = Math.min(Math.max(wanted, least * this.value), most * this.value);
    this.value = Math.min(next < limits.undamped ? next : Infinity, this.ceiling);
  }

  /** The corrections so far no longer tell how near the solution is. */
  reset(): void {
    this.sharedShare = this.stretch = 1;
  }

  /** After a breakdown. False if no damping has helped. */
  cutBack(): boolean {
    if (this.value <= limits.hopeless) return false;
    this.value = Math.min(this.value / limits.reduction, limits.restart);
    this.ceiling = Math.max(
      Math.min(this.ceiling / limits.reduction, limits.restart * limits.reduction),
      limits.leastOnStall,
    );
    return true;
  }

  /** After a stall, for good. False if it is as low as is worth trying. */
  lowerCeiling(): boolean {
    if (this.value <= limits.leastOnStall) return false;
    const lower = Math.min(this.value / limits.reduction, limits.restart);
    // Each change shifts the mean of an unsteady flow, and so delays its settling: a small last one is not worth that.
    this.value = this.ceiling = lower < 2 * limits.leastOnStall ? limits.leastOnStall : lower;
    return true;
  }
}
