import type { CaseFiles } from '../foam/case-files.ts';
import type { Dictionary } from '../foam/dictionary.ts';
import { InputError } from '../foam/errors.ts';
import { fileExists } from '../foam/read-bytes.ts';
import type { CaseContext } from './context.ts';
import type { CaseReport } from './report.ts';
import { units } from './units.ts';

export interface TimeFolder {
  readonly name: string;
  readonly time: number;
}

export const startChoices = ['startTime', 'firstTime', 'latestTime'] as const;

const numeral = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
/** Where a case keeps its first fields out of reach of the tools that overwrite `0`. */
const templateFolders = ['0.orig', '0.org'];

/** The folders named by a number, earliest first. A partly written one has some other name. */
export async function listTimes(files: CaseFiles, parent = ''): Promise<TimeFolder[]> {
  return (await files.list(parent))
    .filter(({ name, isFolder }) => isFolder && numeral.test(name))
    .map(({ name }) => ({ name, time: Number(name) }))
    .filter(({ time }) => Number.isFinite(time))
    .sort((a, b) => a.time - b.time);
}

/** openfoam.org keeps a template beside the field, as `U.orig`. */
export async function fieldPath(files: CaseFiles, folder: string, field: string): Promise<string> {
  const path = `${folder}/${field}`;
  const isTemplate = !(await fileExists(files, path)) && (await fileExists(files, `${path}.orig`));
  return isTemplate ? `${path}.orig` : path;
}

/** Leaves out folders with neither velocity nor pressure, such as function objects write. */
async function startingPoints({ files, application }: CaseContext): Promise<TimeFolder[]> {
  const wanted = application.flow ? /./ : /^(U|p|p_rgh)(\.orig)?(\.gz)?$/;
  const found: TimeFolder[] = [];
  const templates = templateFolders.map((name) => ({ name, time: 0 }));
  for (const folder of [...(await listTimes(files)), ...templates]) {
    if (templates.includes(folder) && found.some(({ time }) => time === 0)) continue;
    if ((await files.list(folder.name)).some(({ name }) => wanted.test(name))) found.push(folder);
  }
  return found.sort((a, b) => a.time - b.time);
}

export async function findStart(
  controlDict: Dictionary,
  context: CaseContext,
): Promise<TimeFolder> {
  const { files, report, application } = context;
  const choice = controlDict.choice('startFrom', startChoices, 'latestTime');
  const folders = await startingPoints(context);
  if (folders.length === 0) {
    const text = 'The file is missing. A case needs its first fields in 0 or in 0.orig.';
    throw new InputError({ file: application.flow ? '0/T' : '0/U', text });
  }
  if (choice === 'firstTime') return folders[0];
  if (choice === 'latestTime') {
    const latest = folders[folders.length - 1];
    await noteDecomposedTimes(files, latest, report);
    return latest;
  }
  const wanted = controlDict.dimensioned('startTime', units.time);
  const folder = folders.find(({ time }) => Math.abs(time - wanted) <= 1e-12 * Math.abs(wanted));
  if (folder !== undefined) return folder;
  const latest = folders.slice(-5).map(({ name }) => name);
  const text = `No folder holds the fields at time ${wanted}. The latest: ${latest.join(', ')}.`;
  throw controlDict.error(text, 'startTime');
}

async function noteDecomposedTimes(
  files: CaseFiles,
  start: TimeFolder,
  report: CaseReport,
): Promise<void> {
  const later = (await listTimes(files, 'processor0')).findLast(({ time }) => time > start.time);
  if (later === undefined) return;
  const text = `The run starts from ${start.name}. To go on from here, run reconstructPar first.`;
  report.note('ignored', { file: `processor0/${later.name}` }, text);
}
