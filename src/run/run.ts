import type { Case } from '../case/case.ts';
import { DeviceError } from '../compute/errors.ts';
import type { FlowFields, Progress, SolverSettings } from '../integrators/solver-types.ts';
import type { Clock, Moment } from './clock.ts';
import * as endings from './endings.ts';
import type { Ending } from './endings.ts';
import { isDeviceLoss, type EngineStarter } from './engine.ts';
import type { Results } from './results.ts';
import { NonFiniteState, type Stepper } from './stepper.ts';
import { breather, Turns, untilAborted } from './turns.ts';
import type { Note, SolveEvent, SolveOptions, Summary } from './types.ts';

export interface RunSetup {
  readonly solved: Case;
  readonly clock: Clock;
  readonly results: Results;
  readonly stepper: Stepper;
  readonly startEngine: EngineStarter;
  readonly settings: SolverSettings;
  readonly vtk: boolean;
  readonly signal: AbortSignal;
  readonly onProgress: SolveOptions['onProgress'];
}

export type Outcome = Omit<Summary, 'cells' | 'seconds'> & {
  readonly seconds: { readonly solve: number; readonly write: number };
};

/** One call of `solve`: steps to an ending, and stores results on the way. Steady or transient. */
export class Run {
  private readonly isTransient: boolean;
  private readonly tally = {
    iterations: 0,
    linearIterations: 0,
    timeSteps: 0,
    unconvergedSteps: 0,
    stalledSteps: 0,
  };
  private readonly seconds = { solve: 0, write: 0 };
  private readonly notes: Note[] = [];
  /** Sent between turns, so that a listener may itself ask for the fields. */
  private readonly pendingEvents: SolveEvent[] = [];
  private readonly turns = new Turns();
  private readonly startTime = performance.now();
  private wallSeconds = 0;
  private progress: Progress | undefined;
  /** Whoever's turn met it, it ends the run. */
  private failure: unknown;

  constructor(private readonly setup: RunSetup) {
    this.isTransient = setup.solved.problem.schemes.time !== undefined;
  }

  async toEnd(): Promise<Outcome> {
    const { stepper, results } = this.setup;
    this.announceBackend();
    const ending = await this.march().catch((error: unknown) => this.salvage(error));
    if (this.tally.unconvergedSteps > 0) {
      this.addNote(endings.unconvergedStepsNote(this.tally, this.isSingle()));
    }
    for (const note of await results.noteLaterFolders(stepper.moment)) this.addNote(note);
    await this.sendEvents();
    return this.outcome(ending);
  }

  /** The present state, between two steps. */
  fields(): Promise<FlowFields> {
    return this.onDevice(() => this.setup.stepper.fields());
  }

  /** Stores the present state, between two steps. */
  write(vtk: boolean): Promise<void> {
    return this.onDevice(() => this.record({ isWriteTime: true, isLast: false }, vtk));
  }

  /** Lets callers who are waiting for their turn finish before the solver goes. */
  close(): Promise<void> {
    return this.turns.take(async () => this.setup.stepper.engine.dispose());
  }

  private async march(): Promise<Ending> {
    const breathe = breather();
    let ending: Ending | undefined;
    do {
      await this.sendEvents();
      await breathe();
      ending = await this.onDevice(() => this.takeStep());
    } while (!ending);
    return ending;
  }

  private async takeStep(): Promise<Ending | undefined> {
    const { stepper, clock, signal, solved } = this.setup;
    const before = stepper.moment;
    if (clock.isAtEnd(before)) return this.endAt(this.atLimit('endTime'));
    if (signal.aborted) return this.endAt(endings.interrupted(before));

    const progress = await this.timed('solve', () => stepper.step());
    this.count(progress);
    if (progress.verdict === 'diverged') {
      return this.endAt(endings.diverged(progress.fault, stepper.moment, progress.cause));
    }

    const isDue = this.isWriteDue(before, stepper.moment);
    const ending = this.judge(progress, isDue);
    const isLast = ending !== undefined;
    const isWriteTime = (isDue || isLast) && solved.controls.stopAt !== 'noWriteNow';
    await this.record({ isWriteTime, isLast, progress });
    return ending;
  }

  /** Whether the run ends with the step that has just been taken. */
  private judge(progress: Progress, isWriteTime: boolean): Ending | undefined {
    const { stepper, clock, solved, settings } = this.setup;
    const { stopAt } = solved.controls;
    if (!this.isTransient && progress.verdict === 'converged') {
      return endings.converged(this.tally.iterations);
    }
    if (!this.isTransient && progress.verdict === 'stalled') {
      return endings.stalled(progress, settings, this.isSingle());
    }
    if (clock.isAtEnd(stepper.moment)) return this.atLimit('endTime');
    const isStopped = stopAt === 'nextWrite' ? isWriteTime : stopAt !== 'endTime';
    return isStopped ? this.atLimit(`stopAt ${stopAt}`) : undefined;
  }

  private atLimit(limit: string): Ending {
    return endings.atLimit(this.isTransient, this.setup.stepper.moment, limit);
  }

  private isWriteDue(before: Moment, now: Moment): boolean {
    const earlier = this.wallSeconds;
    this.wallSeconds = (performance.now() - this.startTime) / 1000;
    return this.setup.clock.isWriteTime(before, now, [earlier, this.wallSeconds]);
  }

  private async endAt(ending: Ending): Promise<Ending> {
    await this.record({ isWriteTime: true, isLast: true, progress: this.progress });
    return ending;
  }

  /** The solver is of no more use, but the host copy is worth keeping. */
  private async salvage(error: unknown): Promise<Ending> {
    if (!(error instanceof NonFiniteState || error instanceof DeviceError)) throw error;
    const { stepper } = this.setup;
    await this.turns.take(async () => {
      stepper.rollBack();
      await this.record({ isWriteTime: true, isLast: true });
    });
    if (error instanceof NonFiniteState) return endings.diverged(error.fault, stepper.moment);
    await this.sendEvents();
    throw error;
  }

  /** Reads the fields from the device only when something is due. */
  private async record(
    kind: { isWriteTime: boolean; isLast: boolean; progress?: Progress },
    vtk = this.setup.vtk,
  ): Promise<void> {
    const { stepper, results, clock } = this.setup;
    if (stepper.moment.index === clock.start.index) return;
    await this.timed('write', async () => {
      const step = { ...stepper.moment, ...kind };
      const isNeeded = step.isWriteTime || results.outputs.needsFields(step);
      const state = isNeeded ? await stepper.fields() : undefined;
      for (const event of await results.record(step, state, vtk)) {
        if (event.type === 'note') this.addNote(event.note);
        else this.pendingEvents.push(event);
      }
    });
  }

  /** Takes a turn. If the device is lost, the action is tried again from the host copy. */
  private onDevice<T>(action: () => Promise<T>): Promise<T> {
    return this.turns.take(async () => {
      while (this.failure === undefined) {
        try {
          return await action();
        } catch (error) {
          if (!isDeviceLoss(error)) throw error;
          await this.recover(error).catch((failure: unknown) => (this.failure = failure));
        }
      }
      throw this.failure;
    });
  }

  private async recover(loss: DeviceError): Promise<void> {
    const { stepper, startEngine } = this.setup;
    await this.timed('solve', () => stepper.recover(loss, startEngine));
    const text = `The device was lost. A new one carried on from time ${stepper.moment.name}`;
    this.addNote({ kind: 'warning', text });
    this.announceBackend();
  }

  private count(progress: Progress): void {
    const { tally, isTransient } = this;
    const { time, deltaT, name } = this.setup.stepper.moment;
    this.progress = progress;
    tally.iterations += progress.iterations;
    tally.linearIterations += progress.linearIterations;
    if (progress.notice !== undefined) {
      const place = isTransient ? `At time ${name}` : `At iteration ${name}`;
      this.addNote({ kind: 'warning', text: `${place}: ${progress.notice}` });
    }
    if (progress.verdict === 'diverged') return;
    if (isTransient) {
      tally.timeSteps++;
      if (progress.verdict !== 'converged') tally.unconvergedSteps++;
      if (progress.verdict === 'stalled') tally.stalledSteps++;
    }
    this.pendingEvents.push({
      type: 'step',
      time,
      iterations: tally.iterations,
      residuals: progress.corrections,
      ...(isTransient && { deltaT }),
    });
  }

  private isSingle(): boolean {
    const { stepper, settings } = this.setup;
    return stepper.engine.backend === 'gpu' && settings.precision === 'single';
  }

  private announceBackend(): void {
    const { backend, adapter, reason } = this.setup.stepper.engine;
    this.pendingEvents.push({ type: 'backend', backend, adapter, reason });
  }

  private addNote(note: Note): void {
    this.notes.push(note);
    this.pendingEvents.push({ type: 'note', note });
  }

  private async sendEvents(): Promise<void> {
    const { onProgress, signal } = this.setup;
    for (let event = this.pendingEvents.shift(); event; event = this.pendingEvents.shift()) {
      await untilAborted(onProgress?.(event), signal);
    }
  }

  private async timed<T>(phase: 'solve' | 'write', action: () => Promise<T>): Promise<T> {
    const start = performance.now();
    try {
      return await action();
    } finally {
      this.seconds[phase] += (performance.now() - start) / 1000;
    }
  }

  private outcome(ending: Ending): Outcome {
    const { stepper } = this.setup;
    const { iterations, linearIterations, timeSteps, unconvergedSteps } = this.tally;
    return {
      ...ending,
      backend: stepper.engine.backend,
      adapter: stepper.engine.adapter,
      time: stepper.moment.name,
      iterations,
      linearIterations,
      timeSteps,
      unconvergedSteps,
      residuals: this.progress?.corrections ?? {},
      ...stepper.usage(),
      seconds: this.seconds,
      notes: this.notes,
    };
  }
}
