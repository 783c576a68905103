import type { CaseFiles } from '../foam/case-files.ts';
import { Dictionary } from '../foam/dictionary.ts';
import { readDictionary, readOptionalDictionary } from '../foam/read-dictionary.ts';
import type { RawEntry } from '../foam/tokens.ts';
import type { FlowProblem, FlowSchemes } from '../physics/flow/problem.ts';
import type { TimeControls } from './case.ts';
import type { CaseContext } from './context.ts';
import { readControls } from './controls.ts';
import { readStoredTime } from './restart.ts';
import { readTimeScheme, Schemes } from './schemes.ts';
import { algorithmDictionary, readSolution } from './solution.ts';
import { findStart } from './start.ts';
import type { TimeFolder } from './start.ts';

/** All that needs no mesh. What is absent, but for `functions`, has been refused. */
export interface Settings {
  readonly steady: boolean;
  readonly start?: TimeFolder;
  readonly controls?: TimeControls;
  readonly functions?: Dictionary;
  readonly schemes?: FlowSchemes;
  readonly fvSchemes?: Schemes;
  readonly controlDict: Dictionary;
  readonly fvSolution?: Dictionary;
  readonly relaxation?: FlowProblem['relaxation'];
}

export async function readSettings(
  controlDict: Dictionary,
  context: CaseContext,
): Promise<Settings> {
  const { files, application, report } = context;
  const read = (path: string): Promise<Dictionary | undefined> =>
    report.attemptAsync(() => readDictionary(files, path));

  const fvSchemes = await read('system/fvSchemes');
  const time = fvSchemes && report.attempt(() => readTimeScheme(fvSchemes, application, report));
  const terms = fvSchemes && new Schemes(fvSchemes, report);
  const space = terms && report.attempt(() => terms.flow(application));
  const steady = time === undefined;

  const start = await report.attemptAsync(() => findStart(controlDict, context));
  const stored = start && (await report.attemptAsync(() => readStoredTime(files, start, report)));
  const clock = stored ?? { time: start?.time ?? 0, index: 0 };
  const startFolder = start?.name ?? '0';
  const controls = readControls(controlDict, { application, steady, startFolder, clock, report });
  const functions = await report.attemptAsync(() => readFunctions(controlDict, files));

  const fvSolution = await read('system/fvSolution');
  const relaxation = fvSolution && report.attempt(() => readSolution(fvSolution, context));
  const schemes = space && { ...space, time };
  return {
    steady,
    start,
    controls,
    functions,
    schemes,
    fvSchemes: terms,
    controlDict,
    fvSolution,
    relaxation,
  };
}

async function readFunctions(
  controlDict: Dictionary,
  files: CaseFiles,
): Promise<Dictionary | undefined> {
  const entry = controlDict.find('functions');
  if (entry === undefined) return readOptionalDictionary(files, 'system/functions');
  if (entry.isDictionary) return entry.dictionary();
  // Older cases have a list of named dictionaries.
  const listed = entry.listOf((items): RawEntry => {
    const keyword = items.word();
    return { ...items.place, keyword, isPattern: false, tokens: [items.next()] };
  });
  return new Dictionary(listed, entry, entry.path, controlDict);
}

/** A switch of Millrace's own, which puts a field into the flow's block or keeps it out. */
export function isCoupled(
  { settings: { fvSolution }, application }: CaseContext & { readonly settings: Settings },
  keyword: string,
  fallback: boolean,
): boolean {
  return (
    (fvSolution && algorithmDictionary(fvSolution, application))?.boolean(keyword, fallback) ??
    fallback
  );
}
