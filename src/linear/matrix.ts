import type { Backend, DeviceArray, Step } from '../compute/backend.ts';
import { paddedLength } from '../compute/combine.ts';
import { add, multiply, subtract, sum } from '../symbolic/algebra.ts';
import { bindStores } from '../symbolic/compile.ts';
import type { Store } from '../symbolic/memory.ts';
import { Records } from '../symbolic/memory.ts';
import type { Loop, Node } from '../symbolic/node.ts';
import { reduce, thread, zero } from '../symbolic/node.ts';
import type { Value } from '../symbolic/value.ts';
import type { Pattern } from './pattern.ts';
import { cellIn, rotationIn } from './pattern.ts';

/** A square block, row by row. */
export type DenseBlock = readonly (readonly Node[])[];

/** For each entry of a block, the word that holds it, or -1 if it is always zero. Words may be shared. */
export type BlockLayout = readonly (readonly number[])[];

/** What the unknowns and blocks of a matrix are. */
export interface Format {
  readonly size: number;
  readonly link: BlockLayout;
  readonly rowSum: BlockLayout;
  /** Which unknowns are velocity and pressure, in a saddle-point system. */
  readonly saddle?: { readonly velocity: readonly number[]; readonly pressure: number };
  /** A cell's unknowns as they look across a rotation. */
  turn(values: readonly Node[], rotation: Value): readonly Node[];
}

/** The distinct entries of a block, and where each entry is among them. */
export function compress(block: DenseBlock): { words: Node[]; layout: BlockLayout } {
  const words = [...new Set(block.flat())].filter((entry) => entry !== zero);
  const layout = block.map((row) => row.map((entry) => words.indexOf(entry)));
  return { words: words.length > 0 ? words : [zero], layout };
}

const widthOf = (layout: BlockLayout): number => Math.max(0, ...layout.flat()) + 1;

const expand = (layout: BlockLayout, words: readonly Node[]): DenseBlock =>
  layout.map((row) => row.map((word) => words[word] ?? zero));

export function blockTimes(block: DenseBlock, values: readonly Node[]): Node[] {
  return block.map((row) => sum(row.map((entry, j) => multiply(entry, values[j]))));
}

/** A vector as a formula: its values in a given row. */
export type RowValues = (row: Node) => readonly Node[];

/** Where a matrix's numbers lie. */
interface Storage {
  readonly pattern: Pattern;
  readonly format: Format;
  readonly links: Records;
  readonly rowSums: Records;
}

/** One row of a matrix, as formulas. */
export class MatrixRow {
  readonly format: Format;
  readonly rowSum: DenseBlock;
  /** Of the link in the row's loop. */
  readonly link: DenseBlock;
  readonly neighbour: Node;
  readonly rotation: Value;

  constructor(
    { pattern, format, links, rowSums }: Storage,
    readonly index: Node,
    readonly loop: Loop,
  ) {
    this.format = format;
    this.rowSum = expand(format.rowSum, rowSums.at(index));
    this.link = expand(format.link, links.at(loop.slot));
    const [column] = pattern.columns.at(loop.slot);
    this.neighbour = cellIn(column, pattern.rotations);
    this.rotation = rotationIn(column, pattern.rotations);
  }

  overLinks(term: Node): Node {
    return reduce(this.loop, 'add', term);
  }

  diagonal(): DenseBlock {
    return this.rowSum.map((row, i) =>
      row.map((entry, j) => subtract(entry, this.overLinks(this.link[i][j]))),
    );
  }

  /** The neighbour's values, as they look from this row. */
  across(x: RowValues): readonly Node[] {
    return this.format.turn(x(this.neighbour), this.rotation);
  }

  /** This row of A x. */
  times(x: RowValues): Node[] {
    const own = x(this.index);
    const linked = blockTimes(
      this.link,
      this.across(x).map((value, i) => subtract(value, own[i])),
    );
    return blockTimes(this.rowSum, own).map((value, i) => add(value, this.overLinks(linked[i])));
  }
}

/**
 * A sparse block matrix, stored in differences:
 *   (A x)_i = rowSum_i x_i + sum over links of L_ij (x_j - x_i).
 * A constant then gives exactly `rowSum` in f32, however large the links; and the matrix of a
 * coarser level is made of plain sums of row sums and of links. Its formulas are of the thread's row.
 */
export class Matrix extends MatrixRow {
  readonly links: Records;
  readonly rowSums: Records;
  readonly vectorLength: number;

  constructor(
    readonly backend: Backend,
    readonly pattern: Pattern,
    format: Format,
  ) {
    const records = (name: string, count: number, layout: BlockLayout): Records =>
      new Records(backend.zeros(count * widthOf(layout)), widthOf(layout), false, name);
    const links = records('links', pattern.slots, format.link);
    const rowSums = records('rowSums', pattern.rowCount, format.rowSum);
    super({ pattern, format, links, rowSums }, thread, pattern.loop);
    [this.links, this.rowSums] = [links, rowSums];
    this.vectorLength = format.size * paddedLength(pattern.rowCount);
  }

  row(index: Node): MatrixRow {
    return new MatrixRow(this, index, this.pattern.loopOver(index));
  }

  linkAt(slot: Node): DenseBlock {
    return expand(this.format.link, this.links.at(slot));
  }

  createVector(): DeviceArray {
    return this.backend.zeros(this.vectorLength);
  }

  vector(array: DeviceArray, name?: string): Records {
    return new Records(array, this.format.size, false, name);
  }

  rowsOf(array: DeviceArray): RowValues {
    const records = this.vector(array);
    return (row) => records.at(row);
  }

  /** A kernel with a thread for each row. */
  bind(name: string, stores: readonly Store[]): Step {
    return bindStores(this.backend, name, this.pattern.rowCount, stores, 'row');
  }

  assign(name: string, result: DeviceArray, values: readonly Node[]): Step {
    return this.bind(name, this.vector(result).store(thread, values));
  }
}
