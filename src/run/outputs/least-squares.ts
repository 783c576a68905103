/**
 * Fits the gradient of each component of a field to differences from one point, weighted by inverse
 * squared distance. A direction that no offset spans gets no gradient.
 */
export class GradientFit {
  /** xx, xy, xz, yy, yz, zz */
  private readonly moments = new Float64Array(6);
  private readonly sums: Float64Array;

  constructor(components: number) {
    this.sums = new Float64Array(3 * components);
  }

  add(x: number, y: number, z: number, differences: ArrayLike<number>): void {
    const { moments, sums } = this;
    const weight = 1 / (x * x + y * y + z * z);
    moments[0] += weight * x * x;
    moments[1] += weight * x * y;
    moments[2] += weight * x * z;
    moments[3] += weight * y * y;
    moments[4] += weight * y * z;
    moments[5] += weight * z * z;
    for (let component = 0; component < differences.length; component++) {
      const difference = weight * differences[component];
      sums[3 * component] += x * difference;
      sums[3 * component + 1] += y * difference;
      sums[3 * component + 2] += z * difference;
    }
  }

  /** Writes d/dx, d/dy, d/dz of each component in turn, and starts afresh. */
  solve(gradient: Float64Array): Float64Array {
    const { moments, sums } = this;
    // L D Lᵀ of the moments, which are of order one. The floor keeps them definite.
    const floor = 1e-12;
    const d0 = moments[0] + floor;
    const l10 = moments[1] / d0;
    const l20 = moments[2] / d0;
    const d1 = moments[3] + floor - l10 * moments[1];
    const l21 = (moments[4] - l20 * moments[1]) / d1;
    const d2 = moments[5] + floor - l20 * moments[2] - l21 * l21 * d1;
    for (let at = 0; at < sums.length; at += 3) {
      const y1 = sums[at + 1] - l10 * sums[at];
      const y2 = sums[at + 2] - l20 * sums[at] - l21 * y1;
      gradient[at + 2] = y2 / d2;
      gradient[at + 1] = y1 / d1 - l21 * gradient[at + 2];
      gradient[at] = sums[at] / d0 - l10 * gradient[at + 1] - l20 * gradient[at + 2];
    }
    moments.fill(0);
    sums.fill(0);
    return gradient;
  }
}
