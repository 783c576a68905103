import { DeviceError } from '../compute/errors.ts';
import type { FlowProblem, FlowState } from '../physics/flow/problem.ts';
import type { FlowFields, Progress } from '../integrators/solver-types.ts';
import type { TimeControl, Moment } from './time-control.ts';
import { findNonFinite } from './endings.ts';
import { isDeviceLoss, type Engine, type EngineStarter, type Usage } from './engine.ts';
import type { Summary } from './types.ts';

/** The last state that was copied to the host. Before the first step it lacks face values. */
export interface HostCopy {
  readonly moment: Moment;
  readonly state: FlowState | FlowFields;
}

/** The solver let NaN or infinity through. The host copy is still the finite one before. */
export class NonFiniteState extends Error {
  constructor(readonly fault: Summary['fault']) {
    super('The state is not finite.');
  }
}

/** Losses in a row, with no newer host copy between them, that a run survives. */
const mostLosses = 3;
/** The most work, in milliseconds, that a lost device can undo. */
const copyInterval = 30_000;

/** Takes a solver from step to step, and keeps the host copy from which a new one can carry on. */
export class Stepper {
  moment: Moment;
  private copyTime = performance.now();
  private losses = 0;
  private earlierUsage: Usage = { dispatches: 0, readbacks: 0, deviceBytes: 0 };

  constructor(
    public engine: Engine,
    public copy: HostCopy,
    private readonly problem: FlowProblem,
    private readonly timeControl: TimeControl,
  ) {
    this.moment = copy.moment;
  }

  async step(): Promise<Progress> {
    const { solver } = this.engine;
    if (performance.now() - this.copyTime > copyInterval) await this.fields();
    const courantRate = this.timeControl.isAdjustable ? await solver.courantRate() : undefined;
    const next = this.timeControl.next(this.moment, courantRate);
    // A Courant number that has run away leaves no step that moves the time on.
    if (!(next.time > this.moment.time)) throw new NonFiniteState(undefined);

    const isTransient = this.problem.schemes.time !== undefined;
    const progress = isTransient ? await solver.advance(next.deltaT) : await solver.iterate();
    if (!isTransient || progress.verdict !== 'diverged') this.moment = next;
    return progress;
  }

  /** The present state, read from the device once for each moment at most. */
  async fields(): Promise<FlowFields> {
    const { moment, state } = this.copy;
    if (moment === this.moment && 'flux' in state) return state;
    const fields = await this.engine.solver.fields();
    const fault = findNonFinite(fields, this.problem.mesh.owner, this.problem.geometry);
    if (fault) throw new NonFiniteState(fault);
    if (moment !== this.moment) this.losses = 0;
    this.copy = { moment: this.moment, state: { ...fields, time: this.moment.time } };
    this.copyTime = performance.now();
    return this.fields();
  }

  /** Goes back to the host copy, on a new device. */
  async recover(loss: DeviceError, startEngine: EngineStarter): Promise<void> {
    this.earlierUsage = this.usage();
    const lost = this.engine;
    lost.dispose();
    this.engine = { ...lost, usage: () => unused, dispose: () => undefined };
    this.rollBack();
    if (++this.losses > mostLosses) {
      throw new DeviceError('lost', `${loss.message} That is ${this.losses} times in a row.`);
    }
    try {
      this.engine = await startEngine(this.copy.state, { choice: lost.backend });
    } catch (error) {
      if (!isDeviceLoss(error)) throw error;
      await this.recover(error, startEngine);
    }
  }

  /** After this the solver is ahead of `moment`, so it must take no further step. */
  rollBack(): void {
    this.moment = this.copy.moment;
  }

  /** Summed over every device that the run has had. */
  usage(): Usage {
    const present = this.engine.usage();
    return {
      dispatches: this.earlierUsage.dispatches + present.dispatches,
      readbacks: this.earlierUsage.readbacks + present.readbacks,
      deviceBytes: Math.max(this.earlierUsage.deviceBytes, present.deviceBytes),
    };
  }
}

const unused: Usage = { dispatches: 0, readbacks: 0, deviceBytes: 0 };
