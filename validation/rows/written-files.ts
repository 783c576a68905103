import { cpSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { readField, readValues } from '../../src/foam/field.ts';
import type { PolyMesh } from '../../src/foam/poly-mesh.ts';
import { boxMesh } from '../../src/mesh/box.ts';
import { after, atMost, type Row } from '../row.ts';
import { writeCavity } from '../support/cases.ts';
import { relativeL2 } from '../support/measures.ts';
import { meshes } from '../support/meshes.ts';
import { filesOf, solve } from '../support/solve.ts';
import { python, runTool } from '../support/tools.ts';

type Found = Record<'vtu' | 'case', Record<'U' | 'p' | 'Volume', number[]>>;

export const vtk: Row = {
  name: 'vtk',
  setup:
    'Small cavities of hexahedra, prisms, tetrahedra and polyhedra, solved with `--vtk`. The largest difference in U, p or cell volume counts. The reader of cases works in single precision.',
  source: "What the library holds, against what VTK's readers find",
  needs: ['vtk'],
  async run(root) {
    const script = resolve('validation/support/read-with-vtk.py');
    const worst = { vtu: 0, case: 0 };
    const solutions = [];
    for (const name of ['uniformQuads', 'prisms', 'tetrahedra', 'polyhedra'] as const) {
      const settings = { viscosity: 0.1, gradient: 'leastSquares' };
      const folder = writeCavity(join(root, name), meshes[name](4), settings);
      const solution = await solve(folder, { vtk: true });
      const { summary, geometry, U, p } = solution;
      const found: Found = JSON.parse(runTool(folder, python, script, summary.time));
      for (const reader of ['vtu', 'case'] as const) {
        worst[reader] = Math.max(
          worst[reader],
          relativeL2(found[reader].U, U.cells, geometry),
          relativeL2(found[reader].p, p.cells, geometry),
          relativeL2(found[reader].Volume, geometry.cellVolumes, geometry),
        );
      }
      solutions.push(solution);
    }
    return after(
      solutions,
      atMost(1e-6, 'The `.vtu` file', worst.vtu),
      atMost(1e-6, 'The written case', worst.case),
    );
  },
};

const body = 'patches (top left); rho rhoInf; rhoInf 1.2; pRef 0.3; CofR (0.1 0.2 0.3);';
const onPatch = 'regionType patch; name top; fields (p U); writeFields no;';
const functions = Object.entries({
  forces: `type forces; ${body}`,
  coefficients: `type forceCoeffs; ${body} dragDir (0.8 0.6 0); liftDir (-0.6 0.8 0);
    magUInf 2; lRef 3; Aref 0.5;`,
  probes: 'type probes; fields (p U); probeLocations ((0.3 0.4 0.45) (0.9 0.8 0.2));',
  line: `type sets; fields (p U); setFormat raw; interpolationScheme cell;
    sets (a { type uniform; axis y; nPoints 5; start (0.3 0.1 0.4); end (0.3 0.9 0.45); });`,
  average: `type surfaceFieldValue; operation areaAverage; ${onPatch}`,
  integral: `type surfaceFieldValue; operation areaIntegrate; ${onPatch}`,
  shear: 'type wallShearStress;',
  vorticity: 'type vorticity;',
  Q: 'type Q;',
}).map(([name, settings]) => {
  const libraries = 'libs ("libforces.so" "libsampling.so" "libfieldFunctionObjects.so");';
  return `${name} { ${settings} ${libraries} writeControl writeTime; executeControl writeTime; }`;
});

export const functionObjects: Row = {
  name: 'function-objects',
  setup:
    'Forces, coefficients, probes, a line, patch averages and integrals, wall shear stress, vorticity and Q in a sheared, graded cavity of 8³ cells. Each difference is relative to the largest number of its table or field.',
  source: '`simpleFoam -postProcess` on the fields that Millrace wrote',
  needs: ['openfoam'],
  async run(root) {
    const [ours, theirs] = [join(root, 'millrace'), join(root, 'openfoam')];
    const mesh = boxMesh({
      cells: [8, 8, 8],
      map: (x, y, z) => [x + 0.1 * y, (y + y * y) / 2, z + 0.05 * y * z],
    });
    const solution = await solve(
      writeCavity(ours, mesh, { viscosity: 0.05, functions: functions.join('\n') }),
    );
    const { time } = solution.summary;
    const derived = ['wallShearStress', 'vorticity', 'Q'].map((name) => `${time}/${name}`);
    cpSync(ours, theirs, { recursive: true });
    for (const path of ['postProcessing', ...derived]) {
      rmSync(join(theirs, path), { recursive: true });
    }
    runTool(theirs, 'simpleFoam', '-postProcess', '-latestTime');

    const [ourTables, theirTables] = [tablesOf(ours), tablesOf(theirs)];
    const tableDifferences = [...theirTables].map(([name, numbers]) =>
      largestDifference(ourTables.get(name) ?? [], numbers),
    );
    const fieldDifferences = [];
    for (const path of derived) {
      const [a, b] = await Promise.all([ours, theirs].map((at) => allValues(at, path, mesh)));
      fieldDifferences.push(largestDifference(a, b));
    }
    return after(
      [solution],
      atMost(1e-6, `${theirTables.size} tables`, Math.max(...tableDifferences)),
      atMost(1e-6, `${derived.length} fields, with their patches`, Math.max(...fieldDifferences)),
    );
  },
};

/** The numbers of each table but its first column, by function object and file name. */
function tablesOf(folder: string): Map<string, number[]> {
  const tables = new Map<string, number[]>();
  const root = join(folder, 'postProcessing');
  for (const object of readdirSync(root)) {
    const [time] = readdirSync(join(root, object));
    for (const file of readdirSync(join(root, object, time))) {
      const lines = readFileSync(join(root, object, time, file), 'utf8').split('\n');
      const rows = lines.filter((line) => !line.startsWith('#'));
      const words = rows.flatMap((row) => row.match(/[^\s()]+/g)?.slice(1) ?? []);
      tables.set(`${object}/${file}`, words.map(Number).filter(Number.isFinite));
    }
  }
  return tables;
}

async function allValues(folder: string, path: string, mesh: PolyMesh): Promise<number[]> {
  const files = filesOf(folder, path.split('/')[0]);
  const { type, internal, patches } = await readField(files, path, mesh, {});
  const onPatches = patches.flatMap((patch, index) => [
    ...readValues(patch.get('value'), type, mesh.patches[index].size),
  ]);
  return [...internal, ...onPatches];
}

function largestDifference(values: number[], reference: number[]): number {
  if (values.length !== reference.length || values.length === 0) return Infinity;
  const differences = values.map((value, i) => Math.abs(value - reference[i]));
  return Math.max(...differences) / Math.max(...reference.map(Math.abs));
}
