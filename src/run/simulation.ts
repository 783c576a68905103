import type { Case } from '../case/case.ts';
import { listTimes } from '../case/start.ts';
import { fileExists } from '../foam/read-bytes.ts';
import { readMeshPoints } from '../foam/read-poly-mesh.ts';
import type { MeshQuality } from '../mesh/quality.ts';
import type { FlowFields, SolverSettings } from '../integrators/solver-types.ts';
import type { TimeControl } from './time-control.ts';
import type { EngineStarter } from './engine.ts';
import { checkOptions, solverSettings } from './options.ts';
import { flowFields } from './outputs/fields.ts';
import type { Results } from './results.ts';
import { Run } from './run.ts';
import { Stepper, type HostCopy } from './stepper.ts';
import { listFiles, readStored, type CaseStore } from './store.ts';
import { readStoredField } from './time-folder.ts';
import { Turns } from './turns.ts';
import type {
  Field,
  Mesh,
  Report,
  Series,
  Simulation,
  Snapshot,
  SolveOptions,
  Summary,
} from './types.ts';

export interface LoadedCase {
  readonly store: CaseStore;
  readonly solved: Case;
  readonly report: Report;
  readonly quality: MeshQuality;
  readonly timeControl: TimeControl;
  readonly results: Results;
  readonly algorithm: SolverSettings['algorithm'];
  readonly engines: (settings: SolverSettings) => EngineStarter;
  readonly readSeconds: number;
}

/** Between solves it holds only host memory: neither a device nor the lock on the case. */
export class CaseSimulation implements Simulation {
  readonly report: Report;
  readonly mesh: Mesh;
  readonly #loaded: LoadedCase;
  readonly #disposal = new AbortController();
  /** Solves, and writes between them. */
  readonly #turns = new Turns();
  #copy: HostCopy;
  #isSolving = false;
  #run: Run | undefined;

  constructor(loaded: LoadedCase) {
    const { mesh, geometry, initial } = loaded.solved.problem;
    const { cellCount, points, faceStarts, facePoints, owner, neighbour } = mesh;
    const { cellCentres, cellVolumes } = geometry;
    const patches = mesh.patches.map(({ name, type, start, size }) => ({
      name,
      type,
      start,
      size,
    }));
    const topology = { cellCount, points, faceStarts, facePoints, owner, neighbour, patches };
    this.mesh = { ...topology, cellCentres, cellVolumes };
    this.report = loaded.report;
    this.#loaded = loaded;
    this.#copy = { moment: loaded.timeControl.start, state: initial };
  }

  async solve(options: SolveOptions = {}): Promise<Summary> {
    this.#disposal.signal.throwIfAborted();
    checkOptions(options);
    if (this.#isSolving) throw new Error('This simulation is being solved already.');
    this.#isSolving = true;
    try {
      return await this.#withLock(options.vtk, () => this.#solve(options));
    } finally {
      this.#isSolving = false;
    }
  }

  async readFields(time?: string): Promise<Snapshot> {
    if (time !== undefined) {
      const folder = (await listTimes(this.#loaded.store)).find(({ name }) => name === time);
      if (!folder) throw new RangeError(`The case has no time folder "${time}".`);
      return snapshot(folder.time, await this.#storedFields(time), await this.#storedPoints(time));
    }
    const state = this.#run ? await this.#run.fields() : this.#solvedState();
    if (!state)
      return snapshot(
        this.#copy.moment.time,
        await this.#startFields(),
        this.#copy.state.points?.slice(),
      );
    const fields = flowFields(this.#loaded.solved.problem, state).map(copyField);
    return snapshot(state.time, fields, state.points?.slice());
  }

  async times(): Promise<string[]> {
    return (await listTimes(this.#loaded.store)).map(({ name }) => name);
  }

  series(): Series[] {
    return this.#loaded.results.outputs.series();
  }

  async write({ vtk = false }: Pick<SolveOptions, 'vtk'> = {}): Promise<void> {
    if (this.#run) return this.#run.write(vtk);
    const { results } = this.#loaded;
    await this.#withLock(vtk, async () => {
      const { moment } = this.#copy;
      const state = this.#solvedState();
      if (state) await results.record({ ...moment, isWriteTime: true, isLast: false }, state, vtk);
      else if (vtk) await results.writeVtk(moment, await this.#startFields());
    });
  }

  async *files(): AsyncIterable<{ path: string; bytes: Uint8Array }> {
    const { store } = this.#loaded;
    for (const path of await listFiles(store, '')) {
      yield { path, bytes: await readStored(store, path) };
    }
  }

  async dispose(): Promise<void> {
    this.#disposal.abort(new Error('This simulation has been disposed.'));
    await this.#turns.take(async () => undefined);
  }

  #withLock<T>(vtk: boolean | undefined, action: () => Promise<T>): Promise<T> {
    const { store, results } = this.#loaded;
    return this.#turns.take(async () => {
      results.checkDestinations(vtk ?? false);
      const unlock = await store.lock();
      try {
        return await action();
      } finally {
        unlock();
      }
    });
  }

  async #solve(options: SolveOptions): Promise<Summary> {
    const { solved, timeControl, results, algorithm, engines, readSeconds } = this.#loaded;
    const { backend: choice = 'auto', device, vtk = false, onProgress } = options;
    const setupStart = performance.now();
    const settings = solverSettings(algorithm, options);
    const startEngine = engines(settings);
    const engine = await startEngine(this.#copy.state, { choice, device });
    const setup = (performance.now() - setupStart) / 1000;

    const stepper = new Stepper(engine, this.#copy, solved.problem, timeControl);
    const signal = AbortSignal.any([this.#disposal.signal, options.signal ?? []].flat());
    const parts = { solved, timeControl, results, stepper, startEngine, settings };
    const run = new Run({ ...parts, vtk, signal, onProgress });
    this.#run = run;
    try {
      const { seconds, notes, ...outcome } = await run.toEnd();
      return {
        ...outcome,
        cells: this.report.cells,
        seconds: { read: readSeconds, setup, ...seconds },
        notes: [...this.report.notes, ...notes],
      };
    } finally {
      this.#run = undefined;
      this.#copy = stepper.copy;
      await run.close();
    }
  }

  /** Undefined until a solver has given a state. */
  #solvedState(): FlowFields | undefined {
    const { state } = this.#copy;
    return 'flux' in state ? state : undefined;
  }

  #startFields(): Promise<Field[]> {
    return this.#storedFields(this.#loaded.solved.controls.startFolder);
  }

  /** A start folder lacks the fields that only follow from others. */
  async #storedFields(folder: string): Promise<Field[]> {
    const { store, solved } = this.#loaded;
    const fields: Field[] = [];
    for (const { name } of this.report.fields) {
      if (name in solved.patchEntries || (await fileExists(store, `${folder}/${name}`))) {
        fields.push(await readStoredField(store, folder, name, solved.problem.mesh));
      }
    }
    return fields;
  }

  async #storedPoints(time: string): Promise<Float64Array | undefined> {
    const [{ store }, folder] = [this.#loaded, `${time}/polyMesh`];
    return (await fileExists(store, `${folder}/points`))
      ? readMeshPoints(store, folder)
      : undefined;
  }
}

function snapshot(time: number, fields: readonly Field[], points?: Float64Array): Snapshot {
  const byName = Object.fromEntries(fields.map((field) => [field.name, field]));
  return { time, fields: byName, ...(points && { points }) };
}

function copyField(field: Field): Field {
  return { ...field, cells: field.cells.slice(), boundary: field.boundary.slice() };
}
