import type { Dictionary } from '../foam/dictionary.ts';
import { closestName } from '../foam/suggest.ts';
import { chooseRow, findAny, namesOf } from './entries.ts';
import type { Row } from './entries.ts';

/** Physics that a case sets up in files of its own, which not every application looks at. */
export type Feature = 'models' | 'sources' | 'rotatingZones' | 'meshMotion' | 'porosity';

export interface Application extends Row {
  /** Otherwise `ddtSchemes` decides. */
  readonly alwaysSteady?: boolean;
  /** Whether `adjustTimeStep` has any effect. */
  readonly adjustsTimeStep?: boolean;
  /** Its dictionary in fvSolution, in order of preference. */
  readonly algorithms: readonly string[];
  readonly features: readonly Feature[];
}

export const applications: readonly Application[] = [
  {
    names: ['simpleFoam'],
    summary: 'Steady incompressible flow',
    alwaysSteady: true,
    algorithms: ['SIMPLE'],
    features: ['models', 'sources', 'rotatingZones'],
  },
  {
    names: ['porousSimpleFoam'],
    summary: 'The same, with the zones of `constant/porosityProperties`',
    alwaysSteady: true,
    algorithms: ['SIMPLE'],
    features: ['models', 'sources', 'rotatingZones', 'porosity'],
  },
  {
    names: ['icoFoam'],
    summary: 'Transient incompressible flow at a fixed time step, without sources',
    algorithms: ['PISO'],
    features: [],
  },
  {
    names: ['pisoFoam'],
    summary: 'Transient incompressible flow at a fixed time step',
    algorithms: ['PISO'],
    features: ['models', 'sources', 'rotatingZones'],
  },
  {
    names: ['pimpleFoam'],
    summary: 'Transient incompressible flow, with `adjustTimeStep`',
    adjustsTimeStep: true,
    algorithms: ['PIMPLE'],
    features: ['models', 'sources', 'rotatingZones', 'meshMotion'],
  },
];

/** What `solver` selects for openfoam.org's `foamRun`. */
export const solverModules: readonly Application[] = [
  {
    names: ['incompressibleFluid'],
    summary: 'Steady or transient incompressible flow, as `ddtSchemes` says',
    adjustsTimeStep: true,
    algorithms: ['PIMPLE', 'SIMPLE'],
    features: ['models', 'sources', 'rotatingZones', 'meshMotion'],
  },
];

const foamRun: Row = { names: ['foamRun'], summary: 'Runs the module that `solver` names' };

export function readApplication(controlDict: Dictionary): { name: string; row: Application } {
  const entry = findAny(controlDict, 'application', 'solver') ?? missing(controlDict);
  const name = entry.keyword === 'solver' ? 'foamRun' : entry.word();
  const row = chooseRow<Application | Row>([...applications, foamRun], name, 'application', entry);
  if ('features' in row) return { name, row };
  const solver = controlDict.get('solver');
  return { name, row: chooseRow(solverModules, solver.word(), 'solver', solver) };
}

function missing(controlDict: Dictionary): never {
  const names = namesOf([...applications, foamRun]).join(', ');
  const text = `The entry "application" is missing. It says what to solve: one of ${names}.`;
  throw controlDict.error(text, closestName('application', controlDict.keywords()));
}
