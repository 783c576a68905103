import type { FlowParts } from './parts.ts';
import type { Progress } from './solver-types.ts';

export interface Judgement {
  readonly verdict: Progress['verdict'];
  readonly notice?: string;
}

/** In tolerances: a second estimate of the error that is above this overrules the first. */
const dissent = 10;

/** In tolerances: the share by which what enters may differ from what leaves. */
const mostImbalance = 5;

/** What a steady run must pass once its corrections are small enough. */
export class Confirmation {
  private unbalanced = 0;

  constructor(private readonly parts: FlowParts) {}

  /** Small corrections can leave a large flux, as in a good conductor. Rounding may keep it there. */
  async balances(): Promise<Judgement> {
    const { strategy, settings } = this.parts;
    const { models } = this.parts.discretisation;
    for (const model of models) {
      const { of, share } = (await model.imbalance?.()) ?? { share: 0 };
      if (!(share > mostImbalance * settings.tolerance)) continue;
      if (++this.unbalanced < strategy.patience) return { verdict: 'continue' };
      const notice =
        `The fields have converged, but the ${of} that enters and leaves differs by a share of ` +
        `${share.toPrecision(2)}. If that is rounding, --precision mixed mends it.`;
      return { verdict: 'converged', notice };
    }
    return { verdict: 'converged' };
  }

  /**
   * A W-cycle can be singular, and mixing can then find a state whose corrections vanish though its
   * residual does not. So the error is estimated once more, with a V-cycle.
   */
  async secondOpinion(iteration: number): Promise<boolean> {
    const { outer, settings } = this.parts;
    if (settings.preconditioner !== 'multigrid') return true;
    const { size } = await outer.solve(1, iteration, true);
    return size <= dissent * settings.tolerance;
  }
}
