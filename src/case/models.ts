import type { CaseFiles } from '../foam/case-files.ts';
import type { Dictionary } from '../foam/dictionary.ts';
import { InputError } from '../foam/errors.ts';
import { fileExists } from '../foam/read-bytes.ts';
import { readDictionary } from '../foam/read-dictionary.ts';
import type { Application, Feature } from './applications.ts';
import { findAny } from './entries.ts';
import type { Report } from './report.ts';
import { units } from './units.ts';

export interface ModelContext {
  readonly files: CaseFiles;
  readonly application: Application;
  readonly report: Report;
}

/** The names that one file has had. The first that exists is read. */
export const fluidFiles = ['constant/transportProperties', 'constant/physicalProperties'];
export const stressFiles = [
  'constant/turbulenceProperties',
  'constant/momentumTransport',
  'constant/RASProperties',
];

async function existing(files: CaseFiles, paths: readonly string[]): Promise<string[]> {
  const exists = await Promise.all(paths.map((path) => fileExists(files, path)));
  return paths.filter((_, index) => exists[index]);
}

/** Those of `paths` that exist and that the application acts on. The others get a note. */
export async function readFeatureFiles(
  { files, application, report }: ModelContext,
  feature: Feature,
  paths: readonly string[],
): Promise<Dictionary[]> {
  const dictionaries: Dictionary[] = [];
  for (const file of await existing(files, paths)) {
    if (application.features.includes(feature)) {
      const dictionary = await report.attemptAsync(() => readDictionary(files, file));
      if (dictionary !== undefined) dictionaries.push(dictionary);
    } else {
      report.note('ignored', { file }, `${application.names[0]} does not read this file.`);
    }
  }
  return dictionaries;
}

/** The kinematic viscosity of a Newtonian fluid. */
export async function readViscosity(context: ModelContext): Promise<number> {
  const [file = fluidFiles[0], otherFile] = await existing(context.files, fluidFiles);
  const viscosity = viscosityOf(await readDictionary(context.files, file), context);
  if (otherFile === undefined) return viscosity;
  const other = await readDictionary(context.files, otherFile);
  if (viscosityOf(other, context) === viscosity) return viscosity;
  throw other.error(`This differs from nu in ${file}. Delete one of the two files.`, 'nu');
}

function viscosityOf(fluid: Dictionary, { application, report }: ModelContext): number {
  const model = findAny(fluid, 'transportModel', 'viscosityModel');
  if (application.features.includes('models')) {
    model?.choice(['Newtonian', 'constant'], 'viscosity model');
  } else if (model !== undefined && !['Newtonian', 'constant'].includes(model.word())) {
    report.note('ignored', model, `${application.names[0]} always takes the constant nu.`);
  }
  const viscosity = fluid.dimensioned('nu', units.kinematicViscosity);
  if (viscosity > 0) return viscosity;
  throw fluid.error(`The viscosity must be above 0, but is ${viscosity}.`, 'nu');
}

/** Refuses turbulence, rotating zones and a moving mesh. */
export async function checkModels(context: ModelContext): Promise<void> {
  const { files, application, report } = context;
  if (application.features.includes('models') && (await existing(files, stressFiles)).length < 1) {
    const text = 'The file is missing. For laminar flow it needs only "simulationType laminar;".';
    report.refuse({ file: stressFiles[0], text });
  }
  for (const stress of await readFeatureFiles(context, 'models', stressFiles)) {
    report.attempt(() => checkLaminar(stress));
  }
  const rotating = ['constant/MRFProperties', 'constant/MRFZones'];
  for (const zones of await readFeatureFiles(context, 'rotatingZones', rotating)) {
    report.attempt(() => checkNoRotatingZone(zones));
  }
  for (const motion of await readFeatureFiles(context, 'meshMotion', [
    'constant/dynamicMeshDict',
  ])) {
    report.attempt(() => checkStillMesh(motion));
  }
}

function checkLaminar(stress: Dictionary): void {
  if (stress.file === 'constant/RASProperties') return checkModelIsLaminar(stress);
  const type = stress.get('simulationType');
  // Before OpenFOAM 3, this word passed the choice on to RASProperties.
  if (type.word() === 'RASModel') return;
  if (type.word() === 'RAS' || type.word() === 'LES') {
    return checkModelIsLaminar(stress.dictionary(type.word()));
  }
  type.choice(['laminar'], 'simulationType');
  const laminar = stress.optionalDictionary('laminar');
  if (laminar === undefined) return;
  findAny(laminar, 'model', 'laminarModel')?.choice(['Stokes'], 'laminar stress model');
}

function checkModelIsLaminar(turbulence: Dictionary): void {
  const model = findAny(turbulence, 'model', 'RASModel', 'LESModel') ?? turbulence.get('model');
  if (model.word() === 'laminar') return;
  throw model.error(
    `The turbulence model "${model.word()}" is not supported. Supported: simulationType laminar.`,
  );
}

function checkNoRotatingZone(zones: Dictionary): void {
  const text =
    'Rotating frames (MRF) are not supported. Supported: a turning wall, as rotatingWallVelocity.';
  const active = zones.entries.filter(
    (zone) => zone.isDictionary && zone.dictionary().boolean('active', true),
  );
  if (active.length > 0) throw new InputError(...active.map((zone) => zone.refusal(text)));
}

function checkStillMesh(motion: Dictionary): void {
  motion.find('dynamicFvMesh')?.choice(['staticFvMesh'], 'moving mesh');
  for (const keyword of ['mover', 'topoChanger']) {
    motion.optionalDictionary(keyword)?.get('type').choice(['none'], 'moving mesh');
  }
}
