import type { Correction, OuterIteration } from './outer-iteration.ts';
import type { Progress } from './solver-types.ts';
export class SteadyRun {
  n = 0;
  constructor(
    private readonly outer: OuterIteration,
    private readonly options: { tolerance: number; segregated: boolean; roundingLevel: number },
  ) {}
  async iterate(): Promise<{
    verdict: Progress['verdict'];
    correction: Correction;
    notice?: string;
  }> {
    const correction = await this.outer.solve();
    if (this.options.segregated || this.n++ < 2) this.outer.restart();
    correction.apply();
    return {
      verdict:
        correction.size <= this.options.tolerance
          ? 'converged'
          : correction.size < 1e9
            ? 'continue'
            : 'diverged',
      correction,
    };
  }
}
