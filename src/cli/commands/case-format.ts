import { readWriteFormat } from '../../case/controls.ts';
import type { CaseFiles } from '../../foam/case-files.ts';
import { readOptionalDictionary } from '../../foam/read-dictionary.ts';
import { DEFAULT_FORMAT, type WriteFormat } from '../../foam/write-format.ts';
import { writeFormat } from '../../run/time-folder.ts';

/** The format that `controlDict` asks for. The rest of the case need not be ready to run. */
export async function caseFormat(files: CaseFiles): Promise<WriteFormat> {
  const controlDict = await readOptionalDictionary(files, 'system/controlDict');
  return controlDict ? writeFormat(readWriteFormat(controlDict)) : DEFAULT_FORMAT;
}
