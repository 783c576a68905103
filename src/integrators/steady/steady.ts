/*
 * Pseudo-transient continuation (Kelley and Keyes 1998), after the approximate Newton-Krylov method of
 * Yildirim, Kenway, Mader and Martins (2019). From a first guess, each iteration
 *   1. solves (V / step + Jacobian) correction = -residual roughly, block by block;
 *   2. goes back to the last sound state, with shorter steps, if that has broken down;
 *   3. applies the correction within physical limits, with Anderson acceleration once it is small;
 *   4. lengthens the steps as the corrections fall, and shortens them if those stagnate;
 *   5. ends when an undamped correction, the residuals and the imbalances are all small.
 */
import { limitedCoordinates, plainCoordinates } from '../../fv/unknown.ts';
import type { StartParameters } from '../../parameters.ts';
import { steadyParameters as parameters } from '../../parameters.ts';
import { Parameter } from '../../symbolic/node.ts';
import type { IntegratorSetting } from '../flow-iteration.ts';
import { flowIteration } from '../flow-iteration.ts';
import type { Correction, OuterIteration } from '../outer-iteration.ts';
import { unitRoundoff } from '../rounding.ts';
import type { Progress } from '../solver-types.ts';
import { Acceleration } from './acceleration.ts';
import { Balances } from './balances.ts';
import { BreakdownWatch } from './breakdown.ts';
import { ConvergenceTest } from './convergence.ts';
import { CourantControl } from './courant.ts';
import { potentialFlow } from './first-guess.ts';
import { History } from './history.ts';
import { Linearisation, startParameters } from './linearisation.ts';

type Judgement = Pick<
  Progress,
  'verdict' | 'notice' | 'rejected' | 'slow' | 'stagnant' | 'equationResiduals'
>;

const unlimited = 1e30;

export class SteadyIntegrator {
  readonly outer: OuterIteration;
  readonly balances: Balances;
  private readonly segregated: boolean;
  private readonly start: StartParameters;
  private readonly courant: CourantControl;
  private readonly linearisation: Linearisation;
  private readonly acceleration: Acceleration;
  private readonly watch: BreakdownWatch;
  private readonly test: ConvergenceTest;
  private readonly largestChange = new Parameter(unlimited);
  private readonly firstGuess?: () => Promise<void>;
  private history = new History();
  private iterations = 0;
  private breakdowns = 0;
  /** The next solve is undamped, and only tests the state. */
  private onTrial = false;

  constructor(private readonly setting: IntegratorSetting) {
    const { discretisation, settings, makeBlock } = setting;
    const { flow, problem, domain } = discretisation;
    const { cellCount, frame } = domain.topology;
    if (flow.velocity.coordinates === plainCoordinates)
      flow.velocity.coordinates = limitedCoordinates(this.largestChange);
    this.segregated = settings.algorithm === 'segregated' && !problem.frozen;
    this.start = startParameters(discretisation, this.segregated);
    this.outer = flowIteration(setting, this.start.andersonDepth);
    this.courant = new CourantControl(this.start, cellCount ** (1 / frame.dimensions));
    this.linearisation = new Linearisation(discretisation, this.start.newtonShare);
    this.acceleration = new Acceleration(this.start);
    this.balances = new Balances(discretisation);
    this.watch = new BreakdownWatch(flow);
    this.test = new ConvergenceTest(this.outer, this.balances, settings.tolerance);
    if (this.courant.isDamped) this.firstGuess = potentialFlow(discretisation, makeBlock);
  }

  async iterate(): Promise<Judgement & { correction: Correction }> {
    if (this.iterations === 0) await this.firstGuess?.();
    const correction = await this.solve();
    this.linearisation.follow(correction, this.history.length);
    const judgement = await (this.onTrial ? this.judgeTrial(correction) : this.advance(correction));
    return { ...judgement, correction };
  }

  async equationResiduals(): Promise<Record<string, number>> {
    return { ...(await this.outer.residuals()), ...(await this.balances.imbalances()) };
  }

  private async solve(): Promise<Correction> {
    const { history, courant, linearisation, outer } = this;
    const { discretisation } = this.setting;
    const { pseudoTime, newton, velocity } = discretisation.flow;
    await discretisation.update(this.iterations++);
    if (this.onTrial) pseudoTime.set(Infinity, 0);
    else pseudoTime.set(courant.value, courant.sharedShare * discretisation.scales().rate);
    newton.set(
      history.length < parameters.anderson.plainIterations ? 0 : linearisation.newtonShare,
    );
    const speed = velocity.scale;
    const isLimited = courant.isDamped && this.iterations > 1;
    this.largestChange.set(isLimited ? parameters.largestVelocityChange * speed : unlimited);

    const first = await outer.solve(linearisation.forcing);
    if (!(velocity.scale > parameters.speedJump.factor * speed)) return first;
    velocity.scale = speed;
    const again = await outer.solve(parameters.speedJump.forcing);
    return { ...again, linearIterations: again.linearIterations + first.linearIterations };
  }

  private async advance(correction: Correction): Promise<Judgement> {
    const { history, courant, watch } = this;
    const { flow, models } = this.setting.discretisation;
    const { size, solved } = correction;
    if (watch.hasRunAway(correction, history.least)) return this.reject();
    if (!solved && this.isAtRounding()) return { verdict: 'stalled' };
    if (watch.keepsFailing(correction)) return this.reject();
    if (!solved) return { verdict: 'continue' };

    this.apply(correction);
    courant.follow(correction);

    const stages = models.flatMap((model) => model.continuation?.(size) ?? []);
    if (stages.some(({ changed }) => changed)) return this.startAfresh();
    if (flow.blend.get() === 0 && size < parameters.breakdown.upwindUntil) {
      flow.blend.set(1);
      return this.startAfresh("The flow has settled: back on the case's own scheme.");
    }
    const isFinal = flow.blend.get() === 1 && !stages.some(({ unfinished }) => unfinished);
    const error = this.segregated ? history.segregatedError() : history.error();
    if (isFinal && this.test.isDue(error)) {
      this.onTrial = courant.isDamped && size > 0;
      return this.onTrial ? { verdict: 'continue' } : this.test.verdict(size);
    }
    const waited = history.waited / this.start.stallWindow;
    if (waited >= 1) return this.stagnate(isFinal);
    return { verdict: 'continue', slow: isFinal && waited >= parameters.slowShare };
  }

  private apply(correction: Correction): void {
    const { history, outer, acceleration } = this;
    const isDeveloping = acceleration.isDeveloping(correction);
    if (history.add(correction.size, isDeveloping)) {
      outer.keep();
      this.watch.markSound();
    }
    if (!acceleration.applies(history, isDeveloping)) outer.restart();
    correction.apply();
  }

  private async judgeTrial(correction: Correction): Promise<Judgement> {
    const { test, history } = this;
    this.onTrial = false;
    if (test.passesTrial(correction, history.last)) return test.verdict(history.last);
    if (test.isNearMiss(correction)) {
      this.outer.restart();
      correction.apply();
      this.outer.restart();
    }
    return { verdict: 'continue' };
  }

  /** Newton's term goes first, then the steps shorten, then acceleration goes. `isFinal`: the equations are the case's own. */
  private stagnate(isFinal: boolean): Judgement {
    const { courant, history, linearisation } = this;
    if (this.isAtRounding()) return { verdict: 'stalled' };
    const stagnant = { verdict: 'continue', stagnant: isFinal } as const;
    if (!history.takeStall(this.start.stallWindow)) return stagnant;
    this.outer.restart();
    if (linearisation.dropNewton()) return stagnant;
    if (courant.lowerCeiling())
      return {
        ...stagnant,
        notice: `The corrections have stopped falling: ${courant.describe()}.`,
      };
    this.acceleration.suspend();
    return stagnant;
  }

  private reject(): Judgement {
    if (!this.courant.cutBack()) return { verdict: 'diverged' };
    const isUpwind = ++this.breakdowns > 1;
    if (isUpwind) this.setting.discretisation.flow.blend.set(0);
    this.outer.restore();
    const scheme = isUpwind ? ', with upwind convection for now' : '';
    const notice = `The iteration broke down, and resumes from its last sound state${scheme}: ${this.courant.describe()}.`;
    return { ...this.startAfresh(notice), rejected: true };
  }

  /** The equations or the state have jumped, so what was learnt of them no longer holds. */
  private startAfresh(notice?: string): Judgement {
    this.history = new History();
    this.courant.reset();
    this.watch.reset();
    this.test.reset();
    this.outer.restart();
    return { verdict: 'continue', notice };
  }

  private isAtRounding(): boolean {
    const { backend } = this.setting.discretisation.domain;
    return this.history.least < parameters.roundings * unitRoundoff(backend);
  }
}
