import type { Backend, DeviceArray, Step } from '../compute/backend.ts';
import { paddedLength } from '../compute/combine.ts';
import { add, multiply, subtract, sum } from '../symbolic/algebra.ts';
import { bindStores } from '../symbolic/compile.ts';
import type { Store } from '../symbolic/memory.ts';
import { Records } from '../symbolic/memory.ts';
import type { Node } from '../symbolic/node.ts';
import { reduce, thread, zero } from '../symbolic/node.ts';
import type { Value } from '../symbolic/value.ts';
import type { Pattern } from './pattern.ts';
import { cellIn, rotationIn } from './pattern.ts';

/** A square block, row by row. */
export type Block = readonly (readonly Node[])[];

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
export function compress(block: Block): { words: Node[]; layout: BlockLayout } {
  const words = [...new Set(block.flat())].filter((entry) => entry !== zero);
  const layout = block.map((row) => row.map((entry) => words.indexOf(entry)));
  return { words: words.length > 0 ? words : [zero], layout };
}

const widthOf = (layout: BlockLayout): number => Math.max(0, ...layout.flat()) + 1;

const expand = (layout: BlockLayout, words: readonly Node[]): Block =>
  layout.map((row) => row.map((word) => words[word] ?? zero));

export function blockTimes(block: Block, values: readonly Node[]): Node[] {
  return block.map((row) => sum(row.map((entry, j) => multiply(entry, values[j]))));
}

/** A vector as a formula: its values in a given row. */
export type RowValues = (row: Node) => readonly Node[];

/**
 * A sparse block matrix, stored in differences:
 *   (A x)_i = rowSum_i x_i + sum over links of L_ij (x_j - x_i).
 * A constant then gives exactly `rowSum` in f32, however large the links; and the matrix of a
 * coarser level is made of plain sums of row sums and of links.
 */
export class Matrix {
  readonly links: Records;
  readonly rowSums: Records;
  /** Of the thread's row, and of the link in its loop. */
  readonly rowSum: Block;
  readonly link: Block;
  readonly neighbour: Node;
  readonly rotation: Value;
  readonly vectorLength: number;

  constructor(
    readonly backend: Backend,
    readonly pattern: Pattern,
    readonly format: Format,
  ) {
    const { rowCount, slots, loop, columns, rotations } = pattern;
    const records = (name: string, count: number, layout: BlockLayout): Records =>
      new Records(backend.zeros(count * widthOf(layout)), widthOf(layout), false, name);
    this.links = records('links', slots, format.link);
    this.rowSums = records('rowSums', rowCount, format.rowSum);
    this.rowSum = expand(format.rowSum, this.rowSums.at(thread));
    this.link = expand(format.link, this.links.at(loop.slot));
    const [column] = columns.at(loop.slot);
    this.neighbour = cellIn(column, rotations);
    this.rotation = rotationIn(column, rotations);
    this.vectorLength = format.size * paddedLength(rowCount);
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

  overLinks(term: Node): Node {
    return reduce(this.pattern.loop, 'add', term);
  }

  diagonal(): Block {
    return this.rowSum.map((row, i) =>
      row.map((entry, j) => subtract(entry, this.overLinks(this.link[i][j]))),
    );
  }

  /** The thread's row of A x. */
  times(x: RowValues): Node[] {
    const own = x(thread);
    const other = this.format.turn(x(this.neighbour), this.rotation);
    const linked = blockTimes(
      this.link,
      other.map((value, i) => subtract(value, own[i])),
    );
    return blockTimes(this.rowSum, own).map((value, i) => add(value, this.overLinks(linked[i])));
  }

  /** A kernel with a thread for each row. */
  bind(name: string, stores: readonly Store[]): Step {
    return bindStores(this.backend, name, this.pattern.rowCount, stores, 'row');
  }

  assign(name: string, result: DeviceArray, values: readonly Node[]): Step {
    return this.bind(name, this.vector(result).store(thread, values));
  }
}
