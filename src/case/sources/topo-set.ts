import type { CaseFiles } from '../../foam/case-files.ts';
import { Dictionary } from '../../foam/dictionary.ts';
import { InputError } from '../../foam/errors.ts';
import { matchesPattern } from '../../foam/patterns.ts';
import { readOptionalDictionary } from '../../foam/read-dictionary.ts';
import type { MeshWithGeometry } from '../../mesh/geometry.ts';
import { shapeTypes } from '../../mesh/shapes.ts';
import { vectorAt } from '../../mesh/vector.ts';
import { between, getAny } from '../entries.ts';

export const topoSetFile = 'system/topoSetDict';

export const cellSources = [
  ...Object.keys(shapeTypes).map((shape) => `${shape}ToCell`),
  'labelToCell',
  'cellToCell',
  'zoneToCell',
  'setToCellZone',
];

/** 1 for each cell that belongs. A set that cannot be made is refused only if it is used. */
type Members = Uint8Array;
type Collection = Map<string, Members | InputError>;

const combinations = {
  new: (_: number, chosen: number) => chosen,
  add: (held: number, chosen: number) => held | chosen,
  subtract: (held: number, chosen: number) => held & ~chosen,
  delete: (held: number, chosen: number) => held & ~chosen,
  subset: (held: number, chosen: number) => held & chosen,
};
const actions = ['new', 'add', 'subtract', 'delete', 'subset', 'invert', 'clear'] as const;

class CellCollections {
  readonly cellSet: Collection = new Map();
  readonly cellZone: Collection = new Map();

  constructor(private readonly domain: MeshWithGeometry) {
    for (const [name, cells] of domain.mesh.cellZones) this.cellZone.set(name, this.of(cells));
  }

  apply(step: Dictionary): void {
    const type = step.word('type');
    if (type !== 'cellSet' && type !== 'cellZoneSet') return;
    const name = step.word('name');
    const collection = type === 'cellSet' ? this.cellSet : this.cellZone;
    if (step.word('action') === 'remove') collection.delete(name);
    if (['remove', 'list'].includes(step.word('action'))) return;
    try {
      collection.set(name, this.outcome(step, collection.get(name) ?? this.of([])));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      collection.set(name, error);
    }
    // A zone is also a set of the same name.
    this.cellSet.set(name, collection.get(name) ?? this.of([]));
  }

  private outcome(step: Dictionary, before: Members | InputError): Members {
    const action = step.choice('action', actions);
    if (action === 'clear') return this.of([]);
    const held = action === 'new' ? this.of([]) : usable(before);
    if (action === 'invert') return held.map((member) => 1 - member);
    const chosen = this.select(step);
    return held.map((member, cell) => combinations[action](member, chosen[cell]));
  }

  private select(step: Dictionary): Members {
    const source = step.get('source').choice(cellSources, 'source of cells');
    const settings = step.optionalDictionary('sourceInfo') ?? step;
    const { mesh, geometry } = this.domain;
    if (source === 'zoneToCell') return this.union(this.cellZone, settings, 'zone');
    if (source === 'cellToCell' || source === 'setToCellZone') {
      return this.union(this.cellSet, settings, 'set');
    }
    if (source === 'labelToCell') {
      const labels = settings.get('value');
      return this.of(
        labels.listOf((items) => between(items, items.integer(), 0, mesh.cellCount - 1)),
      );
    }
    const holds = shapeTypes[source.replace('ToCell', '')].read(settings);
    return this.of([]).map((_, cell) => Number(holds(vectorAt(geometry.cellCentres, cell))));
  }

  private union(collection: Collection, settings: Dictionary, kind: 'set' | 'zone'): Members {
    const entry = getAny(settings, kind, `${kind}s`, 'name');
    const parts = entry.words().flatMap((pattern) => {
      const matches = [...collection].filter(([name]) => matchesPattern(pattern, name));
      if (matches.length === 0) throw entry.error(`There is no ${kind} "${pattern}" yet.`);
      return matches.map(([, members]) => usable(members));
    });
    return this.of([]).map((_, cell) => Number(parts.some((members) => members[cell])));
  }

  private of(cells: Iterable<number>): Members {
    const members = new Uint8Array(this.domain.mesh.cellCount);
    for (const cell of cells) members[cell] = 1;
    return members;
  }
}

function usable(members: Members | InputError): Members {
  if (members instanceof InputError) throw members;
  return members;
}

/** The cells that topoSet would put in the zones or sets of this name; undefined if it makes none. */
export async function topoSetCells(
  files: CaseFiles,
  domain: MeshWithGeometry,
  kind: 'cellZone' | 'cellSet',
  pattern: string,
): Promise<Int32Array | undefined> {
  const dictionary = await readOptionalDictionary(files, topoSetFile);
  const collections = new CellCollections(domain);
  dictionary?.get('actions').listOf((steps) => collections.apply(Dictionary.from(steps)));
  const parts = [...collections[kind]]
    .filter(([name]) => matchesPattern(pattern, name))
    .map(([, members]) => usable(members));
  if (parts.length === 0) return undefined;
  const cells = new Int32Array(domain.mesh.cellCount).map((_, cell) => cell);
  return cells.filter((cell) => parts.some((members) => members[cell]));
}
