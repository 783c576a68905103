// Meshes every packaged tutorial's blockMeshDict with OpenFOAM and with Millrace, and compares them.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { InputError } from '../src/foam/errors.ts';
import { MemoryFiles } from '../src/foam/memory-files.ts';
import type { PolyMesh } from '../src/foam/poly-mesh.ts';
import { readDictionary } from '../src/foam/read-dictionary.ts';
import { readPolyMesh } from '../src/foam/read-poly-mesh.ts';
import { blockMesh } from '../src/mesh/block/block-mesh.ts';
import { computeGeometry } from '../src/mesh/geometry.ts';
import { boundsOf, distance, vectorAt } from '../src/mesh/vector.ts';

export interface BlockMeshSurvey {
  /** `blockMeshDict` files among the tutorials. */
  found: number;
  /** Those that OpenFOAM's `blockMesh` accepts as they stand. */
  accepted: number;
  /** Those with the same cells in the same order, centres within 1e-6 of the domain's size. */
  same: number;
  /** Those that also have the same faces in the same order, and the same patches and zones. */
  sameFaces: number;
  /** What sets each of the others apart. */
  differences: { path: string; text: string }[];
}

const tolerance = 1e-6;
const dictionaryPath = 'system/blockMeshDict';
const controlDict = `FoamFile { version 2.0; format ascii; class dictionary; object controlDict; }
deltaT 1; writeInterval 1; writeFormat binary;
`;

export async function surveyBlockMesh(
  tutorials = '/usr/share/doc/openfoam-examples/examples',
  cache = 'build/block-mesh',
): Promise<BlockMeshSurvey> {
  const paths = filesUnder(tutorials).filter((path) => /\/blockMeshDict(\.gz)?$/.test(path));
  const found = paths.length;
  const survey: BlockMeshSurvey = { found, accepted: 0, same: 0, sameFaces: 0, differences: [] };
  for (const path of paths) {
    const folder = join(cache, dirname(path).replaceAll('/', '_'));
    if (!openFoamAccepts(join(tutorials, dirname(path)), folder)) continue;
    survey.accepted++;
    const files = new MemoryFiles(
      filesUnder(folder).map((name) => [name, readFileSync(join(folder, name))] as const),
    );
    const reference = await readPolyMesh(files);
    try {
      const mesh = blockMesh(await readDictionary(files, dictionaryPath));
      const { cells, faces } = compareMeshes(mesh, reference);
      const text = cells ?? faces;
      if (cells === undefined) survey.same++;
      if (text === undefined) survey.sameFaces++;
      else survey.differences.push({ path, text });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      survey.differences.push({ path, text: `refused: ${error.message}` });
    }
  }
  return survey;
}

function filesUnder(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => statSync(join(folder, path), { throwIfNoEntry: false })?.isFile())
    .sort();
}

/** Runs `blockMesh` on a copy of the dictionary's folder, unless an earlier survey has. */
function openFoamAccepts(source: string, folder: string): boolean {
  const verdict = join(folder, 'status');
  if (!existsSync(verdict)) {
    const system = join(folder, 'system');
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(system, { recursive: true });
    for (const name of filesUnder(source)) {
      cpSync(join(source, name), join(system, name), { dereference: true });
      if (!name.endsWith('.gz')) continue;
      writeFileSync(join(system, name.slice(0, -3)), gunzipSync(readFileSync(join(source, name))));
    }
    writeFileSync(join(system, 'controlDict'), controlDict);
    const env = { WM_PROJECT_DIR: '/usr/share/openfoam', ...process.env };
    const { status, error } = spawnSync('blockMesh', [], { cwd: folder, env, stdio: 'ignore' });
    if (error) throw error;
    writeFileSync(verdict, String(status));
  }
  return readFileSync(verdict, 'utf8') === '0';
}

/** How the cells differ, or else the faces; neither for the same mesh. */
export function compareMeshes(
  mesh: PolyMesh,
  reference: PolyMesh,
): { cells?: string; faces?: string } {
  if (mesh.cellCount !== reference.cellCount) {
    return { cells: `${mesh.cellCount} cells, not ${reference.cellCount}` };
  }
  const { min, max } = boundsOf(reference.points);
  const [ours, theirs] = [mesh, reference].map(computeGeometry);
  const shiftOf = (centres: 'cellCentres' | 'faceCentres'): string | undefined => {
    const shift = largestShift(ours[centres], theirs[centres]) / distance(min, max);
    return shift <= tolerance ? undefined : `${centres} differ by ${shift.toExponential(1)}`;
  };
  const cells = shiftOf('cellCentres');
  if (cells !== undefined) return { cells };
  if (outline(mesh) !== outline(reference)) {
    return { faces: `${outline(mesh)}, not ${outline(reference)}` };
  }
  return { faces: shiftOf('faceCentres') };
}

function largestShift(first: Float64Array, second: Float64Array): number {
  let largest = 0;
  for (let index = 0; 3 * index < first.length; index++) {
    largest = Math.max(largest, distance(vectorAt(first, index), vectorAt(second, index)));
  }
  return largest;
}

function outline({ patches, cellZones }: PolyMesh): string {
  return [
    ...patches.map(({ name, type, start, size }) => `${name} ${type} ${start}+${size}`),
    ...[...cellZones].map(([name, cells]) => `zone ${name} ${cells[0]}+${cells.length}`),
  ].join('; ');
}
