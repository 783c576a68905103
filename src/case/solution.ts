import type { Dictionary, Entry } from '../foam/dictionary.ts';
import type { MeshWithGeometry } from '../mesh/geometry.ts';
import { CellLocator } from '../mesh/locate.ts';
import { formatVector } from '../mesh/vector.ts';
import type { FlowProblem } from '../physics/flow/problem.ts';
import type { Application, CaseContext } from './context.ts';
import { findAny } from './entries.ts';

const correctorEntries = ['nOuterCorrectors', 'nCorrectors'];
/** Switches that stop the flow from being solved, with the value that does so. */
const frozenFlowSwitches = { frozenFlow: true, solveFlow: false, flow: false };

export function algorithmDictionary(
  fvSolution: Dictionary,
  application: Application,
): Dictionary | undefined {
  return findAny(fvSolution, ...application.algorithms)?.dictionary();
}

/** The entry that keeps the flow as it starts, if there is one. */
export function findFrozenFlowSwitch(
  fvSolution: Dictionary,
  application: Application,
): Entry | undefined {
  const settings = algorithmDictionary(fvSolution, application);
  const keyword = Object.entries(frozenFlowSwitches).find(
    ([name, value]) => settings?.find(name)?.boolean() === value,
  )?.[0];
  return keyword === undefined ? undefined : settings?.find(keyword);
}

/** Notes what Millrace does its own way, and reads what the segregated algorithm honours. */
export function readSolution(
  fvSolution: Dictionary,
  context: CaseContext,
): FlowProblem['relaxation'] {
  const { application, algorithm, report } = context;
  const settings = algorithmDictionary(fvSolution, application);
  const replace = (entry: Entry | undefined, text: string): void => {
    if (entry !== undefined) report.note('replaced', entry, text);
  };
  replace(fvSolution.find('solvers'), 'Millrace uses its own linear solvers.');
  replace(settings?.find('residualControl'), 'The run converges to its own tolerance instead.');
  replace(
    settings && findAny(settings, ...correctorEntries),
    'Each time step is iterated until it converges.',
  );
  if (algorithm === 'coupled') {
    replace(fvSolution.find('relaxationFactors'), 'The coupled algorithm needs none.');
  }
  return readRelaxation(fvSolution, settings?.boolean('consistent', false) ?? false, context);
}

function readRelaxation(
  fvSolution: Dictionary,
  consistent: boolean,
  { algorithm, application, report }: CaseContext,
): FlowProblem['relaxation'] {
  const factors = fvSolution.optionalDictionary('relaxationFactors');
  const factor = (group: string, field: string, fallback: number): number => {
    // Before OpenFOAM 2.1 the factors stood in one flat list.
    const section = factors?.optionalDictionary(group) ?? factors;
    const entry = section && findAny(section, field, 'default');
    const value = entry?.number() ?? fallback;
    const isValid = value > 0 && value <= 1;
    if (algorithm === 'coupled') return isValid ? value : fallback;
    if (entry !== undefined && !isValid) {
      throw entry.error(`A relaxation factor must be above 0 and at most 1, but is ${value}.`);
    }
    if (entry === undefined && fallback < 1) {
      const place = { file: fvSolution.file, path: `relaxationFactors/${group}/${field}` };
      report.note('defaulted', place, `The factor is ${fallback}.`);
    }
    return value;
  };
  return {
    velocity: factor('equations', 'U', consistent ? 0.9 : 0.7),
    pressure: factor('fields', application.pressure?.name ?? 'p', consistent ? 1 : 0.3),
    consistent,
  };
}

export function readPressureReference(
  fvSolution: Dictionary,
  { mesh, geometry }: MeshWithGeometry,
  { application, report }: CaseContext,
): FlowProblem['pressureReference'] {
  const settings = algorithmDictionary(fvSolution, application);
  const value = settings?.number('pRefValue', 0) ?? 0;
  const entry = settings && findAny(settings, 'pRefCell', 'pRefPoint');
  if (entry === undefined) {
    const place = { file: fvSolution.file, path: `${application.algorithms[0]}/pRefCell` };
    report.note('defaulted', place, `No patch fixes p, so it is ${value} in cell 0.`);
    return { cell: 0, value };
  }
  if (entry.keyword === 'pRefPoint') {
    const cell = new CellLocator(mesh, geometry).find(entry.vector());
    if (cell !== undefined) return { cell, value };
    throw entry.error(`The point ${formatVector(entry.vector())} lies outside the mesh.`);
  }
  const cell = entry.integer();
  if (cell >= 0 && cell < mesh.cellCount) return { cell, value };
  throw entry.error(`There is no cell ${cell}: the cells run from 0 to ${mesh.cellCount - 1}.`);
}
