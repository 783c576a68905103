import { steadyParameters } from '../../parameters.ts';

const limits = steadyParameters.courant;

/** The local Courant number of pseudo-time, by switched evolution relaxation (Mulder and van Leer 1985). */
export class CourantControl {
  private ceiling = Infinity;

  constructor(
    public value: number,
    private readonly cellsAcross: number,
  ) {}

  get isDamped(): boolean {
    return this.value < Infinity;
  }

  /** For notices. */
  describe(): string {
    return `damping with pseudo-time, Courant number ${Number(this.value.toPrecision(2))}`;
  }

  /** After a sound iteration, whose correction had this size. */
  follow(size: number): void {
    if (!this.isDamped) return;
    const { least, most } = limits.growth;
    const wanted = Math.max(
      (limits.flowThrough * Math.max(this.cellsAcross, limits.fewestCells)) / size,
      limits.least,
    );
    const next = Math.min(Math.max(wanted, least * this.value), most * this.value);
    this.value = Math.min(next < limits.undamped ? next : Infinity, this.ceiling);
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
    this.value = this.ceiling = Math.max(lower, limits.leastOnStall);
    return true;
  }
}
