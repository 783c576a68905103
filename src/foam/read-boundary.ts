import { didYouMean } from '../expr/suggest.ts';
import { Dictionary } from './dictionary.ts';
import type { Patch } from './poly-mesh.ts';

export interface NamedDictionary {
  readonly name: string;
  readonly dictionary: Dictionary;
}

/** The items of a file such as `boundary` or `cellZones`, which is a list of `name { ... }`. */
export function namedDictionaries(file: Dictionary): NamedDictionary[] {
  const list = file.findLiteral('');
  if (list === undefined) {
    return file.entries.map((entry) => ({ name: entry.keyword, dictionary: entry.dictionary() }));
  }
  if (list.text() === '0') return [];
  const names = new Set<string>();
  return list.listOf((items) => {
    const isNumber = items.peek()?.kind === 'number';
    const name = isNumber ? String(items.number()) : items.word();
    if (names.has(name)) throw items.error(`The name "${name}" is used twice.`);
    names.add(name);
    return { name, dictionary: Dictionary.from(items, name) };
  });
}

type Coupling = Omit<Patch, 'name' | 'type' | 'groups' | 'start' | 'size'>;

function readCoupling(dictionary: Dictionary): Coupling {
  const stated = {
    neighbourPatch: dictionary.find('neighbourPatch')?.word(),
    transform: (dictionary.find('transform') ?? dictionary.find('transformType'))?.word(),
    rotationAxis: dictionary.find('rotationAxis')?.vector(),
    rotationCentre: dictionary.find('rotationCentre')?.vector(),
    separationVector: dictionary.find('separationVector')?.vector(),
  };
  return Object.fromEntries(Object.entries(stated).filter(([, value]) => value !== undefined));
}

function readPatch({ name, dictionary }: NamedDictionary, expectedStart: number): Patch {
  const type = dictionary.word('type');
  const size = dictionary.integer('nFaces');
  const start = dictionary.integer('startFace');
  if (size < 0) throw dictionary.error('The number of faces cannot be negative.', 'nFaces');
  if (start !== expectedStart) {
    const text = `The patch must start at face ${expectedStart}, where the faces before it end.`;
    throw dictionary.error(text, 'startFace');
  }
  const groups = dictionary.words('inGroups', []);
  return { name, type, groups, start, size, ...(/cyclic/i.test(type) && readCoupling(dictionary)) };
}

function checkCyclic(
  patch: Patch,
  dictionary: Dictionary,
  byName: ReadonlyMap<string, Patch>,
): void {
  const name = dictionary.word('neighbourPatch');
  const other = byName.get(name);
  let fault: string | undefined;
  if (other === undefined) fault = `There is no patch "${name}".${didYouMean(name, byName.keys())}`;
  else if (other === patch || other.neighbourPatch !== patch.name) {
    fault = `"${name}" must be another cyclic patch, with "${patch.name}" as its neighbourPatch.`;
  } else if (other.size !== patch.size) {
    fault = `This patch has ${patch.size} faces, but "${name}" has ${other.size}.`;
  }
  if (fault !== undefined) throw dictionary.error(fault, 'neighbourPatch');
}

/** Reads `polyMesh/boundary`, whose patches must share out the faces from `firstFace` to the last. */
export function readBoundary(file: Dictionary, firstFace: number, faceCount: number): Patch[] {
  const items = namedDictionaries(file);
  let end = firstFace;
  const patches = items.map((item) => {
    const patch = readPatch(item, end);
    end += patch.size;
    return patch;
  });
  if (end !== faceCount) {
    const text = `The patches end at face ${end}, but the mesh has ${faceCount} faces.`;
    throw (items.at(-1)?.dictionary ?? file).error(text, 'nFaces');
  }
  const byName = new Map(patches.map((patch) => [patch.name, patch]));
  patches.forEach((patch, index) => {
    if (patch.type === 'cyclic') checkCyclic(patch, items[index].dictionary, byName);
  });
  return patches;
}
