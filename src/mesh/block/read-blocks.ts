import { didYouMean } from '../../expr/suggest.ts';
import type { Dictionary } from '../../foam/dictionary.ts';
import { InputError } from '../../foam/errors.ts';
import type { Vector } from '../../foam/poly-mesh.ts';
import type { TokenReader } from '../../foam/token-reader.ts';
import type { FileLine } from '../../foam/tokens.ts';
import type { Divisions } from '../lattice.ts';
import { readGradings, type Grading } from './grading.ts';
import { readSurfaces } from './surfaces.ts';

/** Vertices or blocks, which other entries refer to by number or by name. */
export class NamedList<Item> {
  readonly items: Item[];
  private readonly names = new Map<string, number>();

  constructor(
    private readonly what: 'vertex' | 'block',
    reader: TokenReader,
    readItem: (reader: TokenReader) => Item,
  ) {
    let count = 0;
    this.items = reader.listOf((items) => {
      if (items.accept('name')) this.names.set(items.word(), count);
      count++;
      return readItem(items);
    });
    if (count === 0) throw reader.error(`A mesh needs at least one ${what}.`);
  }

  readIndex(reader: TokenReader): number {
    if (reader.peek()?.kind === 'word') {
      const name = reader.word();
      const index = this.names.get(name);
      if (index !== undefined) return index;
      const hint = didYouMean(name, [...this.names.keys()]);
      throw reader.error(`There is no ${this.what} named "${name}".${hint}`);
    }
    const index = reader.integer();
    const last = this.items.length - 1;
    if (index >= 0 && index <= last) return index;
    throw reader.error(`There is no ${this.what} ${index}: they are numbered from 0 to ${last}.`);
  }
}

export interface HexBlock {
  readonly place: FileLine;
  /** Indices of its eight vertices. */
  readonly vertices: readonly number[];
  readonly zone?: string;
  readonly divisions: Divisions;
  /** One for each edge. */
  readonly gradings: readonly Grading[];
}

export function blockError({ place }: HexBlock, text: string): InputError {
  return new InputError({ ...place, entry: 'blocks', text });
}

export function readVertices(dictionary: Dictionary): NamedList<Vector> {
  const readVertex = (reader: TokenReader): Vector => {
    if (!reader.accept('project')) return reader.vector();
    const position = reader.vector();
    return readSurfaces(reader, dictionary)(position);
  };
  return dictionary.get('vertices').read((reader) => new NamedList('vertex', reader, readVertex));
}

export function readBlocks(
  dictionary: Dictionary,
  vertices: NamedList<Vector>,
): NamedList<HexBlock> {
  return dictionary
    .get('blocks')
    .read((reader) => new NamedList('block', reader, (items) => readBlock(items, vertices)));
}

function readBlock(reader: TokenReader, allVertices: NamedList<Vector>): HexBlock {
  reader.choice(['hex'], 'block shape');
  const { place } = reader;
  const vertices = reader.listOf((items) => allVertices.readIndex(items));
  if (vertices.length !== 8) {
    throw reader.error(`A hex has 8 vertices, but this one lists ${vertices.length}.`);
  }
  const kind = reader.peek()?.kind;
  const zone = kind === 'word' || kind === 'string' ? reader.word() : undefined;
  const counts = reader.listOf((items) => items.integer());
  if (counts.length !== 3 || counts.some((count) => count < 1)) {
    throw reader.error('A block needs three numbers of cells, each at least 1.');
  }
  const [nx, ny, nz] = counts;
  return { place, vertices, zone, divisions: [nx, ny, nz], gradings: readGradings(reader) };
}
