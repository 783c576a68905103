import type { CaseFiles } from '../foam/case-files.ts';
import { fileExists } from '../foam/read-bytes.ts';
import { readDictionary } from '../foam/read-dictionary.ts';
import { checkMesh } from '../mesh/check.ts';
import { computeGeometry } from '../mesh/geometry.ts';
import type { MeshWithGeometry } from '../mesh/geometry.ts';
import type { FlowProblem, FlowState } from '../physics/flow/problem.ts';
import { readApplication } from './applications.ts';
import type { Case, ReadOptions, TimeControls } from './case.ts';
import type { CaseContext } from './context.ts';
import { FieldReader } from './field-reader.ts';
import { readFlowFields, readGivenFlux } from './flow-fields.ts';
import type { FlowInput } from './flow-fields.ts';
import { loadCaseMesh } from './load-mesh.ts';
import { motionFile } from './motion/read-motion.ts';
import { readMultigrid } from './multigrid.ts';
import type { Physics, PhysicsContext } from './physics.ts';
import { present, CaseReport } from './report.ts';
import { readMemory } from './restart.ts';
import { InputError } from '../foam/errors.ts';
import { readSettings } from './settings.ts';
import { findFrozenFlowSwitch, readPressureReference } from './solution.ts';
import { readSources } from './sources/read-sources.ts';
import { WatchedFiles } from './watched-files.ts';

/**
 * Reads and checks a case. It reads on past a fault wherever it can, and then throws one
 * `InputError` with every refusal.
 */
export async function readCase(caseFiles: CaseFiles, options: ReadOptions = {}): Promise<Case> {
  const files = new WatchedFiles(caseFiles, options);
  const report = new CaseReport();

  await files.begin('settings');
  const controlDict = await readDictionary(files, 'system/controlDict');
  // Another application's files mean other things, so there is no sense in reading on.
  const { name, row: application } = readApplication(controlDict);
  const base = { files, application, algorithm: options.algorithm ?? 'coupled', report };
  const settings = await readSettings(controlDict, base);
  const { start, controls, schemes, relaxation, functions, steady, fvSolution } = settings;
  const multigrid = fvSolution && report.attempt(() => readMultigrid(fvSolution, report));

  const startTime = start?.time ?? 0;
  const domain = await report.attemptAsync(() => readDomain(startTime, options, base));

  await files.begin('fields');
  const span = { start: startTime, end: controls?.endTime ?? startTime, steady };
  const fields = new FieldReader(start?.name ?? '0', domain, { ...base, span });
  const flow = start && (await readFlowFields(fields, domain, { ...base, span }));
  const physics: Physics = { models: [], viscosity: 0, constants: new Map() };
  const context = {
    ...base,
    span,
    settings,
    domain,
    flow,
    fields,
    physics,
    equations: options.equations,
  };
  for (const read of application.physics) await report.attemptAsync(() => read(context));
  const { models, viscosity, solid } = physics;
  const sources = await readSources({ ...context, viscosity, scalars: fields.takesSources });
  const given = await report.attemptAsync(() => readGivenFlow(context));

  await files.begin('checks');
  const pressureReference = report.attempt(() => readReference(context));
  const initial =
    flow && controls && (await report.attemptAsync(() => readInitial(flow, controls, context)));
  const firstFlux = initial && !given?.frozen ? await readFirstFlux(initial, context) : undefined;
  const hasSettings = controls && schemes && relaxation;
  if (report.isRefused || !hasSettings || !domain || !flow || !initial || !pressureReference) {
    throw report.error();
  }

  const { mesh, geometry, meshGenerated } = domain;
  const { patchEntries } = fields;
  const written = {
    velocity: 'U' in patchEntries ? undefined : null,
    pressure: application.flow ? null : application.pressure,
  };
  const problem = {
    ...{ mesh, geometry, schemes, relaxation, multigrid, initial, boundaries: flow.boundaries },
    ...{ viscosity, models, solid, pressureReference, written, firstFlux, ...sources, ...given },
  };
  const { notes } = report;
  return { application: name, problem, controls, functions, notes, meshGenerated, patchEntries };
}

async function readDomain(
  startTime: number,
  { resolution }: ReadOptions,
  { files, application }: CaseContext & { files: WatchedFiles },
): Promise<MeshWithGeometry & { meshGenerated: boolean }> {
  await files.begin('mesh');
  const moves =
    application.features.includes('meshMotion') && (await fileExists(files, motionFile));
  const { mesh, generated, source } = await loadCaseMesh(files, { resolution, startTime, moves });
  await files.begin('geometry');
  const geometry = computeGeometry(mesh);
  checkMesh(mesh, geometry, source);
  return { mesh, geometry, meshGenerated: generated };
}

async function readGivenFlow(
  context: PhysicsContext,
): Promise<Pick<FlowProblem, 'frozen' | 'givenFlux'>> {
  const { application, settings, fields, domain, physics, report } = context;
  const frozenFlow = settings.fvSolution && findFrozenFlowSwitch(settings.fvSolution, application);
  if (!frozenFlow && !application.flow) return {};
  if (frozenFlow && physics.models.some((model) => model.compressible || model.movesMesh)) {
    throw frozenFlow.error('A frozen flow is not supported for a gas, or on a moving mesh.');
  }
  if (frozenFlow && Object.keys(fields.others).length === 0 && !report.isRefused) {
    throw frozenFlow.error('A frozen flow is not supported here: the flow is all that is solved.');
  }
  const hasFlow = application.flow !== 'none';
  return {
    frozen: true,
    givenFlux: hasFlow ? await readGivenFlux(fields, present(domain), context) : undefined,
  };
}

/** A flux that cannot be read is done without, as it only spares the first step a jolt. */
async function readFirstFlux(
  { memory }: FlowState,
  context: PhysicsContext,
): Promise<Float64Array | undefined> {
  const { span, fields, domain, physics, report } = context;
  const moves = physics.models.some((model) => model.movesMesh);
  if (span.steady || moves || !domain || 'fluxDefect' in memory) return undefined;
  try {
    return await readGivenFlux(fields, domain, context);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const text = `The flux is taken from U, as this cannot be read: ${error.message}`;
    report.note('ignored', { file: await fields.path('phi') }, text);
    return undefined;
  }
}

/** As in OpenFOAM, the entries are not looked at where a boundary sets the level of pressure. */
function readReference(context: PhysicsContext): FlowProblem['pressureReference'] {
  const { settings, domain, flow } = context;
  if (!present(flow).needsReference) return { cell: 0, value: 0 };
  return readPressureReference(present(settings.fvSolution), present(domain), context);
}

async function readInitial(
  { velocity, pressure }: FlowInput,
  { startFolder, startTime, startIndex }: TimeControls,
  { files, report, fields: { others }, physics: { points } }: PhysicsContext,
): Promise<FlowState> {
  const file = 'system/setFieldsDict';
  const isUniform = [velocity, pressure, ...Object.values(others)].every((values) =>
    values.every((value, index) => value === values[index % (values.length / pressure.length)]),
  );
  if (startIndex === 0 && isUniform && (await fileExists(files, file))) {
    report.note(
      'ignored',
      { file },
      'The fields start uniform. To apply this, run "millrace set-fields".',
    );
  }
  const state = { time: startTime, velocity, pressure, others, points };
  return { ...state, memory: await readMemory(files, startFolder, state, report) };
}
