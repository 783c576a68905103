import { unknownName } from '../expr/suggest.ts';
import type { CaseFiles } from '../foam/case-files.ts';
import { Dictionary } from '../foam/dictionary.ts';
import { InputError } from '../foam/errors.ts';
import type { PolyMesh } from '../foam/poly-mesh.ts';
import { fileExists } from '../foam/read-bytes.ts';
import { readDictionary } from '../foam/read-dictionary.ts';
import { hasPolyMesh, readPolyMesh } from '../foam/read-poly-mesh.ts';
import type { Token } from '../foam/tokens.ts';
import { blockMesh, countBlockMeshCells } from '../mesh/block/block-mesh.ts';
import { refuseUnfinishedMesh } from './mesh-tools.ts';
import { CaseReport } from './report.ts';
import { listTimes } from './start.ts';

export const patchTypes = [
  'patch',
  'wall',
  'empty',
  'symmetry',
  'symmetryPlane',
  'wedge',
  'cyclic',
  // These differ from patch and wall only under a mapped condition.
  'mappedPatch',
  'mappedWall',
];

export interface LoadedMesh {
  readonly mesh: PolyMesh;
  readonly generated: boolean;
  /** The blockMeshDict of a generated mesh. */
  readonly source?: string;
}

export async function findBlockMeshDict(files: CaseFiles): Promise<string | undefined> {
  for (const path of ['system/blockMeshDict', 'constant/polyMesh/blockMeshDict']) {
    if (await fileExists(files, path)) return path;
  }
  return undefined;
}

/** constant/polyMesh, or else the mesh of blockMeshDict. Its shape is not yet checked. */
export async function loadMesh(
  files: CaseFiles,
  { resolution = 1 }: { readonly resolution?: number } = {},
): Promise<LoadedMesh> {
  if (!(resolution > 0 && resolution < Infinity)) {
    throw new RangeError(`The resolution must be above 0, but is ${resolution}.`);
  }
  if (resolution === 1 && (await hasPolyMesh(files))) {
    return { mesh: await readPolyMesh(files), generated: false };
  }
  const source = await findBlockMeshDict(files);
  if (source === undefined) throw await missingMesh(files, resolution);
  const dictionary = withResolution(await readDictionary(files, source), resolution);
  return { mesh: blockMesh(dictionary), generated: true, source };
}

async function missingMesh(files: CaseFiles, resolution: number): Promise<InputError> {
  if (resolution !== 1) {
    const text = 'The file is missing, and only a block mesh can change its resolution.';
    return new InputError({ file: 'system/blockMeshDict', text });
  }
  const importable = (await files.list('')).find(({ name }) => /\.msh(\.gz)?$/.test(name));
  const advice =
    importable === undefined
      ? 'Add one of them, or import a Gmsh or Fluent mesh with "millrace mesh".'
      : `Import ${importable.name} first: millrace mesh <case> <case>/${importable.name}`;
  const text = `The case has neither this mesh nor system/blockMeshDict. ${advice}`;
  return new InputError({ file: 'constant/polyMesh', text });
}

/** Multiplies the cell counts of every block. A count of 1, as across a 2D mesh, stays. */
function withResolution(dictionary: Dictionary, resolution: number): Dictionary {
  if (resolution === 1) return dictionary;
  const scaleCount = (token: Token): Token => {
    if (token.kind !== 'number' || token.value <= 1) return token;
    const value = Math.max(2, Math.round(token.value * resolution));
    return { ...token, value, text: String(value) };
  };
  const scaleBlocks = (blocks: Token): Token => {
    if (blocks.kind !== 'list') return blocks;
    // After `hex`, the first list holds the vertices and the second the counts.
    let lists = 0;
    const items = blocks.items.map((token): Token => {
      if (token.kind === 'word' && token.text === 'hex') lists = 0;
      const isCounts = token.kind === 'list' && ++lists === 2;
      return isCounts ? { ...token, items: token.items.map(scaleCount) } : token;
    });
    return { ...blocks, items };
  };
  const entries = dictionary.entries.map((entry) =>
    entry.keyword === 'blocks' ? { ...entry, tokens: entry.tokens.map(scaleBlocks) } : entry,
  );
  return new Dictionary(entries, dictionary);
}

/** Whether the stored mesh is still the background that snappyHexMesh would start from. */
async function isBackground(files: CaseFiles, mesh: PolyMesh): Promise<boolean> {
  const source = await findBlockMeshDict(files);
  if (source === undefined || !(await fileExists(files, 'system/snappyHexMeshDict'))) return false;
  const count = await new CaseReport().attemptAsync(async () =>
    countBlockMeshCells(await readDictionary(files, source)),
  );
  return count === mesh.cellCount;
}

/** The mesh that a case is to be solved on, refused where it is not the one that the case means. */
export async function loadCaseMesh(
  files: CaseFiles,
  { resolution = 1, startTime = Infinity, moves = false },
): Promise<LoadedMesh> {
  for (const { name, time } of await listTimes(files)) {
    const changed = `${name}/polyMesh/${moves ? 'faces' : 'points'}`;
    if (time > startTime || !(await fileExists(files, changed))) continue;
    const text = 'A mesh in a time folder is not supported. Move its files to constant/polyMesh.';
    throw new InputError({ file: `${name}/polyMesh`, text });
  }
  const needsBlocks = resolution !== 1 || !(await hasPolyMesh(files));
  if (needsBlocks && (await findBlockMeshDict(files))) await refuseUnfinishedMesh(files);
  const loaded = await loadMesh(files, { resolution });
  if (!loaded.generated && (await isBackground(files, loaded.mesh))) {
    await refuseUnfinishedMesh(files);
  }

  const file = loaded.source ?? 'constant/polyMesh/boundary';
  const refusals = loaded.mesh.patches
    .filter(({ type }) => !patchTypes.includes(type))
    .map(({ name, type }) => ({
      file,
      entry: name,
      text: unknownName('patch type', type, patchTypes),
    }));
  if (refusals.length > 0) throw new InputError(...refusals);
  return loaded;
}
