import productsSource from '../../shaders/compute/products.wgsl?raw';
import statisticsSource from '../../shaders/compute/statistics.wgsl?raw';
import totalsSource from '../../shaders/compute/totals.wgsl?raw';
import type { Backend, DeviceArray, Step } from './backend.ts';
import { defineKernel, read, write } from './kernel.ts';
import { preprocess } from './preprocess.ts';

const productsKernel = defineKernel({
  name: 'products',
  cooperative: true,
  params: { items: 'u32', runLength: 'u32', slots: 'u32' },
  bindings: (weighted: boolean) => ({
    a: read('vec4f'),
    b: read('vec4f'),
    history: read('vec4f'),
    weights: weighted ? read('vec4f') : undefined,
    partials: write('vec4f'),
  }),
  shader: (weighted) => preprocess([productsSource], { WEIGHTED: weighted }),
  twin({ a, b, history, weights, partials }, { items, runLength, slots }, groups, weighted) {
    const stored = Array.from({ length: slots }, (_, slot) => history.subarray(4 * slot * items));
    const pairs = [[a, a], [a, b], [b, b], ...stored.map((vector) => [a, vector])];
    pairs.forEach(([first, second], product) => {
      for (let group = 0; group < groups; group++) {
        const end = 4 * Math.min((group + 1) * runLength, items);
        for (let lane = 0; lane < 4; lane++) {
          let sum = 0;
          for (let i = 4 * group * runLength + lane; i < end; i += 4) {
            sum += (weighted ? weights[i] : 1) * first[i] * second[i];
          }
          partials[4 * (product * groups + group) + lane] = sum;
        }
      }
    });
  },
});

const statisticsKernel = defineKernel({
  name: 'statistics',
  cooperative: true,
  params: { items: 'u32', runLength: 'u32' },
  bindings: () => ({ values: read('vec4f'), partials: write('vec4f') }),
  shader: () => statisticsSource,
  twin({ values, partials }, { items, runLength }, groups) {
    for (let group = 0; group < groups; group++) {
      const end = 4 * Math.min((group + 1) * runLength, items);
      for (let lane = 0; lane < 4; lane++) {
        let [sum, largest, smallest] = [0, -Infinity, Infinity];
        for (let i = 4 * group * runLength + lane; i < end; i += 4) {
          sum += values[i];
          largest = Math.max(largest, values[i]);
          smallest = Math.min(smallest, values[i]);
        }
        partials[4 * group + lane] = sum;
        partials[4 * (groups + group) + lane] = largest;
        partials[4 * (2 * groups + group) + lane] = -smallest;
      }
    }
  },
});

const totalsKernel = defineKernel({
  name: 'totals',
  cooperative: true,
  params: { groups: 'u32', sums: 'u32' },
  bindings: () => ({ partials: read('vec4f'), totals: write('vec4f') }),
  shader: () => totalsSource,
  twin({ partials, totals }, { groups, sums }, quantities) {
    for (let quantity = 0; quantity < quantities; quantity++) {
      for (let lane = 0; lane < 4; lane++) {
        let total = quantity < sums ? 0 : -Infinity;
        for (let group = 0; group < groups; group++) {
          const partial = partials[4 * (quantity * groups + group) + lane];
          total = quantity < sums ? total + partial : Math.max(total, partial);
        }
        totals[4 * quantity + lane] = total;
      }
    }
  },
});

/**
 * Reduces vectors of `items` groups of four numbers. Each result keeps its four lanes apart, and
 * stays on the device in `totals`. The order of summation is fixed, so results repeat exactly.
 */
export class Reducer {
  readonly totals: DeviceArray;
  private readonly partials: DeviceArray;
  private readonly shape: { items: number; runLength: number };
  private readonly groups: number;

  constructor(
    private readonly backend: Backend,
    items: number,
    historySlots = 0,
  ) {
    this.shape = { items, runLength: backend.tuning.reductionRun };
    this.groups = Math.ceil(items / this.shape.runLength);
    this.totals = backend.zeros(4 * (3 + historySlots));
    this.partials = backend.zeros(this.totals.length * this.groups);
  }

  /** Totals: a.a, a.b, b.b, then a.h for the first `slots` vectors h packed in `history`. */
  products(
    a: DeviceArray,
    b: DeviceArray,
    options: { weights?: DeviceArray; history?: DeviceArray; slots?: number } = {},
  ): Step[] {
    const { weights, history = a, slots = 0 } = options;
    const first = this.backend.bind(productsKernel, {
      count: this.groups,
      variant: weights !== undefined,
      arrays: { a, b, history, weights, partials: this.partials },
      params: { ...this.shape, slots },
    });
    return [first, this.finish(3 + slots, 3 + slots)];
  }

  /** Totals: the sum, the largest value, and the largest negated value. */
  statistics(values: DeviceArray): Step[] {
    const first = this.backend.bind(statisticsKernel, {
      count: this.groups,
      variant: undefined,
      arrays: { values, partials: this.partials },
      params: this.shape,
    });
    return [first, this.finish(3, 1)];
  }

  private finish(quantities: number, sums: number): Step {
    return this.backend.bind(totalsKernel, {
      count: quantities,
      variant: undefined,
      arrays: { partials: this.partials, totals: this.totals },
      params: { groups: this.groups, sums },
    });
  }
}
