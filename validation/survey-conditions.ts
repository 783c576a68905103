// Solves one channel with each kind of boundary condition and source, with Millrace and OpenFOAM.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { FolderStore } from '../src/cli/folder/folder-store.ts';
import { readField, readValues } from '../src/foam/field.ts';
import type { PolyMesh } from '../src/foam/poly-mesh.ts';
import { after, atMost } from './row.ts';
import type { Measurement, Row } from './row.ts';
import { edit, writeDictionary, writeFields, writeSettings } from './support/cases.ts';
import { relativeL2 } from './support/measures.ts';
import { latestTime, readStored, solve } from './support/solve.ts';
import { runTool } from './support/tools.ts';

type Patches = Readonly<Record<string, string>>;

interface Variant {
  readonly U?: Patches;
  readonly p?: Patches;
  readonly source?: string;
}

const free = 'type zeroGradient;';
const still = 'value uniform (0 0 0);';
const parabola = 'type exprFixedValue; valueExpr "vector(6*pos().y()*(1 - pos().y()), 0, 0)";';
const fixed = (value: string | number): string => `type fixedValue; value uniform ${value};`;
const driven = (inlet: string, pressure = fixed(2)): Variant => ({
  U: { inlet: `${inlet} value uniform (1 0 0);` },
  p: { inlet: pressure },
});
const farField = (type: string, value: string, keyword = 'freestreamValue'): Patches => {
  const entries = `type ${type}; ${keyword} uniform ${value}; value uniform ${value};`;
  return { inlet: entries, outlet: entries, top: entries };
};
const inPlug = 'selectionMode cellZone; cellZone plug;';

const variants: Readonly<Record<string, Variant>> = {
  exprFixedValue: {},
  flowRateInletVelocity: { U: { inlet: 'type flowRateInletVelocity; volumetricFlowRate 0.1;' } },
  'the same with extrapolateProfile': {
    U: { inlet: 'type flowRateInletVelocity; volumetricFlowRate 0.1; extrapolateProfile yes;' },
  },
  flowRateOutletVelocity: {
    U: {
      inlet: `type pressureInletVelocity; ${still}`,
      outlet: 'type flowRateOutletVelocity; volumetricFlowRate 0.1;',
    },
    p: { inlet: fixed(0), outlet: free },
  },
  surfaceNormalFixedValue: { U: { top: 'type surfaceNormalFixedValue; refValue uniform -0.1;' } },
  rotatingWallVelocity: {
    U: { top: 'type rotatingWallVelocity; origin (0 0 0); axis (0 0 1); omega 1;' },
  },
  slip: { U: { top: 'type slip;' }, p: { top: 'type slip;' } },
  partialSlip: { U: { top: 'type partialSlip; valueFraction uniform 0.1;' } },
  fixedGradient: { U: { outlet: 'type fixedGradient; gradient uniform (0 0.5 0);' } },
  mixed: {
    U: {
      outlet:
        'type mixed; refValue uniform (1 0.2 0); refGradient uniform (0 0 0); valueFraction uniform 0.1;',
    },
  },
  'inletOutlet, with backflow': {
    U: { top: fixed('(-4 0 0)'), outlet: `type inletOutlet; inletValue uniform (0 0 0); ${still}` },
  },
  'totalPressure with pressureInletOutletVelocity': driven(
    'type pressureInletOutletVelocity; tangentialVelocity uniform (0 0.2 0);',
    'type totalPressure; p0 uniform 3;',
  ),
  outletInlet: driven('type outletInlet; outletValue uniform (0 0 0);'),
  pressureInletVelocity: driven('type pressureInletVelocity;'),
  pressureDirectedInletVelocity: driven(
    'type pressureDirectedInletVelocity; inletDirection uniform (1 0.2 0);',
  ),
  'freestreamVelocity with freestreamPressure': {
    U: farField('freestreamVelocity', '(1 0.1 0)'),
    p: farField('freestreamPressure', '0'),
  },
  'freestream with outletInlet for p, behind a fixed inlet': {
    U: { ...farField('freestream', '(1 0.1 0)'), inlet: fixed('(1 0.1 0)') },
    p: { ...farField('outletInlet', '0', 'outletValue'), inlet: free },
  },
  'zeroGradient outlet, with p fixed nowhere': { p: { outlet: free } },
  explicitPorositySource: {
    source: `type explicitPorositySource;
      explicitPorositySourceCoeffs { ${inPlug} type DarcyForchheimer; d (20 200 20); f (2 4 2);
        coordinateSystem { origin (0 0 0); e1 (2 1 0); e2 (0 1 0); } }`,
  },
  semiImplicitSource: {
    source: `type vectorSemiImplicitSource; ${inPlug} volumeMode absolute;
      injectionRateSuSp { U ((0.1 0.05 0) -0.2); }`,
  },
};

/** 3 x 1, with its lower half as a zone. */
const blockMeshDict = `
  vertices ((0 0 0) (3 0 0) (3 0.5 0) (0 0.5 0) (3 1 0) (0 1 0)
    (0 0 0.1) (3 0 0.1) (3 0.5 0.1) (0 0.5 0.1) (3 1 0.1) (0 1 0.1));
  blocks (hex (0 1 2 3 6 7 8 9) plug (96 16 1) simpleGrading (1 1 1)
    hex (3 2 4 5 9 8 10 11) (96 16 1) simpleGrading (1 1 1));
  boundary (inlet { type patch; faces ((0 6 9 3) (3 9 11 5)); }
    outlet { type patch; faces ((1 2 8 7) (2 4 10 8)); }
    bottom { type wall; faces ((0 1 7 6)); }
    top { type patch; faces ((5 11 10 4)); });
  defaultPatch { name sides; type empty; }`;

function writeChannel(folder: string, variant: Variant, end?: number): void {
  const time = end === undefined ? undefined : { scheme: 'Euler', step: 0.05, end };
  writeSettings(folder, { viscosity: 0.05, time });
  writeDictionary(folder, 'system/blockMeshDict', blockMeshDict);
  if (variant.source) writeDictionary(folder, 'constant/fvOptions', `one { ${variant.source} }`);
  const wall = 'type noSlip;';
  const U = { inlet: parabola, outlet: free, bottom: wall, top: wall, ...variant.U };
  const p = { inlet: free, outlet: fixed(0), bottom: free, top: free, ...variant.p };
  writeFields(folder, { U, p }, { U: 'uniform (1 0 0)', p: 'uniform 0' });
}

async function compare(name: string, variant: Variant, folder: string): Promise<Measurement[]> {
  const [ours, theirs] = [join(folder, 'millrace'), join(folder, 'openfoam')];
  writeChannel(ours, variant);
  const solution = await solve(ours);
  // OpenFOAM starts from Millrace's result, which shows that it can, and goes on to its own answer.
  cpSync(ours, theirs, { recursive: true });
  edit(theirs, 'system/controlDict', /writeControl runTime/, 'writeControl timeStep');
  runTool(theirs, 'simpleFoam');
  if (latestTime(theirs) === latestTime(ours)) throw new Error('simpleFoam wrote no result.');
  const reference = await readStored(theirs, latestTime(theirs), 'U', solution.mesh);
  const difference = relativeL2(solution.U.cells, reference, solution.geometry);
  return after([solution], atMost(0.01, name, difference));
}

/** Conditions that OpenFOAM v1912 cannot read as they are written here. */
const ownSpellings: Variant = {
  U: {
    inlet: `type uniformFixedValue; uniformValue { type expression; variables ("a = abs(y - 0.5)");
      expression "vector((1 - 4*a*a)*(1 + sin(pi*t)), (t > 0.1)*asinh(a), 0) - 0.1*normal()"; }`,
    top: 'type tangentialShearWall; value uniform (0.5 0 0);',
  },
};

async function inletOf(folder: string, mesh: PolyMesh): Promise<Float64Array> {
  const { patches } = await readField(new FolderStore(folder), `${latestTime(folder)}/U`, mesh);
  return readValues(patches[0].get('value'), 'vector', mesh.patches[0].size);
}

async function compareRestarts(folder: string): Promise<Measurement[]> {
  const [whole, ours, theirs] = ['whole', 'millrace', 'openfoam'].map((name) => join(folder, name));
  writeChannel(whole, ownSpellings, 0.4);
  const unbroken = await solve(whole);
  writeChannel(ours, ownSpellings, 0.2);
  await solve(ours);
  edit(ours, 'system/controlDict', /endTime 0.2;/, 'endTime 0.4;');
  cpSync(ours, theirs, { recursive: true });
  const restarted = await solve(ours);
  edit(theirs, 'system/fvSolution', /\b([Up]) \{ solver/g, '"$1.*" { solver');
  runTool(theirs, 'pimpleFoam');

  const { mesh, geometry } = unbroken;
  const [inlet, reference] = [await inletOf(theirs, mesh), await inletOf(whole, mesh)];
  const gap = Math.max(...inlet.map((value, index) => Math.abs(value - reference[index])));
  const change = relativeL2(restarted.U.cells, unbroken.U.cells, geometry);
  return [
    atMost(1e-4, 'Shear wall and unsteady expression: restarted against unbroken', change),
    atMost(1e-5, 'The same inlet after a restart in `pimpleFoam`, largest difference', gap),
  ];
}

export const conditions: Row = {
  name: 'conditions',
  setup:
    'A channel of 96 x 32 cells at Re 20, with one kind of boundary condition or source at a ' +
    "time. `simpleFoam` restarts from Millrace's result and converges. Each figure is the " +
    'relative L2 difference between their velocities.',
  source: 'OpenFOAM v1912',
  needs: ['openfoam'],
  async run(folder) {
    const measurements: Measurement[] = [];
    for (const [index, [name, variant]] of Object.entries(variants).entries()) {
      measurements.push(...(await compare(name, variant, join(folder, String(index)))));
    }
    return [...measurements, ...(await compareRestarts(join(folder, 'restart')))];
  },
};
