import { expose } from 'comlink';
import { loadCase } from '../../index.ts';
import type * as Library from '../../index.ts';
import { carryFailures } from '../failure.ts';
import { zip } from '../files/zip.ts';
import { moved } from '../transfer.ts';

export type RunOptions = Omit<Library.SolveOptions, 'device' | 'signal' | 'onProgress'>;

/** A series by columns, the times first, so that a long one is moved and not copied. */
export interface Table {
  readonly name: string;
  readonly columns: readonly string[];
  readonly data: Float64Array[];
}

/** The page hears of progress no more often than this. */
const reportMilliseconds = 50;

let loaded: Library.Simulation | undefined;
let interruption = new AbortController();
let paused: Promise<void> | undefined;
let release = (): void => undefined;
let reportHeld = (): void => undefined;

function simulation(): Library.Simulation {
  if (!loaded) throw new Error('No case is open.');
  return loaded;
}

/** Says whether a report is due, and if so starts the wait for the next. */
function throttle(): () => boolean {
  let last = -Infinity;
  return () => {
    if (performance.now() - last < reportMilliseconds) return false;
    last = performance.now();
    return true;
  };
}

async function load(
  source: Library.CaseSource,
  algorithm: Library.LoadOptions['algorithm'],
  report: (progress: Library.LoadProgress) => unknown,
): Promise<{ report: Library.Report; mesh: Omit<Library.Mesh, 'cellCentres' | 'cellVolumes'> }> {
  const isDue = throttle();
  let stage = '';
  const onProgress = (progress: Library.LoadProgress): void => {
    if (progress.stage !== stage || isDue()) report(progress);
    stage = progress.stage;
  };
  loaded = await loadCase(source, { algorithm, onProgress });
  const { cellCount, points, faceStarts, facePoints, owner, neighbour, patches } = loaded.mesh;
  const mesh = { cellCount, points, faceStarts, facePoints, owner, neighbour, patches };
  return moved({ report: loaded.report, mesh: structuredClone(mesh) });
}

async function solve(
  options: RunOptions,
  report: (events: Library.SolveEvent[]) => unknown,
): Promise<Library.Summary> {
  interruption = new AbortController();
  resume();
  const isDue = throttle();
  const events: Library.SolveEvent[] = [];
  // Waiting for the page's answer also lets its other messages in, which a CPU solve never would.
  const flush = (): unknown => report(events.splice(0));
  const onProgress = async (event: Library.SolveEvent): Promise<void> => {
    events.push(event);
    if (isDue()) await flush();
    if (!paused) return;
    await flush();
    reportHeld();
    await paused;
  };
  try {
    return await simulation().solve({ ...options, signal: interruption.signal, onProgress });
  } finally {
    await flush();
  }
}

/** Resolves once the step under way is done and the run is held; never, if the run ends first. */
function pause(): Promise<void> {
  paused ??= new Promise((resolve) => (release = resolve));
  return new Promise((resolve) => (reportHeld = resolve));
}

function resume(): void {
  paused = undefined;
  release();
}

function toTable({ name, columns, times, rows }: Library.Series): Table {
  const values = columns.map((_, column) => Float64Array.from(rows, (row) => row[column]));
  return { name, columns, data: [Float64Array.from(times), ...values] };
}

const api = {
  load,
  solve,
  pause,
  resume,
  stop: () => interruption.abort(),
  readFields: async (time?: string) => moved(await simulation().readFields(time)),
  times: () => simulation().times(),
  tables: () => moved(simulation().series().map(toTable)),
  zip: (folder: string) => zip(folder, simulation().files()),
};

export type SolverWorker = typeof api;

carryFailures();
expose(api);
