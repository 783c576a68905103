import { f } from '../../symbolic/formula.ts';
import { Parameter } from '../../symbolic/node.ts';
import type { Pass } from '../../symbolic/pass.ts';
import type { Totals } from '../../symbolic/totals.ts';
import type { Contribution, ModelContext, ContinuationStage } from '../model.ts';
import { rescaled } from './log-conformation.ts';
import { shearRateOf } from './material.ts';
import type { Polymer } from './polymer.ts';

/** The share of the relaxation times in the first iteration, which is all but Newtonian. */
const firstShare = 1e-4;

/** The mean Weissenberg number of the first stage, and the factor from each stage to the next. */
const stages = { first: 0.3, growth: 2 };

/** A stage ends when the corrections are this small. */
const settled = 0.03;

/** Brings a steady run to its Weissenberg number in stages, by shortening all relaxation times alike. */
export class WeissenbergContinuation {
  /** See `PolymerPlace`. */
  readonly share = new Parameter(1);
  readonly viscous = new Parameter(0);
  private readonly factor = new Parameter(1);
  private passes?: { readonly rescale: Pass; readonly measure: Totals };
  private isDue = false;

  constructor(private readonly context: ModelContext) {}

  contribution(polymers: readonly Polymer[]): Contribution {
    return {
      isLagged: () => true,
      prepare: () => this.prepare(polymers),
      beforeIteration: (iteration) => this.before(iteration),
      continuation: (size) => this.continuation(size),
    };
  }

  private prepare(polymers: readonly Polymer[]): void {
    const { domain, flow } = this.context;
    const rate = shearRateOf(flow.velocityGradient);
    const stores = polymers.flatMap(({ theta }) =>
      theta.assign(rescaled(theta.value, this.factor)),
    );
    const sums = polymers.map(({ relaxationTime }) => f`${relaxationTime()} * ${rate}`);
    this.passes = {
      rescale: domain.pass('rescale', stores),
      measure: domain.totals('weissenberg', { sums }),
    };
  }

  private async before(iteration: number): Promise<void> {
    const { context, share, viscous, passes } = this;
    const { initial, mesh } = context.problem;
    if (iteration === 0 && initial.time === 0) {
      share.set(firstShare);
      viscous.set(1);
    }
    if (!this.isDue || !passes) return;
    this.isDue = false;
    let growth = stages.growth;
    if (viscous.get())
      growth = (stages.first * mesh.cellCount) / Math.max(...(await passes.measure.read()).sums);
    viscous.set(0);
    const next = growth * share.get() < 0.999 ? growth * share.get() : 1;
    this.factor.set(next / share.get());
    share.set(next);
    passes.rescale.run();
  }

  private continuation(size: number): ContinuationStage {
    if (this.share.get() === 1) return {};
    this.isDue = size < (this.viscous.get() ? Infinity : settled);
    return { unfinished: true, changed: this.isDue };
  }
}
