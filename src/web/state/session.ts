import { batch, computed, signal } from '@preact/signals';
import { proxy } from 'comlink';
import type * as Library from '../../index.ts';
import { toFailure, type Failure } from '../failure.ts';
import type { Domain } from '../scene/types.ts';
import type { RunOptions, Table } from '../solver/worker.ts';
import { moved } from '../transfer.ts';
import { startScene, startSolver } from '../workers.ts';
import { singleFlight } from './single-flight.ts';

const solvingPhases = ['running', 'pausing', 'paused', 'stopping'] as const;

export type Phase = 'loading' | 'ready' | (typeof solvingPhases)[number] | 'ended' | 'failed';

/** What is known of a case once it has been accepted. */
export interface Loaded {
  readonly report: Library.Report;
  readonly patches: Library.Mesh['patches'];
  readonly domain: Domain;
}

/** Each field's residual at every step so far. The arrays grow in place. */
export interface History {
  readonly times: number[];
  readonly residuals: Map<string, (number | null)[]>;
}

type BackendEvent = Extract<Library.SolveEvent, { type: 'backend' }>;

/** One reading of a case's files, and the runs made from it. */
export class Session {
  readonly phase = signal<Phase>('loading');
  readonly progress = signal<Library.LoadProgress | undefined>(undefined);
  readonly loaded = signal<Loaded | undefined>(undefined);
  readonly failure = signal<Failure | undefined>(undefined);
  readonly backend = signal<BackendEvent | undefined>(undefined);
  readonly step = signal<Library.StepEvent | undefined>(undefined);
  readonly summary = signal<Library.Summary | undefined>(undefined);
  readonly runNotes = signal<readonly Library.Note[]>([]);
  readonly history = signal<History>({ times: [], residuals: new Map() });
  readonly tables = signal<readonly Table[]>([]);
  readonly times = signal<readonly string[]>([]);
  /** One of `times`, or undefined to follow the present state. */
  readonly chosenTime = signal<string | undefined>(undefined);
  /** A new object each time that the scene is given other fields. */
  readonly shown = signal<{ time: number } | undefined>(undefined);
  readonly isSolving = computed(() => solvingPhases.some((phase) => phase === this.phase.value));

  readonly fail = (error: unknown): void => {
    batch(() => {
      this.failure.value = toFailure(error);
      this.phase.value = 'failed';
    });
  };

  readonly scene = startScene(this.fail);
  private readonly solver = startSolver(this.fail);
  private shownChoice: string | undefined;

  async load(
    source: Library.CaseSource,
    algorithm: Library.LoadOptions['algorithm'],
  ): Promise<void> {
    try {
      const onProgress = proxy(
        (progress: Library.LoadProgress) => void (this.progress.value = progress),
      );
      const { report, mesh } = await this.solver.call.load(source, algorithm, onProgress);
      const domain = await this.scene.call.open(moved(mesh));
      await this.refresh();
      batch(() => {
        this.loaded.value = { report, patches: mesh.patches, domain };
        this.phase.value = 'ready';
      });
    } catch (error) {
      this.fail(error);
    }
  }

  /** Starts a run, or carries on from where the last one ended. */
  async run(options: RunOptions): Promise<void> {
    batch(() => {
      this.phase.value = 'running';
      this.summary.value = this.failure.value = this.chosenTime.value = undefined;
    });
    try {
      const onEvents = proxy((events: Library.SolveEvent[]) => this.record(events));
      const summary = await this.solver.call.solve(options, onEvents);
      await this.refresh();
      batch(() => {
        this.summary.value = summary;
        this.phase.value = 'ended';
      });
    } catch (error) {
      this.fail(error);
    }
  }

  async pause(): Promise<void> {
    this.phase.value = 'pausing';
    await this.solver.call.pause();
    if (this.phase.value === 'pausing') this.phase.value = 'paused';
  }

  resume(): void {
    this.phase.value = 'running';
    void this.solver.call.resume();
  }

  stop(): void {
    this.phase.value = 'stopping';
    void this.solver.call.stop();
  }

  showTime(time: string | undefined): Promise<void> {
    this.chosenTime.value = time;
    return this.refresh();
  }

  zip(folder: string): Promise<Blob> {
    return this.solver.call.zip(folder);
  }

  dispose(): void {
    this.solver.stop();
    this.scene.stop();
  }

  private record(events: readonly Library.SolveEvent[]): void {
    const history = { ...this.history.value };
    batch(() => {
      for (const event of events) {
        if (event.type === 'backend') this.backend.value = event;
        if (event.type === 'note') this.runNotes.value = [...this.runNotes.value, event.note];
        if (event.type === 'step') {
          this.step.value = event;
          addStep(history, event);
        }
      }
      this.history.value = history;
    });
    // A failure here is also the solve's, which reports it.
    if (events.some(({ type }) => type !== 'backend')) this.follow().catch(() => undefined);
  }

  /** Shows the run as it goes, but rests twice as long as that takes, to leave time for solving. */
  private readonly follow = singleFlight(async () => {
    if (!this.isSolving.value) return;
    const start = performance.now();
    await this.refresh();
    await this.scene.call.idle();
    const rest = Math.max(100, 2 * (performance.now() - start));
    await new Promise((resolve) => setTimeout(resolve, rest));
  });

  private readonly refresh = singleFlight(async () => {
    const { call: solver } = this.solver;
    [this.times.value, this.tables.value] = await Promise.all([solver.times(), solver.tables()]);
    // purgeWrite may have removed it.
    const choice = this.times.value.find((time) => time === this.chosenTime.value);
    if (choice !== undefined && choice === this.shownChoice) return;
    const snapshot = await solver.readFields(choice);
    await this.scene.call.show(moved(snapshot));
    this.shownChoice = choice;
    this.shown.value = { time: snapshot.time };
  });
}

function addStep({ times, residuals }: History, step: Library.StepEvent): void {
  for (const name of Object.keys(step.residuals)) {
    if (!residuals.has(name)) residuals.set(name, new Array<null>(times.length).fill(null));
  }
  times.push(step.time);
  for (const [name, values] of residuals) values.push(step.residuals[name] ?? null);
}
