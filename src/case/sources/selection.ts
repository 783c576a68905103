import type { CaseFiles } from '../../foam/case-files.ts';
import type { Dictionary, Entry } from '../../foam/dictionary.ts';
import { matchesPattern } from '../../foam/patterns.ts';
import { readCellSet } from '../../foam/read-poly-mesh.ts';
import { didYouMean } from '../../foam/suggest.ts';
import { CellLocator } from '../../mesh/locate.ts';
import { formatVector } from '../../mesh/vector.ts';
import { findAny, getAny } from '../entries.ts';
import type { Domain } from '../fields.ts';

export const selectionModes = ['all', 'cellZone', 'cellSet', 'points'] as const;
export const selectionEntries = ['selectionMode', 'select', 'cellZones', ...selectionModes];

const howToMake = 'Name a block of blockMeshDict so, or make it with topoSet.';

/** The cells that a source acts on, in rising order; undefined for the whole mesh. */
export async function selectCells(
  settings: Dictionary,
  domain: Domain,
  files: CaseFiles,
): Promise<Int32Array | undefined> {
  const stated = findAny(settings, 'selectionMode', 'select');
  const implied = selectionModes.find((mode) => settings.has(mode));
  const mode = stated?.choice(selectionModes, 'selection') ?? implied;
  if (mode === undefined) throw settings.error('The entry "selectionMode" is missing.');
  if (mode === 'all') return undefined;

  const entry = mode === 'cellZone' ? getAny(settings, mode, 'cellZones') : settings.get(mode);
  if (mode === 'cellZone' && entry.text() === 'all' && !domain.mesh.cellZones.has('all')) return;
  const lists =
    mode === 'cellSet'
      ? [await cellsOfSet(entry, domain, files)]
      : (mode === 'cellZone' ? cellsOfZones : cellsAtPoints)(entry, domain);
  const isChosen = new Uint8Array(domain.mesh.cellCount);
  for (const cells of lists) for (const cell of cells) isChosen[cell] = 1;
  const cells = new Int32Array(isChosen.length).map((_, cell) => cell);
  if (isChosen.includes(1)) return cells.filter((cell) => isChosen[cell]);
  throw entry.error('This selects no cells.');
}

function cellsOfZones(entry: Entry, { mesh }: Domain): Iterable<number>[] {
  const names = [...mesh.cellZones.keys()];
  return entry.words().flatMap((pattern) => {
    const zones = [...mesh.cellZones].filter(([name]) => matchesPattern(pattern, name));
    if (zones.length > 0) return zones.map(([, cells]) => cells);
    const hint = didYouMean(pattern, names) || ` ${howToMake}`;
    throw entry.error(`The mesh has no cell zone "${pattern}".${hint}`);
  });
}

async function cellsOfSet(entry: Entry, { mesh }: Domain, files: CaseFiles): Promise<Int32Array> {
  const cells = await readCellSet(files, entry.word(), mesh.cellCount);
  if (cells !== undefined) return cells;
  throw entry.error(`constant/polyMesh/sets has no "${entry.word()}". Make it with topoSet.`);
}

function cellsAtPoints(entry: Entry, { mesh, geometry }: Domain): Iterable<number>[] {
  const locator = new CellLocator(mesh, geometry);
  return entry.listOf((items) => {
    const point = items.vector();
    const cell = locator.find(point);
    if (cell !== undefined) return [cell];
    throw items.error(`The point ${formatVector(point)} lies outside the mesh.`);
  });
}
