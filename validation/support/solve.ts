import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import type { CaseFiles } from '../../src/foam/case-files.ts';
import { readField } from '../../src/foam/field.ts';
import { MemoryFiles } from '../../src/foam/memory-files.ts';
import type { PolyMesh } from '../../src/foam/poly-mesh.ts';
import { readPolyMesh } from '../../src/foam/read-poly-mesh.ts';
import { loadCase } from '../../src/index.ts';
import type { Field, Series, Simulation, SolveEvent, Summary } from '../../src/index.ts';
import { computeGeometry, type Geometry } from '../../src/mesh/geometry.ts';
import type { RunOptions } from './spec.ts';

export interface Solution {
  readonly summary: Summary;
  readonly mesh: PolyMesh;
  readonly geometry: Geometry;
  readonly U: Field;
  readonly p: Field;
  readonly fields: Readonly<Record<string, Field>>;
  readonly series: readonly Series[];
}

/** The cases allow thousands, for OpenFOAM's sake. A coupled run that gets this far has missed. */
const mostIterations = 1000;

/** Solves a case folder on the GPU with default settings. Throws unless a steady run ends by itself, or every time step converges. */
export async function solve(folder: string, options: RunOptions = {}): Promise<Solution> {
  return solveLoaded(await loadCase(folder), () => readMesh(folder), options, true);
}

export async function solveLoaded(
  simulation: Simulation,
  meshOf: () => Promise<PolyMesh>,
  { onStep, ...options }: RunOptions,
  log: boolean,
): Promise<Solution> {
  try {
    const limit = new AbortController();
    const onProgress = (event: SolveEvent): unknown => {
      if (event.type !== 'step') return undefined;
      if (!simulation.report.transient && event.iterations > mostIterations) limit.abort();
      return onStep?.(simulation, event);
    };
    const { signal } = limit;
    const summary = await simulation.solve({ backend: 'gpu', signal, onProgress, ...options });
    const { status, cells, iterations, linearIterations, seconds, message, unconvergedSteps } =
      summary;
    const counts = `${cells} cells, ${iterations} iterations, ${linearIterations} cycles, ${seconds.solve.toFixed(1)} s`;
    if (log) console.log(`  solved on the ${summary.backend}: ${counts}`);
    if (status === 'interrupted') throw new Error(`Not converged in ${iterations} iterations.`);
    if (status !== (simulation.report.transient ? 'endTime' : 'converged'))
      throw new Error(message);
    if (unconvergedSteps > 0) throw new Error(`${unconvergedSteps} time steps did not converge.`);
    return await solutionOf(simulation, summary, await meshOf());
  } finally {
    await simulation.dispose();
  }
}

export async function solutionOf(
  simulation: Simulation,
  summary: Summary,
  first: PolyMesh,
): Promise<Solution> {
  const { fields, points } = await simulation.readFields();
  const mesh = { ...first, points: points ?? first.points };
  const { U, p } = fields;
  return {
    summary,
    mesh,
    geometry: computeGeometry(mesh),
    U,
    p,
    fields,
    series: simulation.series(),
  };
}

export function readMesh(folder: string): Promise<PolyMesh> {
  return readPolyMesh(filesOf(folder, 'constant/polyMesh'));
}

/** The values of a field's cells or internal faces, whichever program wrote it. */
export async function readStored(
  folder: string,
  time: string,
  name: string,
  mesh: PolyMesh,
): Promise<Float64Array> {
  const location = name === 'phi' ? 'surface' : 'vol';
  return (await readField(filesOf(folder, time), `${time}/${name}`, mesh, { location })).internal;
}

export function filesOf(folder: string, under: string): CaseFiles {
  const entries = readdirSync(join(folder, under), { withFileTypes: true });
  const paths = entries
    .filter((entry) => entry.isFile())
    .map(({ name }) => join(folder, under, name));
  return new MemoryFiles(
    paths.map((path) => [relative(folder, path), readFileSync(path)] as const),
  );
}

/** Earliest first. */
export function storedTimes(folder: string): string[] {
  return readdirSync(folder)
    .filter((name) => Number.isFinite(Number(name)))
    .sort((a, b) => Number(a) - Number(b));
}

export function latestTime(folder: string): string {
  const times = storedTimes(folder);
  return times[times.length - 1];
}

/** One column of what a function object recorded. */
export function recorded(
  { series }: Solution,
  name: string,
  column: string,
): { times: readonly number[]; values: number[]; last: number } {
  const found = series.find((candidate) => candidate.name === name);
  const index = found?.columns.indexOf(column) ?? -1;
  if (!found || index < 0) throw new Error(`No function object recorded ${name}: ${column}.`);
  const values = found.rows.map((row) => row[index]);
  return { times: found.times, values, last: values[values.length - 1] };
}
