import type { CaseFiles } from '../foam/case-files.ts';
import { InputError } from '../foam/errors.ts';
import type { Location } from '../foam/errors.ts';
import { fileExists, readText } from '../foam/read-bytes.ts';

/** OpenFOAM's tools that make a mesh, or change the one that blockMesh made. */
export const meshTools = [
  'snappyHexMesh',
  'foamyHexMesh',
  'extrudeMesh',
  'mirrorMesh',
  'refineMesh',
  'createPatch',
  'createBaffles',
  'subsetMesh',
  'stitchMesh',
  'mergeMeshes',
  'transformPoints',
  'refineWallLayer',
  'polyDualMesh',
];

/** Scripts are only searched for names. */
const scripts = ['Allrun', 'Allrun.pre', 'Allmesh'];

/** Where the case shows that `tool` is part of making its mesh: its dictionary, or a script. */
async function findUse(files: CaseFiles, tool: string): Promise<Location | undefined> {
  const dictionary = `system/${tool}Dict`;
  if (await fileExists(files, dictionary)) return { file: dictionary };
  for (const file of scripts) {
    const lines = (await readText(files, file))?.split('\n') ?? [];
    const index = lines.findIndex((line) => line.split('#')[0].split(/\s+/).includes(tool));
    if (index >= 0) return { file, line: index + 1 };
  }
  return undefined;
}

/** Refuses a case in which blockMeshDict is only the first step to the mesh. */
export async function refuseUnfinishedMesh(files: CaseFiles): Promise<void> {
  for (const tool of meshTools) {
    const place = await findUse(files, tool);
    if (place === undefined) continue;
    const what = place.line === undefined ? 'this file' : 'this line';
    const text =
      `The mesh needs ${tool}, which Millrace does not have: blockMeshDict alone gives another ` +
      `shape. Make constant/polyMesh with OpenFOAM, or remove ${what} if the blocks are the mesh.`;
    throw new InputError({ ...place, text });
  }
}
