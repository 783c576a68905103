import type { Case } from '../case/case.ts';
import { DeviceError } from '../compute/errors.ts';
import type { FlowFields, Progress, SolverSettings } from '../integrators/solver-types.ts';
import type { TimeControl, Moment } from './time-control.ts';
import * as endings from './endings.ts';
import type { Ending } from './endings.ts';
import { isDeviceLoss, type EngineStarter } from './engine.ts';
import { Monitors } from './monitors.ts';
import type { OutputStep } from './outputs/types.ts';
import type { Results } from './results.ts';
import { NonFiniteState, type Stepper } from './stepper.ts';
import { breather, Turns, untilAborted } from './turns.ts';
import type { Note, SolveEvent, SolveOptions, Summary } from './types.ts';

export interface RunSetup {
  readonly solved: Case;
  readonly timeControl: TimeControl;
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

type StepKind = Pick<OutputStep, 'isWriteTime' | 'isLast' | 'progress'>;

/** A step to be stored, with its fields if anything that is due needs them. */
interface Capture {
  readonly step: OutputStep;
  readonly state: FlowFields | undefined;
}

/** One call of `solve`: steps to an ending, and stores results on the way. Steady or transient. */
export class Run {
  private readonly isTransient: boolean;
  private readonly tally = {
    iterations: 0,
    linearIterations: 0,
    timeSteps: 0,
    unconvergedSteps: 0,
    stalledSteps: 0,
    breakdowns: 0,
  };
  private readonly seconds = { solve: 0, write: 0 };
  private readonly notes: Note[] = [];
  /** Sent between turns, so that a listener may itself ask for the fields. */
  private readonly pendingEvents: SolveEvent[] = [];
  private readonly turns = new Turns();
  private readonly startTime = performance.now();
  private wallSeconds = 0;
  private progress: Progress | undefined;
  private readonly start: Moment;
  private readonly monitors: Monitors;
  /** A steady iterate is known to be sound only once the next iteration has gone on from it. */
  private unconfirmed: Capture | undefined;
  /** A write fell on an iterate that was rejected. The next one takes its place. */
  private isWriteOwed = false;
  /** Whoever's turn met it, it ends the run. */
  private failure: unknown;

  constructor(private readonly setup: RunSetup) {
    this.isTransient = setup.solved.problem.schemes.time !== undefined;
    this.start = setup.stepper.moment;
    this.monitors = new Monitors(setup.results.outputs, setup.stepper);
  }

  async toEnd(): Promise<Outcome> {
    const { stepper, results } = this.setup;
    this.announceBackend();
    const ending = await this.march().catch((error: unknown) => this.salvage(error));
    if (this.tally.unconvergedSteps > 0) {
      this.addNote(endings.unconvergedStepsNote(this.tally, this.isSingle()));
    }
    if (ending.status === 'notConverged' && this.tally.breakdowns > 0) {
      this.addNote(endings.breakdownsNote(this.tally.breakdowns));
    }
    const isResult = this.isTransient || ending.status !== 'diverged';
    const last = isResult ? stepper.moment : this.start;
    for (const note of await results.noteLaterFolders(last, isResult)) this.addNote(note);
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
    if (ending.status === 'diverged') return ending;
    return this.onDevice(() => this.timed('solve', () => this.measured(ending)));
  }

  /** Adds the final state's monitors and residuals; the latter as judged, where they were. */
  private async measured(ending: Ending): Promise<Ending> {
    const { solver } = this.setup.stepper.engine;
    const judged = ending.criterion === 'tolerance' || this.isTransient;
    const equationResiduals =
      (judged ? this.progress?.equationResiduals : undefined) ??
      (this.isTransient ? {} : await solver.equationResiduals());
    const monitors = ending.monitors ?? (await this.monitors.present(this.isTransient));
    return { ...ending, equationResiduals, monitors };
  }

  private async takeStep(): Promise<Ending | undefined> {
    const { stepper, timeControl, signal, solved } = this.setup;
    const before = stepper.moment;
    if (timeControl.isAtEnd(before)) return this.endAt(this.atLimit('endTime'));
    if (signal.aborted) return this.endAt(endings.interrupted(before));

    const progress = await this.timed('solve', () => stepper.step());
    this.count(progress);
    if (progress.verdict === 'diverged') return this.diverge(progress.fault, progress.cause);

    const isDue = this.isWriteDue(before, stepper.moment) || this.isWriteOwed;
    this.isWriteOwed = false;
    const isRejected = !this.isTransient && progress.rejected === true;
    if (isRejected) await this.reject(isDue);
    else await this.confirm();

    const ending = await this.judge(progress, isDue && !isRejected);
    const isLast = ending !== undefined;
    const isWriteTime = (isDue || isLast) && solved.controls.stopAt !== 'noWriteNow';
    const kind = { isWriteTime, isLast, progress: this.soundProgress() };
    if (isLast || this.isTransient) await this.record(kind);
    else if (!isRejected) this.unconfirmed = await this.capture(kind);
    return ending;
  }

  /** The solver has gone back, so neither this iterate nor the one that it started from is stored. */
  private async reject(isDue: boolean): Promise<void> {
    this.isWriteOwed = isDue || this.unconfirmed?.step.isWriteTime === true;
    this.unconfirmed = undefined;
    this.tally.breakdowns++;
    // A lost device must not resume from the rejected iterate either.
    await this.timed('write', () => this.setup.stepper.fields());
  }

  private async confirm(): Promise<void> {
    const { unconfirmed } = this;
    this.unconfirmed = undefined;
    if (unconfirmed) await this.store(unconfirmed, this.setup.vtk);
  }

  private soundProgress(): Progress | undefined {
    return this.progress?.rejected ? undefined : this.progress;
  }

  /** A time step that diverges leaves a true state before it. A steady run leaves none. */
  private async diverge(fault: Summary['fault'], cause?: string): Promise<Ending> {
    const { stepper, results } = this.setup;
    const { moment } = stepper;
    if (this.isTransient) {
      await this.record({ isWriteTime: true, isLast: true });
      return endings.diverged(fault, endings.lastFiniteState(moment), cause);
    }
    this.unconfirmed = undefined;
    return this.timed('write', async () => {
      const state = moment.index > this.start.index ? await stepper.fields() : undefined;
      const { folder, notes } = await results.withdraw(this.start, moment, state);
      for (const note of notes) this.addNote(note);
      return endings.diverged(fault, endings.noResult(folder), cause);
    });
  }

  /** Whether the run ends with the step that has just been taken. */
  private async judge(progress: Progress, isWriteTime: boolean): Promise<Ending | undefined> {
    const { stepper, timeControl, solved, settings } = this.setup;
    const { stopAt } = solved.controls;
    if (!this.isTransient && progress.verdict === 'converged') {
      return endings.converged(this.tally.iterations);
    }
    if (!this.isTransient && progress.verdict === 'stalled') {
      const residuals = await stepper.engine.solver.equationResiduals();
      return endings.stalled(progress, residuals, settings, this.isSingle());
    }
    if (!this.isTransient) {
      const { iterations } = this.tally;
      const settled = await this.timed('solve', () => this.monitors.follow(progress, iterations));
      if (settled) return endings.settled(iterations, settled);
    }
    if (timeControl.isAtEnd(stepper.moment)) return this.atLimit('endTime');
    const isStopped = stopAt === 'nextWrite' ? isWriteTime : stopAt !== 'endTime';
    return isStopped ? this.atLimit(`stopAt ${stopAt}`) : undefined;
  }

  private atLimit(limit: string): Ending {
    return endings.atLimit(this.isTransient, this.setup.stepper.moment, limit);
  }

  private isWriteDue(before: Moment, now: Moment): boolean {
    const earlier = this.wallSeconds;
    this.wallSeconds = (performance.now() - this.startTime) / 1000;
    return this.setup.timeControl.isWriteTime(before, now, [earlier, this.wallSeconds]);
  }

  private async endAt(ending: Ending): Promise<Ending> {
    await this.record({ isWriteTime: true, isLast: true, progress: this.soundProgress() });
    return ending;
  }

  /** The solver is of no more use, but the host copy is worth keeping. */
  private async salvage(error: unknown): Promise<Ending> {
    if (!(error instanceof NonFiniteState || error instanceof DeviceError)) throw error;
    const { stepper } = this.setup;
    const ending = await this.turns.take(async () => {
      stepper.rollBack();
      if (error instanceof NonFiniteState) return this.diverge(error.fault);
      await this.record({ isWriteTime: true, isLast: true });
      return undefined;
    });
    if (ending) return ending;
    await this.sendEvents();
    throw error;
  }

  private async record(kind: StepKind, vtk = this.setup.vtk): Promise<void> {
    const { stepper, timeControl } = this.setup;
    await this.confirm();
    if (stepper.moment.index === timeControl.start.index) return;
    await this.store(await this.capture(kind), vtk);
  }

  /** Reads the fields from the device only when something is due. */
  private async capture(kind: StepKind): Promise<Capture> {
    const { stepper, results } = this.setup;
    const step = { ...stepper.moment, ...kind };
    const isNeeded = step.isWriteTime || results.outputs.needsFields(step);
    return {
      step,
      state: isNeeded ? await this.timed('write', () => stepper.fields()) : undefined,
    };
  }

  private async store({ step, state }: Capture, vtk: boolean): Promise<void> {
    const events = await this.timed('write', () => this.setup.results.record(step, state, vtk));
    for (const event of events) {
      if (event.type === 'note') this.addNote(event.note);
      else this.pendingEvents.push(event);
    }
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
    this.monitors.forget();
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
    const { stepper, settings } = this.setup;
    const { iterations, linearIterations, timeSteps, unconvergedSteps } = this.tally;
    return {
      ...ending,
      algorithm: settings.algorithm,
      backend: stepper.engine.backend,
      adapter: stepper.engine.adapter,
      time: stepper.moment.name,
      iterations,
      linearIterations,
      timeSteps,
      unconvergedSteps,
      residuals: this.progress?.corrections ?? {},
      equationResiduals: ending.equationResiduals ?? {},
      monitors: ending.monitors ?? [],
      ...stepper.usage(),
      seconds: this.seconds,
      notes: this.notes,
    };
  }
}
