import { closestName } from '../expr/suggest.ts';
import type { Dictionary } from '../foam/dictionary.ts';
import type { FieldInfo } from '../physics/field-input.ts';
import type { Application, Feature } from './context.ts';
import { chooseRow, findAny, namesOf } from './entries.ts';
import type { Row } from './entries.ts';
import { readEquations } from './equations/read-equations.ts';
import { readPassiveScalars } from './equations/read-scalars.ts';
import { readPhases } from './free-surface/read-phases.ts';
import { readGas } from './gas/read-gas.ts';
import { readBuoyantHeat, readConduction, readRheoToolHeat } from './heat/read-heat.ts';
import { readMotion } from './motion/read-motion.ts';
import { readRotation } from './motion/read-rotation.ts';
import type { PhysicsReader } from './physics.ts';
import { readFluid, readRheoToolFluid, readWallSlip } from './rheology/read-fluid.ts';
import { readTurbulence } from './turbulence/read-turbulence.ts';
import { units } from './units.ts';

interface ApplicationRow extends Application {
  /** Run in this order, which is also that of the models. */
  readonly physics: readonly PhysicsReader[];
}

/** A mesh moves last, so that the others see each step start from where it was. */
const withFlow = (...fluid: PhysicsReader[]): PhysicsReader[] => [
  ...[...fluid, readWallSlip, readTurbulence, readRotation],
  ...[readPassiveScalars, readEquations, readMotion],
];
const pressure = (name: string, dimensions: FieldInfo['dimensions']): FieldInfo => ({
  name,
  components: 1,
  dimensions,
});

const features: readonly Feature[] = ['rheology', 'turbulence', 'sources', 'rotatingZones'];
const steady = { alwaysSteady: true, algorithms: ['SIMPLE'], features };
const pimple = {
  adjustsTimeStep: true,
  algorithms: ['PIMPLE'],
  features: [...features, 'meshMotion'],
} as const;
const piso = { algorithms: ['PISO'] };
const rheoTool = {
  adjustsTimeStep: true,
  algorithms: ['SIMPLE', 'PIMPLE'],
  features: ['sources', 'rotatingZones', 'meshMotion'],
} as const;
const withoutFlow = { algorithms: ['SIMPLE'], features: ['sources'] } as const;

const liquid = { physics: withFlow(readFluid) };
const buoyant = {
  physics: withFlow(readBuoyantHeat, readFluid),
  pressure: pressure('p_rgh', units.kinematicPressure),
};
const gas = {
  physics: withFlow(readGas),
  pressure: pressure('p', units.pressure),
  compressible: true,
};
const twoPhases = { physics: withFlow(readPhases), pressure: pressure('p_rgh', units.pressure) };
const conduction = { physics: [readConduction, readPassiveScalars, readEquations] };

const row = (names: string, summary: string, ...parts: Partial<ApplicationRow>[]): ApplicationRow =>
  Object.assign({ names: names.split(' '), summary }, ...parts);

export const applications: readonly ApplicationRow[] = [
  row('simpleFoam', 'Steady incompressible flow', steady, liquid),
  row(
    'porousSimpleFoam',
    'The same, with the zones of `constant/porosityProperties`',
    steady,
    liquid,
    { features: [...features, 'porosity'] },
  ),
  row('icoFoam', 'Transient laminar flow at a fixed time step, without sources', piso, liquid, {
    features: [],
  }),
  row('nonNewtonianIcoFoam', 'The same, with a `transportModel`', piso, liquid, {
    features: ['rheology'],
  }),
  row('pisoFoam', 'Transient incompressible flow at a fixed time step', piso, liquid, { features }),
  row(
    'pimpleFoam',
    'Transient incompressible flow, with `adjustTimeStep` and moving meshes',
    pimple,
    liquid,
  ),
  row('laplacianFoam', 'Conduction of T', withoutFlow, conduction, { flow: 'none' }),
  row('scalarTransportFoam', 'T in a given flow', withoutFlow, conduction, { flow: 'given' }),
  row(
    'equationsFoam',
    "Millrace's own: `constant/equations` alone, in a given flow if there is a U",
    withoutFlow,
    { flow: 'optional', physics: [readEquations] },
  ),
  row('buoyantBoussinesqSimpleFoam', 'Steady flow with heat and buoyancy', steady, buoyant),
  row('buoyantBoussinesqPimpleFoam', 'The same, transient', pimple, buoyant),
  row('rheoFoam', "Non-Newtonian and viscoelastic flow, in rheoTool's layout", rheoTool, {
    physics: withFlow(readRheoToolFluid),
  }),
  row('rheoHeatFoam', 'The same, with heat', rheoTool, buoyant, {
    physics: withFlow(readRheoToolHeat, readRheoToolFluid),
  }),
  row('rhoSimpleFoam', 'Steady flow of a gas', steady, gas),
  row('rhoPimpleFoam', 'Transient flow of a gas', pimple, gas),
  row('sonicFoam', 'The same, at a fixed time step', pimple, gas, { adjustsTimeStep: false }),
  row('rhoCentralFoam', 'The same, with `maxCo` for the speed of sound too', pimple, gas, {
    features: ['turbulence'],
    reconstructs: true,
  }),
  row('interFoam', 'Two fluids with a free surface', pimple, twoPhases),
  row('rheoInterFoam', "The same, in rheoTool's layout", rheoTool, twoPhases, {
    algorithms: ['PIMPLE'],
  }),
];

/** What `solver` selects for openfoam.org's `foamRun`. */
export const solverModules: readonly ApplicationRow[] = [
  row(
    'incompressibleFluid',
    'Steady or transient incompressible flow, as `ddtSchemes` says',
    pimple,
    liquid,
    { algorithms: ['PIMPLE', 'SIMPLE'] },
  ),
];

const foamRun: Row = { names: ['foamRun'], summary: 'Runs the module that `solver` names' };

export function readApplication(controlDict: Dictionary): { name: string; row: ApplicationRow } {
  const entry = findAny(controlDict, 'application', 'solver') ?? missing(controlDict);
  const name = entry.keyword === 'solver' ? 'foamRun' : entry.word();
  const row = chooseRow<ApplicationRow | Row>(
    [...applications, foamRun],
    name,
    'application',
    entry,
  );
  if ('features' in row) return { name, row };
  const solver = controlDict.get('solver');
  return { name, row: chooseRow(solverModules, solver.word(), 'solver', solver) };
}

function missing(controlDict: Dictionary): never {
  const names = namesOf([...applications, foamRun]).join(', ');
  const text = `The entry "application" is missing. It says what to solve: one of ${names}.`;
  throw controlDict.error(text, closestName('application', controlDict.keywords()));
}
