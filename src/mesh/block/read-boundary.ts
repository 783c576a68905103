import { Dictionary } from '../../foam/dictionary.ts';
import type { TokenReader } from '../../foam/token-reader.ts';
import { patchHeader, type PatchHeader } from '../builder.ts';
import type { BlockTopology } from './topology.ts';

export interface BlockPatch {
  readonly header: PatchHeader;
  /** Sides of blocks, as `Topology` numbers them. */
  readonly sides: readonly number[];
}

/** Reads a list of faces for the patch of the given name. */
type SideReader = (reader: TokenReader, name: string) => number[];

/** Every outer side of every block, in patches. Those not listed go to the default patch. */
export function readBlockPatches(dictionary: Dictionary, topology: BlockTopology): BlockPatch[] {
  const patches = readListedPatches(dictionary, sideReader(topology));
  // An unlisted axis gives the default patch no faces, but field files still expect that patch.
  const listed = new Set(patches.flatMap(({ sides }) => sides));
  const axes = topology.collapsedSides().filter((side) => !listed.has(side));
  const rest = [...topology.outline.unclaimedSides(patches), ...axes];
  if (rest.length === 0) return patches;

  const settings = dictionary.optionalDictionary('defaultPatch');
  const name = settings?.word('name', 'defaultFaces') ?? 'defaultFaces';
  const type = settings?.word('type', 'empty') ?? 'empty';
  const index = patches.findIndex(({ header }) => header.name === name);
  if (index < 0) return [...patches, { header: patchHeader(name, type), sides: rest }];
  return patches.with(index, { ...patches[index], sides: [...patches[index].sides, ...rest] });
}

function sideReader(topology: BlockTopology): SideReader {
  const names = new Set<string>();
  const patchOfSide = new Map<number, string>();
  const readSide = (reader: TokenReader, name: string): number[] => {
    const side = topology.readSide(reader);
    if (topology.outline.isCollapsed(side)) return [side];
    if (topology.outline.isShared(side)) {
      throw reader.error('This face lies between two blocks, so it cannot be in a patch.');
    }
    const other = patchOfSide.get(side);
    if (other !== undefined) throw reader.error(`This face is already in the patch ${other}.`);
    patchOfSide.set(side, name);
    return [side];
  };
  return (reader, name) => {
    if (names.has(name)) throw reader.error(`There are two patches named ${name}.`);
    names.add(name);
    return reader.listOf((items) => readSide(items, name)).flat();
  };
}

function readListedPatches(dictionary: Dictionary, readSides: SideReader): BlockPatch[] {
  const older = dictionary.find('patches');
  if (older !== undefined) return older.listOf((items) => readOlderPatch(items, readSides)).flat();

  const readPatch = (name: string, patch: Dictionary): BlockPatch => ({
    header: readHeader(name, patch),
    sides: patch.get('faces').read((reader) => readSides(reader, name)),
  });
  const boundary = dictionary.find('boundary');
  if (boundary === undefined) return [];
  if (boundary.isDictionary) {
    return boundary
      .dictionary()
      .entries.map((entry) => readPatch(entry.keyword, entry.dictionary()));
  }
  return boundary.listOf((items) => {
    const name = items.word();
    return readPatch(name, Dictionary.from(items, name));
  });
}

function readHeader(name: string, patch: Dictionary): PatchHeader {
  const header = patchHeader(name, patch.word('type'), patch.words('inGroups', []));
  if (!header.type.startsWith('cyclic')) return header;
  return {
    ...header,
    neighbourPatch: patch.find('neighbourPatch')?.word(),
    transform: (patch.find('transform') ?? patch.find('transformType'))?.word(),
    rotationAxis: patch.find('rotationAxis')?.vector(),
    rotationCentre: patch.find('rotationCentre')?.vector(),
    separationVector: (patch.find('separationVector') ?? patch.find('separation'))?.vector(),
  };
}

/** `type name (faces)`. A cyclic lists both its halves, which become two patches. */
function readOlderPatch(reader: TokenReader, readSides: SideReader): BlockPatch[] {
  const type = reader.word();
  const name = reader.word();
  const sides = readSides(reader, name);
  if (type !== 'cyclic') return [{ header: patchHeader(name, type), sides }];
  const size = sides.length / 2;
  if (!Number.isInteger(size)) throw reader.error('A cyclic patch needs an even number of faces.');
  return [0, 1].map((half) => ({
    header: {
      ...patchHeader(`${name}_half${half}`, type),
      neighbourPatch: `${name}_half${1 - half}`,
    },
    sides: sides.slice(half * size, (half + 1) * size),
  }));
}
