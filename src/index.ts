import { FolderStore } from './cli/folder/folder-store.ts';
import { load } from './run/load.ts';
import { MemoryStore } from './run/memory-store.ts';
import { CaseSimulation } from './run/simulation.ts';
import type { CaseSource, LoadOptions, Simulation } from './run/types.ts';

export { DeviceError } from './compute/errors.ts';
export { InputError, type Refusal } from './foam/errors.ts';
export { StorageError } from './run/store.ts';
export type * from './run/types.ts';

/** Reads an OpenFOAM case. Rejects with an InputError that lists all that is wrong with it. */
export async function loadCase(source: CaseSource, options?: LoadOptions): Promise<Simulation> {
  const store = typeof source === 'string' ? new FolderStore(source) : new MemoryStore(source);
  return new CaseSimulation(await load(store, options));
}
