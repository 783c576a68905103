import type { Step } from '../../compute/backend.ts';
import { add, operate } from '../../symbolic/algebra.ts';
import { bindStores } from '../../symbolic/compile.ts';
import type { Store } from '../../symbolic/memory.ts';
import { Records } from '../../symbolic/memory.ts';
import type { Node } from '../../symbolic/node.ts';
import { Parameter, thread } from '../../symbolic/node.ts';
import type { Matrix, MatrixRow } from '../matrix.ts';
import type { Lists } from '../pattern.ts';
import { CELL_MASK, groupMembers } from '../pattern.ts';

/** Each row in turn takes the first colour that none of its neighbours has. */
export function greedyColours({ starts, items }: Lists): { colours: Int32Array; count: number } {
  const colours = new Int32Array(starts.length - 1).fill(-1);
  // For each colour, the last row that found it on a neighbour.
  const seenBy: number[] = [];
  let count = 0;
  for (let row = 0; row < colours.length; row++) {
    for (let link = starts[row]; link < starts[row + 1]; link++) {
      const colour = colours[items[link] & CELL_MASK];
      if (colour >= 0) seenBy[colour] = row;
    }
    do colours[row]++;
    while (seenBy[colours[row]] === row);
    count = Math.max(count, colours[row] + 1);
  }
  return { colours, count };
}

/** The row of one thread, in a dispatch over one colour. */
export interface ColouredRow {
  readonly row: MatrixRow;
  /** Whether the neighbour's colour comes before the row's own, and whether after. */
  readonly isLower: Node;
  readonly isUpper: Node;
}

/** An order of a matrix's rows by colour. No two rows of one colour are linked, so they can be updated at once. */
export class Colouring {
  private readonly colours: { readonly rows: number; readonly at: ColouredRow }[];

  constructor(private readonly matrix: Matrix) {
    const { rowCount, host } = matrix.pattern;
    const { colours, count } = greedyColours(host.graph);
    const { starts, items } = groupMembers(colours, count);
    // Each row's colour, and then the rows by colour: in one array, to spare a binding.
    const both = new Int32Array(2 * rowCount);
    both.set(colours);
    both.set(items, rowCount);
    const table = new Records(matrix.backend.upload(both), 1, true);
    this.colours = Array.from({ length: count }, (_, colour) => {
      const first = new Parameter(rowCount + starts[colour], true).node;
      const row = matrix.row(table.at(add(first, thread))[0]);
      const [own, other] = [new Parameter(colour, true).node, table.at(row.neighbour)[0]];
      return {
        rows: starts[colour + 1] - starts[colour],
        at: { row, isLower: operate('less', other, own), isUpper: operate('less', own, other) },
      };
    });
  }

  /** One dispatch for each colour, in order. */
  steps(name: string, stores: (row: ColouredRow) => Store[]): Step[] {
    return this.colours.map(({ rows, at }) =>
      bindStores(this.matrix.backend, name, rows, stores(at)),
    );
  }
}
