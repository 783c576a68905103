import { steadyParameters } from '../../parameters.ts';

/** The sizes of the corrections since the equations last changed. */
export class History {
  private sizes: number[] = [];
  least = Infinity;
  /** The last size that was half of the one so marked before it, and the iterations since. */
  private mark = Infinity;
  waited = 0;
  private stalls = 0;

  get length(): number {
    return this.sizes.length;
  }

  get last(): number {
    return this.sizes.at(-1) ?? Infinity;
  }

  /** True if it is the least so far. A flow that is still `developing` is not waited for. */
  add(size: number, developing: boolean): boolean {
    this.sizes.push(size);
    if (size <= 0.5 * this.mark) [this.mark, this.waited, this.stalls] = [size, 0, 0];
    else this.waited += developing ? 0.2 : 1;
    const isLeast = size < this.least;
    if (isLeast) this.least = size;
    return isLeast;
  }

  /** True once for each `window` of iterations in which the corrections have not halved. */
  takeStall(window: number): boolean {
    if (this.waited < (this.stalls + 1) * window) return false;
    this.stalls++;
    return true;
  }

  /**
   * A coupled correction is about the size of the error, but an inexact solve can miss a smooth error
   * once, so a sudden fall is not believed at once.
   */
  error(): number {
    return this.last && Math.max(this.last, 0.1 * (this.sizes.at(-2) ?? 0));
  }

  /** A segregated one is a small part of it, so those still to come are added as a geometric series. */
  segregatedError(): number {
    const { sizes, last } = this;
    const { rateWindow, mostRemainder } = steadyParameters.segregated;
    const span = Math.min(rateWindow, sizes.length - 1);
    const rate = span > 0 ? (last / sizes[sizes.length - 1 - span]) ** (1 / span) : 1;
    return last && last / Math.max(1 - rate, 1 / mostRemainder);
  }
}
