import type { CaseFiles } from '../foam/case-files.ts';
import type { Dictionary } from '../foam/dictionary.ts';
import { fileExists } from '../foam/read-bytes.ts';
import { readDictionary } from '../foam/read-dictionary.ts';
import type { CaseContext, Feature } from './context.ts';

/** The names that one file has had. The first that exists is read. */
export const fluidFiles = ['constant/transportProperties', 'constant/physicalProperties'];
export const stressFiles = [
  'constant/turbulenceProperties',
  'constant/momentumTransport',
  'constant/RASProperties',
];

export async function existing(files: CaseFiles, paths: readonly string[]): Promise<string[]> {
  const exists = await Promise.all(paths.map((path) => fileExists(files, path)));
  return paths.filter((_, index) => exists[index]);
}

/** Those of `paths` that exist and that the application acts on. The others get a note. */
export async function readFeatureFiles(
  { files, application, report }: CaseContext,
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

export async function readFluidFile({ files }: CaseContext): Promise<Dictionary> {
  const [file = fluidFiles[0]] = await existing(files, fluidFiles);
  return readDictionary(files, file);
}
