import { didYouMean } from '../../expr/suggest.ts';
import type { Dictionary, Entry } from '../../foam/dictionary.ts';
import { matchesPattern } from '../../foam/patterns.ts';
import { readCellSet } from '../../foam/read-poly-mesh.ts';
import type { MeshWithGeometry } from '../../mesh/geometry.ts';
import { CellLocator } from '../../mesh/locate.ts';
import { formatVector } from '../../mesh/vector.ts';
import { findAny, getAny } from '../entries.ts';
import type { FunctionContext } from '../timed.ts';
import { topoSetCells, topoSetFile } from './topo-set.ts';

export const selectionModes = ['all', 'cellZone', 'cellSet', 'points'] as const;
export const selectionEntries = ['selectionMode', 'select', 'cellZones', ...selectionModes];

/** The cells that a source acts on, in rising order; undefined for the whole mesh. */
export async function selectCells(
  settings: Dictionary,
  domain: MeshWithGeometry,
  context: FunctionContext,
): Promise<Int32Array | undefined> {
  const stated = findAny(settings, 'selectionMode', 'select');
  const implied = selectionModes.find((mode) => settings.has(mode));
  const mode = stated?.choice(selectionModes, 'selection') ?? implied;
  if (mode === undefined) throw settings.error('The entry "selectionMode" is missing.');
  if (mode === 'all') return undefined;

  const entry = getAny(settings, mode, `${mode}s`);
  if (mode === 'cellZone' && entry.text() === 'all' && !domain.mesh.cellZones.has('all')) return;
  const isChosen = new Uint8Array(domain.mesh.cellCount);
  const choose = (cells: Iterable<number>): void => {
    for (const cell of cells) isChosen[cell] = 1;
  };
  if (mode === 'points') {
    choose(cellsAtPoints(entry, domain));
  } else {
    for (const name of entry.words()) {
      (await namedCells({ mode, name, entry }, domain, context)).forEach(choose);
    }
  }
  if (!isChosen.includes(1)) throw entry.error('This selects no cells.');
  return new Int32Array(isChosen.length).map((_, cell) => cell).filter((cell) => isChosen[cell]);
}

export async function namedCells(
  { mode, name, entry }: { mode: 'cellZone' | 'cellSet'; name: string; entry: Entry },
  domain: MeshWithGeometry,
  { files, report }: FunctionContext,
): Promise<Int32Array[]> {
  const { cellZones, cellCount } = domain.mesh;
  const stored =
    mode === 'cellSet'
      ? [await readCellSet(files, name, cellCount)].filter((cells) => cells !== undefined)
      : [...cellZones].filter(([zone]) => matchesPattern(name, zone)).map(([, cells]) => cells);
  if (stored.length > 0) return stored;

  const made = await topoSetCells(files, domain, mode, name);
  if (made === undefined) {
    const hint = didYouMean(name, cellZones.keys()) || ` Define it in ${topoSetFile}.`;
    throw entry.error(`The mesh has no ${mode} "${name}".${hint}`);
  }
  const text = `The mesh has no ${mode} "${name}", so ${topoSetFile} selects its ${made.length} cells.`;
  report.note('defaulted', entry, text);
  return [made];
}

function cellsAtPoints(entry: Entry, { mesh, geometry }: MeshWithGeometry): number[] {
  const locator = new CellLocator(mesh, geometry);
  return entry.listOf((items) => {
    const point = items.vector();
    const cell = locator.find(point);
    if (cell !== undefined) return cell;
    throw items.error(`The point ${formatVector(point)} lies outside the mesh.`);
  });
}
