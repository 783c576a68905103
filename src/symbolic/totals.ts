import type { Backend, DeviceArray, Step } from '../compute/backend.ts';
import { paddedLength } from '../compute/combine.ts';
import { mergePartials } from '../compute/reductions.ts';
import { add, multiply, operate } from './algebra.ts';
import { Records } from './memory.ts';
import type { Node, Reduction } from './node.ts';
import { createLoop, reduce, thread, whole, zero } from './node.ts';
import { Pass } from './pass.ts';
import { substitution } from './rewrite.ts';

/** Formulas of one item each, to be added up or to have their largest found. */
export interface Quantities {
  readonly sums?: readonly Node[];
  readonly maxima?: readonly Node[];
}

/** Where a reduction works, if it shares that with others. */
export interface Workspace {
  readonly partials: DeviceArray;
  readonly totals: DeviceArray;
}

/** So many neighbouring threads read neighbouring items. */
const lanes = 32;

function threadCount({ tuning }: Backend, items: number): number {
  return lanes * Math.max(1, Math.ceil(items / (lanes * tuning.reductionRun)));
}

export function createWorkspace(backend: Backend, items: number, quantities: number): Workspace {
  const totals = backend.zeros(paddedLength(quantities));
  return { totals, partials: backend.zeros(totals.length * threadCount(backend, items)) };
}

/** Reduces over all items in a fixed order, so results repeat exactly. Sums come first in `array`. */
export class Totals {
  readonly array: DeviceArray;
  private readonly pass: Pass;
  private readonly merge: Step;
  private readonly sumWords: number;

  constructor(
    private readonly backend: Backend,
    name: string,
    items: number,
    { sums = [], maxima = [] }: Quantities,
    workspace?: Workspace,
  ) {
    this.sumWords = paddedLength(sums.length);
    const words = this.sumWords + paddedLength(maxima.length);
    const { partials, totals } = workspace ?? createWorkspace(backend, items, words);
    const threads = threadCount(backend, items);

    const run = whole(lanes * backend.tuning.reductionRun);
    const group = operate('shiftRight', thread, whole(Math.log2(lanes)));
    const start = add(multiply(group, run), operate('mask', thread, whole(lanes - 1)));
    const loop = createLoop(
      start,
      operate('min', add(start, run), whole(items)),
      lanes,
      false,
      'items',
    );
    const atSlot = substitution(new Map([[thread, loop.slot]]));
    const reduced = (how: Reduction, nodes: readonly Node[]): Node[] =>
      Array.from({ length: paddedLength(nodes.length) }, (_, i) =>
        i < nodes.length ? reduce(loop, how, atSlot(nodes[i])) : zero,
      );
    const found = [...reduced('add', sums), ...reduced('max', maxima)];
    const target = new Records(partials, 4, false, 'partials');
    const stores = Array.from({ length: words / 4 }, (_, i) =>
      target.store(add(thread, whole(i * threads)), found.slice(4 * i, 4 * i + 4)),
    );

    this.array = totals;
    this.pass = new Pass(backend, name, threads, stores.flat());
    const shape = { groups: threads, sums: this.sumWords / 4 };
    this.merge = mergePartials(backend, { partials, totals }, words / 4, shape);
  }

  steps(): Step[] {
    return [this.pass.step(), this.merge];
  }

  /** Parts what was read from `array`. */
  unpack(totals: Float64Array): { sums: Float64Array; maxima: Float64Array } {
    return { sums: totals.subarray(0, this.sumWords), maxima: totals.subarray(this.sumWords) };
  }

  async read(): Promise<{ sums: Float64Array; maxima: Float64Array }> {
    this.backend.run(this.steps());
    return this.unpack((await this.backend.read(this.array))[0]);
  }
}
