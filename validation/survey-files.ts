// Parses every dictionary and field of the tutorials, and asks OpenFOAM about those that are refused.
import { readdirSync, statSync } from 'node:fs';
import { join, relative } from 'node:path';
import { FolderStore } from '../src/cli/folder/folder-store.ts';
import { InputError } from '../src/foam/errors.ts';
import { decodeText, readBytes } from '../src/foam/read-bytes.ts';
import { readDictionary } from '../src/foam/read-dictionary.ts';
import { runTool } from './support/tools.ts';

export interface Finding {
  readonly path: string;
  readonly text: string;
}

export interface FileSurvey {
  /** Files whose header has the class of a dictionary or of a field. */
  found: number;
  parsed: number;
  /** Files with C++ in them, which OpenFOAM would have to compile. */
  withCode: number;
  /** Such as templates, and files whose includes a script makes. */
  refusedByBoth: number;
  /** Those that OpenFOAM's `foamDictionary -expand` accepts and Millrace does not. */
  missed: Finding[];
}

const surveyedClass = /FoamFile\s*\{[^}]*\bclass\s+(dictionary|(vol|surface|point|area)\w+Field)\b/;
const headerBytes = 4000;

export function filesUnder(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => statSync(join(folder, path), { throwIfNoEntry: false })?.isFile())
    .sort();
}

/** The folder above `system`, `constant` or a time, on which `$FOAM_CASE` and includes rest. */
function caseOf(path: string): string {
  const names = path.split('/');
  const index = names.findIndex((name) =>
    /^(system|constant|chemkin|\d[\d.]*(\.?orig)?)$/.test(name),
  );
  return names.slice(0, index < 0 ? -1 : index).join('/');
}

function openFoamParses(folder: string, path: string): boolean {
  try {
    runTool(folder, 'foamDictionary', '-expand', path);
    return true;
  } catch {
    return false;
  }
}

export async function surveyFiles(root: string): Promise<FileSurvey> {
  const survey: FileSurvey = { found: 0, parsed: 0, withCode: 0, refusedByBoth: 0, missed: [] };
  for (const path of filesUnder(root)) {
    const folder = join(root, caseOf(path));
    const files = new FolderStore(folder);
    const file = relative(folder, join(root, path)).replace(/\.gz$/, '');
    const header = (await readBytes(files, file))?.subarray(0, headerBytes);
    if (header === undefined || !surveyedClass.test(decodeText(header))) continue;
    survey.found++;
    try {
      await readDictionary(files, file);
      survey.parsed++;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (error.message.includes('C++')) survey.withCode++;
      else if (openFoamParses(folder, file)) survey.missed.push({ path, text: error.message });
      else survey.refusedByBoth++;
    }
  }
  return survey;
}
