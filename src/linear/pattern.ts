import type { Backend } from '../compute/backend.ts';
import { add, multiply, operate } from '../symbolic/algebra.ts';
import { f } from '../symbolic/formula.ts';
import { Records } from '../symbolic/memory.ts';
import type { Loop, Node } from '../symbolic/node.ts';
import { createLoop, Parameter, thread, whole } from '../symbolic/node.ts';
import type { Value } from '../symbolic/value.ts';
import { identity, named } from '../symbolic/value.ts';

/**
 * On the device, rows are stored in slices of this many, interleaved: the k-th entry of a row lies
 * `k * STRIDE` after its first. Neighbouring threads then read neighbouring memory.
 */
export const STRIDE = 32;

/** A column index keeps, above this bit, the number of the rotation to apply to that cell's value. */
export const ROTATION_SHIFT = 26;
export const CELL_MASK = (1 << ROTATION_SHIFT) - 1;
export const mostRotations = 31;

/** 3 x 3 matrices, row by row. Rotation number n is `rotations[n - 1]`; 0 is none. */
export type Rotations = readonly (readonly number[])[];

/** Lists in compressed rows: list i is `items[starts[i]]` up to `items[starts[i + 1]]`. */
export interface Lists {
  readonly starts: Int32Array;
  readonly items: Int32Array;
}

/** The links of a matrix, whose `items` are column indices, and the geometry that coarsening needs. */
export interface Graph extends Lists {
  /** For each link: area over normal distance, and the area vector out of its row. */
  readonly conductances: Float32Array;
  readonly areas: Float32Array;
  readonly volumes: ArrayLike<number>;
}

/** Where each row's first entry lies in interleaved storage, and the size of that storage. */
export interface Layout {
  readonly firsts: Int32Array;
  readonly slots: number;
}

export interface Pattern {
  readonly rowCount: number;
  readonly slots: number;
  readonly rotations: Rotations;
  /** Over the slots of the thread's row. */
  readonly loop: Loop;
  readonly columns: Records;
  /** The same lists on the host, for what is derived from them when first needed. */
  readonly host: { readonly graph: Lists; readonly layout: Layout };
  /** Over the slots of any row. */
  loopOver(row: Node): Loop;
}

export function interleave(starts: Int32Array): Layout {
  const firsts = new Int32Array(starts.length - 1);
  let slots = 0;
  for (let slice = 0; slice < firsts.length; slice += STRIDE) {
    let width = 0;
    for (let row = slice; row < Math.min(slice + STRIDE, firsts.length); row++) {
      firsts[row] = slots + row - slice;
      width = Math.max(width, starts[row + 1] - starts[row]);
    }
    slots += width * STRIDE;
  }
  return { firsts, slots };
}

/** Lists as kernels read them: a range of slots for each row, and the items in those slots. */
export function interleaved(
  { starts, items }: Lists,
  { firsts, slots }: Layout,
): { ranges: Int32Array; items: Int32Array } {
  const ranges = new Int32Array(2 * firsts.length);
  const placed = new Int32Array(slots);
  for (let row = 0; row < firsts.length; row++) {
    let slot = firsts[row];
    for (let k = starts[row]; k < starts[row + 1]; k++, slot += STRIDE) placed[slot] = items[k];
    ranges[2 * row] = firsts[row];
    ranges[2 * row + 1] = slot;
  }
  return { ranges, items: placed };
}

export function uploadPattern(
  backend: Backend,
  graph: Lists,
  layout: Layout,
  rotations: Rotations,
): Pattern {
  const { ranges, items } = interleaved(graph, layout);
  // In one array, since the smoother needs all of its other bindings.
  const both = new Int32Array(items.length + ranges.length);
  both.set(items);
  both.set(ranges, items.length);
  const columns = new Records(backend.upload(both), 1, true, 'columns');
  const rangesAt = new Parameter(items.length, true, 'rangesStart').node;
  const loopOver = (row: Node): Loop => {
    const first = add(rangesAt, multiply(row, whole(2)));
    const [start] = named('firstSlot', columns.at(first));
    const [end] = named('endSlot', columns.at(add(first, whole(1))));
    return createLoop(start, end, STRIDE, false, 'links');
  };
  return {
    rowCount: layout.firsts.length,
    slots: layout.slots,
    rotations,
    loop: loopOver(thread),
    columns,
    host: { graph, layout },
    loopOver,
  };
}

/** The slot of each link. */
export function linkSlots({ starts }: Lists, { firsts }: Layout): Int32Array {
  const slots = new Int32Array(starts[firsts.length]);
  for (let row = 0; row < firsts.length; row++) {
    for (let link = starts[row]; link < starts[row + 1]; link++) {
      slots[link] = firsts[row] + STRIDE * (link - starts[row]);
    }
  }
  return slots;
}

/** For the slot of each link (i, j), that of (j, i). A link across a rotation has its own. */
export function transposedSlots({ starts, items }: Lists, { firsts, slots }: Layout): Int32Array {
  const transposed = new Int32Array(slots).map((_, slot) => slot);
  for (let row = 0; row < firsts.length; row++) {
    for (
      let link = starts[row], slot = firsts[row];
      link < starts[row + 1];
      link++, slot += STRIDE
    ) {
      const other = items[link];
      if (other > CELL_MASK) continue;
      const back = items.indexOf(row, starts[other]);
      transposed[slot] = firsts[other] + STRIDE * (back - starts[other]);
    }
  }
  return transposed;
}

/** For each group, the indices i with `groupOf[i]` equal to it. A negative group is none. */
export function groupMembers(groupOf: Int32Array, groupCount: number): Lists {
  const starts = new Int32Array(groupCount + 1);
  for (let i = 0; i < groupOf.length; i++) if (groupOf[i] >= 0) starts[groupOf[i] + 1]++;
  for (let group = 0; group < groupCount; group++) starts[group + 1] += starts[group];
  const next = starts.slice();
  const items = new Int32Array(starts[groupCount]);
  for (let i = 0; i < groupOf.length; i++) if (groupOf[i] >= 0) items[next[groupOf[i]]++] = i;
  return { starts, items };
}

/** The rotation that a column index names, as a tensor. */
export function rotationIn(column: Node, rotations: Rotations): Value {
  const number = operate('real', operate('shiftRight', column, whole(ROTATION_SHIFT)));
  // An entry within rounding of 0 or 1 is made exact, so that it drops out of formulas.
  const tidy = (entry: number): number =>
    Math.abs(entry - Math.round(entry)) < 1e-14 ? Math.round(entry) : entry;
  return rotations.reduce<Value>(
    (others, matrix, i) => f`${[number]} == ${i + 1} ? ${matrix.map(tidy)} : ${others}`,
    identity,
  );
}

export function cellIn(column: Node, rotations: Rotations): Node {
  const cell = rotations.length > 0 ? operate('mask', column, whole(CELL_MASK)) : column;
  return named('neighbour', [cell])[0];
}

/** Turns the vector at `values[at]`, in place. `sense` -1 turns it back. */
export function rotate(
  m: readonly number[],
  values: Float64Array | Float32Array,
  at: number,
  sense = 1,
): void {
  const [x, y, z] = [values[at], values[at + 1], values[at + 2]];
  const [row, column] = sense > 0 ? [3, 1] : [1, 3];
  for (let i = 0; i < 3; i++) {
    values[at + i] = m[row * i] * x + m[row * i + column] * y + m[row * i + 2 * column] * z;
  }
}
