import type { Case } from '../case/case.ts';
import { listTimes } from '../case/start.ts';
import type { FlowFields } from '../integrators/solver-types.ts';
import type { Moment } from './time-control.ts';
import { flowFields } from './outputs/fields.ts';
import type { Outputs, OutputStep } from './outputs/types.ts';
import { removeGrids, vtkFiles } from './outputs/vtk-series.ts';
import { isOccupied, isUntouched, nextBackupFolder, relativeTo, stamped } from './stamp.ts';
import type { CaseStore } from './store.ts';
import { meshFolder, storeMesh } from './stored-mesh.ts';
import { timeFolderFiles, writeFormat } from './time-folder.ts';
import type { Field, Note, SolveEvent } from './types.ts';

/** Puts what a case's runs produce into its store. The caller holds the lock. */
export class Results {
  /** The time folders written here, oldest first. `purgeWrite` touches no others. */
  private readonly written: string[] = [];
  /** The same for VTK grids. */
  private readonly grids: string[] = [];
  private writtenIndex: number;
  /** No iterate up to this one is a result. */
  private withdrawnIndex = -Infinity;
  private vtkIndex: number | undefined;
  private isMeshStored: boolean;
  private backupFolder: string | undefined;

  constructor(
    private readonly store: CaseStore,
    private readonly solved: Case,
    readonly outputs: Outputs,
    private readonly writeOrigin: number,
  ) {
    this.writtenIndex = solved.controls.startIndex;
    this.isMeshStored = !solved.meshGenerated;
  }

  /** Refuses now what could not be written later. */
  checkDestinations(vtk: boolean): void {
    if (!this.isMeshStored) this.store.checkInside(meshFolder);
    if (this.solved.functions) this.store.checkInside('postProcessing/any');
    if (vtk) this.store.checkInside('VTK/any');
  }

  /** Gives the events that follow from it. A step may come twice; nothing is written twice. */
  async record(
    step: OutputStep,
    state: FlowFields | undefined,
    vtk: boolean,
  ): Promise<SolveEvent[]> {
    if (step.index <= this.withdrawnIndex) return [];
    const { files, appends, fields: derived } = this.outputs.record(step, state);
    for (const file of files) this.store.writeFile(file);
    for (const file of appends) this.store.appendFile(file);
    if (!step.isWriteTime || !state) return [];

    const notes: Note[] = [];
    const isNew = step.index > this.writtenIndex;
    if (isNew) {
      notes.push(...(await this.writeMesh()));
      notes.push(...(await this.writeTimeFolder(step, state, derived)));
      await this.purge();
    }
    if (vtk)
      await this.writeVtk(
        step,
        [...flowFields(this.solved.problem, state), ...derived],
        state.points,
      );
    const events = notes.map((note): SolveEvent => ({ type: 'note', note }));
    return isNew ? [...events, { type: 'written', time: step.name }] : events;
  }

  async writeVtk(moment: Moment, fields: readonly Field[], points?: Float64Array): Promise<void> {
    if (moment.index === this.vtkIndex) return;
    const { mesh } = this.solved.problem;
    for (const file of await vtkFiles(
      this.store,
      points ? { ...mesh, points } : mesh,
      moment,
      fields,
    )) {
      this.store.writeFile(file);
    }
    this.vtkIndex = moment.index;
    this.grids.push(moment.name);
  }

  /**
   * A steady run that began at `start` has diverged, so none of its iterates is a result. Its time
   * folders move to where neither ParaView nor `latestTime` looks, and its last state joins them.
   * Gives that folder, unless there was nothing to keep.
   */
  async withdraw(
    start: Moment,
    last: Moment,
    state: FlowFields | undefined,
  ): Promise<{ folder?: string; notes: Note[] }> {
    const takeLater = (names: string[]): string[] => {
      const first = names.findIndex((name) => Number(name) > Number(start.name));
      return first < 0 ? [] : names.splice(first);
    };
    this.withdrawnIndex = last.index;
    await removeGrids(this.store, takeLater(this.grids));
    const names = takeLater(this.written);
    if (names.length === 0 && !state) return { notes: [] };

    const notes = await this.writeMesh();
    const folder = await nextBackupFolder(this.store);
    for (const name of names) this.store.move(name, `${folder}/${name}`);
    if (state && !names.includes(last.name)) {
      const files = relativeTo(last.name, timeFolderFiles(this.solved, last, state, []));
      this.store.writeFolder(`${folder}/${last.name}`, files);
    }
    return { folder, notes };
  }

  /** ParaView and `latestTime` would take an earlier run's later folder for this run's result. */
  async noteLaterFolders({ name }: Moment, isResult: boolean): Promise<Note[]> {
    const later = (await listTimes(this.store)).filter(({ time }) => time > Number(name));
    if (later.length === 0) return [];
    const names = later.map((folder) => folder.name);
    const list = names.length > 3 ? `${names[0]} to ${names.at(-1)}` : names.join(', ');
    const text = `This run ${isResult ? 'ends at' : 'left no result after'} ${name}. Later time folders (${list}) are from another run`;
    return [{ kind: 'warning', text }];
  }

  private async writeMesh(): Promise<Note[]> {
    if (this.isMeshStored) return [];
    const { problem, controls } = this.solved;
    const stored = await storeMesh(
      this.store,
      problem.mesh,
      writeFormat(controls),
      'blockMeshDict',
    );
    this.isMeshStored = true;
    if (stored.outcome !== 'replaced') return [];
    const kept = stored.keptAs ? `. The mesh of earlier results is now ${stored.keptAs}` : '';
    const text = `was made again, as blockMeshDict has changed${kept}`;
    return [{ kind: 'warning', file: meshFolder, text }];
  }

  private async writeTimeFolder(
    moment: Moment,
    state: FlowFields,
    derived: readonly Field[],
  ): Promise<Note[]> {
    const { name } = moment;
    const keptAs = (await this.isInput(name)) ? `${await this.backup()}/${name}` : undefined;
    const files = relativeTo(name, timeFolderFiles(this.solved, moment, state, derived));
    this.store.writeFolder(name, stamped(files, { writeOrigin: this.writeOrigin }), keptAs);
    this.written.push(name);
    this.writtenIndex = moment.index;
    if (keptAs === undefined) return [];
    const text = `held files that Millrace had not written. They are now in ${keptAs}`;
    return [{ kind: 'warning', file: name, text }];
  }

  private async isInput(folder: string): Promise<boolean> {
    if (folder === this.solved.controls.startFolder) return true;
    return (await isOccupied(this.store, folder)) && !(await isUntouched(this.store, folder));
  }

  private async backup(): Promise<string> {
    this.backupFolder ??= await nextBackupFolder(this.store);
    return this.backupFolder;
  }

  private async purge(): Promise<void> {
    const { purgeWrite } = this.solved.controls;
    if (purgeWrite === 0) return;
    for (const name of this.written.splice(0, this.written.length - purgeWrite)) {
      if (await isUntouched(this.store, name)) this.store.remove(name);
    }
  }
}
