import type { CaseFiles } from '../foam/case-files.ts';
import { fileExists } from '../foam/read-bytes.ts';
import { readDictionary } from '../foam/read-dictionary.ts';
import { checkMesh } from '../mesh/check.ts';
import { computeGeometry } from '../mesh/geometry.ts';
import type { FlowProblem, FlowState } from '../physics/flow/problem.ts';
import { readApplication } from './applications.ts';
import type { Case, ReadOptions, RunControls } from './case.ts';
import { readFlowFields } from './fields.ts';
import type { Domain, FlowInput } from './fields.ts';
import { loadCaseMesh } from './load-mesh.ts';
import { Report } from './report.ts';
import { readMemory } from './restart.ts';
import { readSettings } from './settings.ts';
import type { CaseContext, Settings } from './settings.ts';
import { readPressureReference } from './solution.ts';
import { readSources } from './sources/read-sources.ts';
import { WatchedFiles } from './watched-files.ts';

/**
 * Reads and checks a case. It reads on past a fault wherever it can, and then throws one
 * `InputError` with every refusal.
 */
export async function readCase(caseFiles: CaseFiles, options: ReadOptions = {}): Promise<Case> {
  const files = new WatchedFiles(caseFiles, options);
  const report = new Report();

  await files.begin('settings');
  const controlDict = await readDictionary(files, 'system/controlDict');
  // Another application's files mean other things, so there is no sense in reading on.
  const { name, row: application } = readApplication(controlDict);
  const context = { files, application, algorithm: options.algorithm ?? 'coupled', report };
  const settings = await readSettings(controlDict, context);
  const { start, controls, schemes, viscosity, relaxation, functions, steady } = settings;

  const startTime = start?.time ?? 0;
  const domain = await report.attemptAsync(() => readDomain(files, startTime, options));

  await files.begin('fields');
  const span = { start: startTime, end: controls?.endTime ?? startTime, steady };
  const flow = start && (await readFlowFields(start.name, domain, { ...context, span }));
  const sources = await readSources({ ...context, span, domain, viscosity: viscosity ?? 0 });

  await files.begin('checks');
  const pressureReference = domain && flow && readReference(settings, domain, flow, context);
  const initial =
    flow && controls && (await report.attemptAsync(() => readInitial(flow, controls, context)));
  const hasSettings = controls && schemes && viscosity && relaxation;
  if (report.isRefused || !hasSettings || !domain || !flow || !initial || !pressureReference) {
    throw report.error();
  }

  const { mesh, geometry, meshGenerated } = domain;
  const { boundaries, patchEntries } = flow;
  const physics = { viscosity, initial, boundaries, pressureReference, ...sources };
  const problem = { mesh, geometry, schemes, relaxation, ...physics };
  const { notes } = report;
  return { application: name, problem, controls, functions, notes, meshGenerated, patchEntries };
}

async function readDomain(
  files: WatchedFiles,
  startTime: number,
  { resolution }: ReadOptions,
): Promise<Domain & { meshGenerated: boolean }> {
  await files.begin('mesh');
  const { mesh, generated, source } = await loadCaseMesh(files, { resolution, startTime });
  await files.begin('geometry');
  const geometry = computeGeometry(mesh);
  checkMesh(mesh, geometry, source);
  return { mesh, geometry, meshGenerated: generated };
}

/** As in OpenFOAM, the entries are not looked at where a boundary sets the level of pressure. */
function readReference(
  { fvSolution }: Settings,
  domain: Domain,
  flow: FlowInput,
  context: CaseContext,
): FlowProblem['pressureReference'] | undefined {
  if (!flow.needsReference) return { cell: 0, value: 0 };
  return (
    fvSolution && context.report.attempt(() => readPressureReference(fvSolution, domain, context))
  );
}

async function readInitial(
  { velocity, pressure }: FlowInput,
  { startFolder, startTime, startIndex }: RunControls,
  { files, report }: CaseContext,
): Promise<FlowState> {
  const file = 'system/setFieldsDict';
  const isUniform = velocity.every((value, index) => value === velocity[index % 3]);
  if (startIndex === 0 && isUniform && (await fileExists(files, file))) {
    report.note('ignored', { file }, 'U starts uniform. To apply this, run "millrace set-fields".');
  }
  const state = { time: startTime, velocity, pressure };
  return { ...state, memory: await readMemory(files, startFolder, state, report) };
}
