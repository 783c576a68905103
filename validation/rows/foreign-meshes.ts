import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { after, atMost, short, type Row, type Tool } from '../row.ts';
import { edit, writeDictionary, writeFile, writeSettings } from '../support/cases.ts';
import { kovasznay, viscosity, writeKovasznayFields } from '../support/kovasznay.ts';
import { relativeL2, vectorsOf, velocityError } from '../support/measures.ts';
import { latestTime, readMesh, readStored, solve } from '../support/solve.ts';
import { runTool } from '../support/tools.ts';

const curvedBlocks = `vertices (
    (0 0 0) (1 0 0) (1 0.5 0) (0 0.4 0) (1 1 0) (0 1 0)
    (0 0 0.1) (1 0 0.1) (1 0.5 0.1) (0 0.4 0.1) (1 1 0.1) (0 1 0.1)
  );
  blocks (
    hex (0 1 2 3 6 7 8 9) (32 16 1) simpleGrading (2 1.5 1)
    hex (3 2 4 5 9 8 10 11) (32 16 1) simpleGrading (2 1 1)
  );
  edges (arc 3 2 (0.5 0.55 0) arc 9 8 (0.5 0.55 0.1));
  boundary (
    outlet { type patch; faces ((1 2 8 7) (2 4 10 8)); }
    given { type patch; faces ((0 1 7 6) (0 6 9 3) (3 9 11 5) (5 11 10 4)); }
  );
  defaultPatch { name sides; type empty; }`;

const slab = `SetFactory("OpenCASCADE");
  Box(1) = {0, 0, 0, 1, 1, 0.4};
  Physical Surface("outlet") = {2};
  Physical Surface("given") = {1, 3, 4, 5, 6};
  Physical Volume("fluid") = {1};
  Mesh.MeshSizeMax = 0.06;
`;

function withBlockMesh(folder: string): void {
  writeDictionary(folder, 'system/blockMeshDict', curvedBlocks);
  runTool(folder, 'blockMesh');
}

function withGmsh(folder: string): void {
  writeFile(folder, 'slab.geo', slab);
  runTool(folder, 'gmsh', '-3', '-format', 'msh2', 'slab.geo');
  runTool(folder, 'gmshToFoam', 'slab.msh');
}

function withPolyDualMesh(folder: string): void {
  withGmsh(folder);
  runTool(folder, 'polyDualMesh', '60', '-overwrite');
  // The zone still lists the tetrahedra.
  rmSync(join(folder, 'constant/polyMesh/cellZones'), { force: true });
}

export const foreignMeshRows = [
  againstSimpleFoam('blockMesh', 'two curved, graded blocks', withBlockMesh, []),
  againstSimpleFoam('gmshToFoam', 'tetrahedra', withGmsh, ['gmsh']),
  againstSimpleFoam('polyDualMesh', 'polyhedra', withPolyDualMesh, ['gmsh']),
];

function againstSimpleFoam(
  mesher: string,
  cells: string,
  makeMesh: (folder: string) => void,
  needs: Tool[],
): Row {
  return {
    name: mesher,
    setup:
      `Kovasznay flow on ${cells} from \`${mesher}\`, with \`Gauss linear\` gradients. The limit ` +
      'is the discretisation error of `simpleFoam`: its distance from the exact solution.',
    source: '`simpleFoam` on the same files',
    needs: ['openfoam', ...needs],
    run: (folder) => compare(join(folder, 'millrace'), join(folder, 'openfoam'), makeMesh),
  };
}

async function compare(
  ours: string,
  theirs: string,
  makeMesh: (folder: string) => void,
): ReturnType<Row['run']> {
  writeSettings(ours, { viscosity });
  makeMesh(ours);
  const mesh = await readMesh(ours);
  writeKovasznayFields(ours, mesh, 'outlet');
  cpSync(ours, theirs, { recursive: true });

  if (!runTool(theirs, 'simpleFoam').includes('SIMPLE solution converged')) {
    throw new Error('simpleFoam did not converge.');
  }
  const reference = await readStored(theirs, latestTime(theirs), 'U', mesh);
  const solution = await solve(ours);
  const { geometry, U, summary } = solution;
  const exact = vectorsOf(geometry.cellCentres).flatMap(kovasznay);
  const limit = relativeL2(reference, exact, geometry);
  const match = atMost(limit, 'U against `simpleFoam`', relativeL2(U.cells, reference, geometry));
  const ownError = short(velocityError(solution, kovasznay));

  const end = String(Number(summary.time) + 5);
  edit(ours, 'system/controlDict', /endTime \d+;/, `endTime ${end};`);
  edit(ours, 'system/controlDict', /writeInterval \d+;/, 'writeInterval 1;');
  runTool(ours, 'simpleFoam');
  const moved = relativeL2(await readStored(ours, end, 'U', mesh), U.cells, geometry);
  return after(
    [solution],
    { ...match, result: `${match.result} (${ownError} from exact)` },
    atMost(limit, 'Change in U as `simpleFoam` restarts for 5 iterations', moved),
  );
}
