import { describeMeshQuality } from '../../mesh/quality.ts';
import { load } from '../../run/load.ts';
import type { LoadOptions } from '../../run/types.ts';
import { FolderStore } from '../folder/folder-store.ts';
import { formatBytes, formatCase, formatNote, print, table } from '../text.ts';

export async function check(
  folder: string,
  { algorithm, json }: Pick<LoadOptions, 'algorithm'> & { readonly json?: boolean },
): Promise<void> {
  const { report, quality, solved, results } = await load(new FolderStore(folder), { algorithm });
  results.checkDestinations(false);
  if (json) return print([JSON.stringify(report, undefined, 2)]);
  print([
    `Case: ${formatCase(report)}`,
    ...table([
      ['Starts from', solved.controls.startFolder],
      ['Mesh', solved.meshGenerated ? 'made from blockMeshDict' : 'constant/polyMesh'],
      ...describeMeshQuality(quality),
      ['Device memory', `about ${formatBytes(report.deviceBytes)}`],
    ]),
    ...report.notes.map(formatNote),
    'The case can be run.',
  ]);
}
