import { didYouMean, unknownName } from '../expr/suggest.ts';
import type { CaseFiles } from '../foam/case-files.ts';
import type { Entry } from '../foam/dictionary.ts';
import { Dictionary } from '../foam/dictionary.ts';
import { InputError } from '../foam/errors.ts';
import { COMPONENTS, fieldClass, type FieldType } from '../foam/field.ts';
import { matchesPattern } from '../foam/patterns.ts';
import type { PolyMesh } from '../foam/poly-mesh.ts';
import { readCellSet } from '../foam/read-poly-mesh.ts';
import type { TokenReader } from '../foam/token-reader.ts';
import type { Geometry } from './geometry.ts';
import { shapeTypes } from './shapes.ts';
import { vectorAt } from './vector.ts';

export interface Assignment {
  readonly field: string;
  readonly value: readonly number[];
  error(text: string): InputError;
}

/** Values for some cells, or for some boundary faces. */
export interface Region {
  readonly name: string;
  readonly target: 'cells' | 'faces';
  select(context: SelectionContext): Promise<Int32Array | number[]>;
  readonly assignments: readonly Assignment[];
}

export interface SelectionContext {
  readonly files: CaseFiles;
  readonly mesh: PolyMesh;
  readonly geometry: Geometry;
}

type Selector = Region['select'];

const typeOfValueName = new Map(
  (Object.keys(COMPONENTS) as FieldType[]).map((type) => [`${fieldClass('vol', type)}Value`, type]),
);

/** The defaults and then each region, in the list form or in the newer form with `zones`. */
export function readRegions(dictionary: Dictionary): Region[] {
  const extrapolate = dictionary.find('extrapolatePatches');
  if (extrapolate)
    throw extrapolate.error('This is not supported. Set the faces in a zone instead.');
  const defaults = dictionary.find('defaultFieldValues') ?? dictionary.find('defaultValues');
  const listed = dictionary.find('regions')?.listOf(readListedRegion);
  const zones = dictionary.optionalDictionary('zones')?.entries.map(readZone);
  if (listed === undefined && zones === undefined) {
    const isMisspelt = dictionary.entries.some((entry) => /^(region|zone)/i.test(entry.keyword));
    if (defaults === undefined || isMisspelt) dictionary.get('regions');
  }
  const everywhere: Region = {
    name: 'default',
    target: 'cells',
    select: async ({ mesh }) => new Int32Array(mesh.cellCount).map((_, cell) => cell),
    assignments: defaults ? readAssignments(defaults) : [],
  };
  return [...(defaults ? [everywhere] : []), ...(listed ?? []), ...(zones ?? [])];
}

function readAssignments(entry: Entry): Assignment[] {
  if (entry.isDictionary) {
    return entry.dictionary().entries.map((item) => ({
      field: item.keyword,
      value: item.read((reader) =>
        reader.peek()?.kind === 'list' ? reader.numbers() : [reader.number()],
      ),
      error: (text) => item.error(text),
    }));
  }
  return entry.listOf((reader) => {
    const type = typeOfValueName.get(reader.choice([...typeOfValueName.keys()], 'kind of value'));
    const field = reader.word();
    const { file, line } = reader.place;
    const isScalar = type === undefined || type === 'scalar';
    const value = isScalar ? [reader.number()] : reader.tuple(COMPONENTS[type]);
    return {
      field,
      value,
      error: (text) => new InputError({ file, line, entry: entry.path, text }),
    };
  });
}

const listedShapes = Object.keys(shapeTypes).filter((shape) => shape !== 'annulus');
const listedSources = [
  ...listedShapes.flatMap((shape) => [`${shape}ToCell`, `${shape}ToFace`]),
  'zoneToCell',
  'cellToCell',
];

function readListedRegion(reader: TokenReader): Region {
  const name = reader.choice(listedSources, 'region');
  const region = Dictionary.from(reader, name);
  const target = name.endsWith('ToFace') ? 'faces' : 'cells';
  const assignments = readAssignments(region.get('fieldValues'));
  const named = (...keywords: string[]): Entry =>
    region.get(keywords.find((keyword) => region.has(keyword)) ?? keywords[0]);
  let select: Selector;
  if (name === 'zoneToCell') {
    const entry = named('zone', 'zones', 'name');
    select = zoneSelector(entry.words(), entry);
  } else if (name === 'cellToCell') select = setSelector(named('set', 'sets'));
  else select = shapeSelector(name.slice(0, -'ToCell'.length), region, target);
  return { name, target, select, assignments };
}

/** Without a type, it names a cell zone of the mesh. */
function readZone(entry: Entry): Region {
  const zone = entry.dictionary();
  const name = entry.keyword;
  const assignments = readAssignments(zone.get('values'));
  const target = zone.choice('zoneType', ['cell', 'face'], 'cell') === 'cell' ? 'cells' : 'faces';
  if (!zone.has('type') && target === 'cells') {
    return { name, target, select: zoneSelector([name], entry), assignments };
  }
  const shape = zone.get('type').choice(Object.keys(shapeTypes), 'zone type');
  return { name, target, select: shapeSelector(shape, zone, target), assignments };
}

const commonKeywords = ['fieldValues', 'values', 'type', 'zoneType', 'select'];

function shapeSelector(shape: string, region: Dictionary, target: Region['target']): Selector {
  const { keywords, read } = shapeTypes[shape];
  const holds = read(region);
  const known = [...keywords, ...commonKeywords];
  const unknown = region.entries.find(({ keyword }) => !known.includes(keyword));
  if (unknown) throw unknown.error(unknownName('entry', unknown.keyword, known));
  const wanted = region.choice('select', ['inside', 'outside'], 'inside') === 'inside';
  return async ({ mesh, geometry }) => {
    const centres = target === 'cells' ? geometry.cellCentres : geometry.faceCentres;
    const first = target === 'cells' ? 0 : mesh.neighbour.length;
    const selected: number[] = [];
    for (let index = first; 3 * index < centres.length; index++) {
      if (holds(vectorAt(centres, index)) === wanted) selected.push(index);
    }
    return selected;
  };
}

function zoneSelector(patterns: readonly string[], entry: Entry): Selector {
  return async ({ mesh }) =>
    patterns.flatMap((pattern) => {
      const zones = [...mesh.cellZones].filter(([name]) => matchesPattern(pattern, name));
      if (zones.length > 0) return zones.flatMap(([, cells]) => Array.from(cells));
      const hint = didYouMean(pattern, [...mesh.cellZones.keys()]);
      throw entry.error(`The mesh has no cell zone "${pattern}".${hint}`);
    });
}

function setSelector(entry: Entry): Selector {
  return async ({ files, mesh }) => {
    const sets: number[][] = [];
    for (const name of entry.words()) {
      const cells = await readCellSet(files, name, mesh.cellCount);
      if (cells === undefined) throw entry.error(`There is no constant/polyMesh/sets/${name}.`);
      sets.push(Array.from(cells));
    }
    return sets.flat();
  };
}
