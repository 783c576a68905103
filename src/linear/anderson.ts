import source from '../../shaders/linear/anderson.wgsl?raw';
import type { Backend, DeviceArray, Step } from '../compute/backend.ts';
import { defineKernel, read, update } from '../compute/kernel.ts';
import { Reducer } from '../compute/reductions.ts';
import type { FollowUp } from './krylov.ts';

const andersonKernel = defineKernel({
  name: 'anderson',
  params: { slot: 'u32', slots: 'u32' },
  bindings: () => ({
    shares: read('f32'),
    correction: read('vec4f'),
    corrections: update('vec4f'),
    iterates: update('vec4f'),
    state: update('vec4f'),
  }),
  shader: () => source,
  twin({ shares, correction, corrections, iterates, state }, { slot, slots }, count) {
    const length = 4 * count;
    for (let i = 0; i < length; i++) {
      const plain = state[i] + correction[i];
      let shift = 0;
      for (let other = 0; other < slots; other++) {
        if (shares[other] !== 0) shift += shares[other] * (iterates[other * length + i] - plain);
      }
      iterates[slot * length + i] = plain;
      corrections[slot * length + i] = correction[i];
      state[i] = plain + shift;
    }
  },
});

/** Keeps the least-squares problem solvable when corrections are nearly parallel in f32. */
const regularisation = 1e-5;

/** A stored iteration. Its products with others are kept lane by lane, to be weighed later. */
interface Entry {
  readonly slot: number;
  readonly products: Map<Entry, Float64Array>;
  /** Unknowns that live on the host, after their plain update. */
  readonly extras: readonly number[];
}

/**
 * Anderson acceleration of the iteration x <- x + f(x). The next state is the mixture of the last
 * few plain iterates whose corrections, mixed alike, are smallest.
 */
export class Anderson {
  /** Gives the products that `advance` takes. The first four numbers are f.f, lane by lane. */
  readonly measure: FollowUp;
  private readonly shares: DeviceArray;
  private readonly step: Step<typeof andersonKernel.params>;
  private entries: Entry[] = [];

  constructor(
    private readonly backend: Backend,
    state: DeviceArray,
    correction: DeviceArray,
    private readonly depth: number,
  ) {
    const items = correction.length / 4;
    const corrections = backend.zeros(depth * correction.length);
    const iterates = backend.zeros(depth * correction.length);
    const reducer = new Reducer(backend, items, depth);
    this.measure = {
      steps: reducer.products(correction, correction, { history: corrections, slots: depth }),
      arrays: [reducer.totals],
    };
    this.shares = backend.zeros(depth);
    this.step = backend.bind(andersonKernel, {
      count: items,
      variant: undefined,
      arrays: { shares: this.shares, correction, corrections, iterates, state },
      params: { slot: 0, slots: 0 },
    });
  }

  /** Forgets the past, so that the next step is a plain one. */
  restart(): void {
    this.entries = [];
  }

  /** The cosine between the measured correction and the one before; 0 if that is forgotten. */
  alignment(totals: Float64Array, laneWeights: readonly number[]): number {
    const last = this.entries.at(-1);
    if (!last) return 0;
    const across = weigh(totals.subarray(4 * (3 + last.slot)), laneWeights);
    return (
      across / Math.sqrt(weigh(totals, laneWeights) * weigh(last.products.get(last), laneWeights))
    );
  }

  /** Moves the state on. `laneWeights` define the norm. Returns `extras`, mixed like the state. */
  advance(
    totals: Float64Array,
    laneWeights: readonly number[],
    extras: readonly number[] = [],
  ): number[] {
    const past = this.entries;
    const full = past.length === this.depth;
    const newest: Entry = { slot: full ? past[0].slot : past.length, products: new Map(), extras };
    newest.products.set(newest, totals.slice(0, 4));
    for (const entry of past) {
      const product = totals.slice(4 * (3 + entry.slot), 4 * (4 + entry.slot));
      newest.products.set(entry, product);
      entry.products.set(newest, product);
    }

    const all = [...past, newest];
    const mixture = smallestMixture(
      all.map((a) => all.map((b) => weigh(a.products.get(b), laneWeights))),
    );

    const shares = new Float64Array(this.depth);
    past.forEach(({ slot }, i) => (shares[slot] = mixture[i]));
    this.backend.write(this.shares, shares);
    this.step.set({ slot: newest.slot, slots: past.length });
    this.backend.run([this.step]);

    this.entries = full ? all.slice(1) : all;
    if (full) for (const { products } of this.entries) products.delete(past[0]);
    return extras.map((_, k) =>
      all.reduce((sum, entry, i) => sum + mixture[i] * entry.extras[k], 0),
    );
  }
}

function weigh(lanes: Float64Array | undefined, weights: readonly number[]): number {
  return weights.reduce((sum, weight, lane) => sum + weight * (lanes?.[lane] ?? 0), 0);
}

/** The shares, summing to one, that minimise the quadratic form; the last alone if that fails. */
function smallestMixture(gram: readonly (readonly number[])[]): number[] {
  const rows = gram.map((row, i) => [
    ...row.map((value, j) => (i === j ? value * (1 + regularisation) : value)),
    1,
  ]);
  rows.forEach((pivot, k) => {
    for (const row of rows) {
      if (row === pivot) continue;
      const factor = row[k] / pivot[k];
      pivot.forEach((value, j) => (row[j] -= factor * value));
    }
  });
  const solution = rows.map((row, i) => row[rows.length] / row[i]);
  const total = solution.reduce((sum, value) => sum + value);
  const shares = solution.map((value) => value / total);
  return shares.every(Number.isFinite) ? shares : shares.map((_, i) => +(i === rows.length - 1));
}
