import { closestName } from '../expr/suggest.ts';
import { CONSTRAINT_TYPES } from './built-in-includes.ts';
import type { CaseFiles } from './case-files.ts';
import { Dictionary } from './dictionary.ts';
import type { Entry } from './dictionary.ts';
import { sameDimensions, wrongDimensions } from './dimensions.ts';
import type { Dimensions } from './dimensions.ts';
import { InputError } from './errors.ts';
import type { Refusal } from './errors.ts';
import { matchesPattern } from './patterns.ts';
import type { Patch, PolyMesh } from './poly-mesh.ts';
import { readDictionary } from './read-dictionary.ts';
import { COMPONENTS, isFieldType, typeOfWidth } from './read-lists.ts';
import type { FieldType } from './read-lists.ts';
import type { TokenReader } from './token-reader.ts';
import { repeat, unpack } from './tokens.ts';
import type { RawEntry } from './tokens.ts';

export { COMPONENTS, type FieldType } from './read-lists.ts';

/** Values at cell centres, or at faces. */
export type FieldLocation = 'vol' | 'surface';

export interface ParsedField {
  readonly dictionary: Dictionary;
  readonly type: FieldType;
  readonly location: FieldLocation;
  readonly dimensions: Dimensions;
  /** Packed by component: one value for each cell, or for each internal face. */
  readonly internal: Float64Array;
  /** The entry of `boundaryField` that applies to each patch of the mesh. */
  readonly patches: readonly Dictionary[];
}

/** What the caller expects. A file that says otherwise is refused. */
export interface FieldExpectation {
  readonly type?: FieldType;
  readonly location?: FieldLocation;
  readonly dimensions?: Dimensions;
}

export function fieldClass(location: FieldLocation, type: FieldType): string {
  return `${location}${type[0].toUpperCase()}${type.slice(1)}Field`;
}

function readItem(reader: TokenReader, type: FieldType): number[] {
  return type === 'scalar' ? [reader.number()] : reader.tuple(COMPONENTS[type]);
}

function readListed(reader: TokenReader, type: FieldType, count: number): Float64Array {
  const checkLength = (length: number): void => {
    if (length === count) return;
    throw reader.error(`The list has ${length} values, but the mesh needs ${count} here.`);
  };
  const token = reader.peek();
  if (token?.kind === 'packed') {
    reader.next();
    checkLength(token.length);
    if (count === 0 || token.components === COMPONENTS[type]) return unpack(token);
    throw reader.error(`Expected a List<${type}>, but found a List<${token.type}>.`);
  }
  // A binary file has an empty list as its length alone.
  const isBareLength = token?.kind === 'number' && reader.peek(1) === undefined;
  if (isBareLength && count === 0 && reader.number() === 0) return new Float64Array(0);
  const items = reader.listOf((list) => readItem(list, type));
  checkLength(items.length);
  return Float64Array.from(items.flat());
}

/** Reads `uniform ...` or `nonuniform List<...> ...` as `count` packed values, in SI units. */
export function readValues(entry: Entry, type: FieldType, count: number): Float64Array {
  return entry.read((reader) => {
    const isBare = reader.peek()?.kind === 'number' || reader.peek()?.kind === 'list';
    const form = isBare ? 'uniform' : reader.choice(['uniform', 'nonuniform'], 'form');
    const factorBefore = reader.unitFactor();
    const values =
      form === 'uniform' ? repeat(readItem(reader, type), count) : readListed(reader, type, count);
    const factor = factorBefore * reader.unitFactor();
    return factor === 1 ? values : values.map((value) => value * factor);
  });
}

/** Every patch of a type such as `wall` or `empty` is also in the group of that name. */
function groupsOf({ groups, type }: Patch): readonly string[] {
  return type === 'wall' || CONSTRAINT_TYPES.includes(type) ? [...groups, type] : groups;
}

function constraintEntry(boundary: Dictionary, { name, type }: Patch): Dictionary {
  const place = { file: boundary.file, line: boundary.line ?? 1 };
  const tokens = [{ kind: 'word', text: type, ...place } as const];
  const entry: RawEntry = { keyword: 'type', isPattern: false, tokens, ...place };
  return new Dictionary([entry], place, `${boundary.path}/${name}`, boundary);
}

/** In OpenFOAM's order: the patch's name, its last-mentioned group, then the last matching pattern. */
function findPatchEntry(
  boundary: Dictionary,
  patch: Patch,
  patches: readonly Patch[],
): Dictionary | undefined {
  const named = boundary.findLiteral(patch.name);
  if (named !== undefined && !named.isPattern) return named.dictionary();
  const groups = groupsOf(patch);
  const grouped = boundary.entries.findLast(
    (entry) => !entry.isPattern && entry.isDictionary && groups.includes(entry.keyword),
  );
  if (grouped !== undefined) return grouped.dictionary();
  const matched = boundary.find(patch.name);
  if (!CONSTRAINT_TYPES.includes(patch.type)) return matched?.dictionary();
  // A pattern that serves ordinary patches too, as ".*" does, is not meant for this one.
  const isCatchAll = (pattern: Entry): boolean =>
    patch.type === 'empty' ||
    patches.some(
      ({ name, type }) => !CONSTRAINT_TYPES.includes(type) && matchesPattern(pattern.keyword, name),
    );
  if (matched === undefined || (!named && isCatchAll(matched)))
    return constraintEntry(boundary, patch);
  return matched.dictionary();
}

function missingPatch(boundary: Dictionary, patch: Patch, patches: readonly Patch[]): Refusal {
  const names = new Set(patches.flatMap((other) => [other.name, ...groupsOf(other)]));
  const unused = boundary.keywords().filter((keyword) => !names.has(keyword));
  const similar = closestName(patch.name, unused);
  const hint = similar === undefined ? '' : ` Did you mean "${patch.name}" here?`;
  return boundary.refusal(`The patch "${patch.name}" has no entry.${hint}`, similar);
}

/** The entry of `boundaryField` for each patch. Refuses all patches without one in one go. */
export function resolvePatches(boundary: Dictionary, patches: readonly Patch[]): Dictionary[] {
  const found: Dictionary[] = [];
  const refusals: Refusal[] = [];
  for (const patch of patches) {
    const entry = findPatchEntry(boundary, patch, patches);
    if (entry === undefined) refusals.push(missingPatch(boundary, patch, patches));
    else found.push(entry);
  }
  if (refusals.length > 0) throw new InputError(...refusals.slice(0, 100));
  return found;
}

/** For a file without a header, the values themselves tell. */
function typeOfValues({ tokens }: Entry): FieldType {
  const value = tokens.findLast((token) => token.kind === 'list' || token.kind === 'packed');
  if (value === undefined) return 'scalar';
  return typeOfWidth(value.kind === 'list' ? value.items.length : value.components) ?? 'vector';
}

function readClass(
  dictionary: Dictionary,
  expected: FieldExpectation,
): Pick<ParsedField, 'type' | 'location'> {
  const entry = dictionary.header?.find('class');
  if (entry === undefined) {
    const type = expected.type ?? typeOfValues(dictionary.get('internalField'));
    return { type, location: expected.location ?? 'vol' };
  }
  const [, place, name = ''] = /^(vol|surface)([A-Z]\w*)Field$/.exec(entry.word()) ?? [];
  const location = place === 'surface' ? 'surface' : 'vol';
  const type = name.charAt(0).toLowerCase() + name.slice(1);
  const wanted = fieldClass(
    expected.location ?? location,
    expected.type ?? (isFieldType(type) ? type : 'scalar'),
  );
  if (isFieldType(type) && entry.word() === wanted) return { type, location };
  throw entry.error(`Expected the class ${wanted}, but found ${entry.text()}.`);
}

function readDimensions(entry: Entry, expected: FieldExpectation): Dimensions {
  const { dimensions, factor } = entry.read((reader) => reader.unit());
  if (expected.dimensions !== undefined && !sameDimensions(dimensions, expected.dimensions)) {
    throw entry.error(wrongDimensions(dimensions, expected.dimensions));
  }
  if (factor !== 1) throw entry.error('A field must be in SI units.');
  return dimensions;
}

/** Reads a field file against its mesh. Patch entries are matched to patches, but not interpreted. */
export async function readField(
  files: CaseFiles,
  path: string,
  mesh: Pick<PolyMesh, 'cellCount' | 'neighbour' | 'patches'>,
  expected: FieldExpectation = {},
): Promise<ParsedField> {
  const dictionary = await readDictionary(files, path);
  const { type, location } = readClass(dictionary, expected);
  const count = location === 'vol' ? mesh.cellCount : mesh.neighbour.length;
  const refusals: Refusal[] = [];
  function attempt<Result>(read: () => Result): Result | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusals.push(...error.refusals);
      return undefined;
    }
  }
  const dimensions = attempt(() => readDimensions(dictionary.get('dimensions'), expected));
  const internal = attempt(() => readValues(dictionary.get('internalField'), type, count));
  const patches = attempt(() =>
    resolvePatches(dictionary.dictionary('boundaryField'), mesh.patches),
  );
  if (!dimensions || !internal || !patches) throw new InputError(...refusals);
  return { dictionary, type, location, dimensions, internal, patches };
}
