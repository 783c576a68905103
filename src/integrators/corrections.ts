import type { Domain } from '../fv/domain.ts';
import { changesOf, CellField } from '../fv/field.ts';
import type { Statistics, Unknown } from '../fv/unknown.ts';
import type { Mixture, Products } from '../linear/anderson.ts';
import { add, multiply, negate, operate, sum } from '../symbolic/algebra.ts';
import { f, total } from '../symbolic/formula.ts';
import type { Store } from '../symbolic/memory.ts';
import type { Node } from '../symbolic/node.ts';
import { Parameter, thread, whole } from '../symbolic/node.ts';
import type { Plane } from '../symbolic/pages.ts';
import type { Pass } from '../symbolic/pass.ts';
import type { Totals } from '../symbolic/totals.ts';
import type { Value } from '../symbolic/value.ts';
import { componentwise } from '../symbolic/value.ts';

interface Entry {
  readonly unknown: Unknown;
  /** The newest correction, in the unknown's coordinates. */
  readonly step: CellField;
  /** For each component, one stretch for each earlier iteration. */
  readonly steps: readonly Plane[];
  readonly iterates: readonly Plane[];
}

/** The corrections of all unknowns on the device: the newest, and those that it is mixed with. */
export class Corrections {
  readonly totals: Totals;
  private readonly entries: Map<Unknown, Entry>;
  private readonly slot = new Parameter(0, true);
  private readonly shares: Parameter[];
  private readonly mixing: Pass;

  constructor(
    private readonly domain: Domain,
    unknowns: readonly Unknown[],
    depth: number,
  ) {
    this.shares = Array.from({ length: depth }, () => new Parameter());
    const { cellCount } = domain.topology;
    const entries = unknowns.map((unknown) => {
      const history = (): Plane[] =>
        unknown.leaves.map(() => domain.pages.plane(depth * cellCount));
      const step = new CellField(domain, unknown.name, changesOf(unknown.value));
      return { unknown, step, steps: history(), iterates: history() };
    });
    this.entries = new Map(entries.map((entry) => [entry.unknown, entry]));
    this.mixing = domain.pass(
      'mix',
      entries.flatMap((entry) => this.mixed(entry)),
    );

    const sums = entries.map(({ unknown, step, steps }) => {
      const [weight] = f`sqr(${unknown.weight})`;
      const earlier = this.shares.map((_, slot) =>
        steps.map((plane) => plane.at(this.place(whole(slot)))),
      );
      return [step.leaves, ...earlier].map((other) =>
        multiply(weight, sum(step.leaves.map((x, i) => multiply(x, other[i])))),
      );
    });
    const maxima = entries.flatMap(({ unknown, step }) =>
      unknown.leaves.map((leaf, i) => [leaf, negate(leaf), operate('abs', step.leaves[i])]),
    );
    this.totals = domain.totals('measure', { sums, maxima });
  }

  stepOf(unknown: Unknown): CellField {
    return (this.entries.get(unknown) as Entry).step;
  }

  /** The step that a linear solution stands for. Where a bound cuts it short, what is left counts. */
  limited({ coordinates, value, bound }: Unknown, solution: Value): Value {
    const step = coordinates.step(solution, value);
    if (!bound) return step;
    const free = coordinates.advance(value, step);
    const cut = (wanted: Node, allowed: Node, whole: Node, part: Node): Node =>
      f`${[wanted]} == ${[allowed]} ? ${[whole]} : ${[part]}`[0];
    return componentwise(cut, free, bound(free), step, coordinates.between(value, bound(free)));
  }

  /** The unknown after a step: by default, its newest correction alone. */
  corrected(unknown: Unknown, step = this.stepOf(unknown).value): Value {
    return bounded(unknown, unknown.coordinates.advance(unknown.value, step));
  }

  /** Makes sense of `totals`. */
  unpack(totals: Float64Array): { products: Products; statistics: Statistics[] } {
    const { sums, maxima } = this.totals.unpack(totals);
    const unknowns = [...this.entries.keys()];
    const product = (which: number): number[] =>
      unknowns.map((_, k) => sums[k * (1 + this.shares.length) + which]);
    let next = 0;
    const statistics = unknowns.map(({ leaves, value }) => {
      const parts = leaves.map(() => maxima.subarray(next, (next += 3)));
      const largest = Math.hypot(...parts.map(([most, least]) => Math.max(most, least)));
      const range = value.length === 1 ? parts[0][0] + parts[0][1] : largest;
      return { range, largest, largestStep: Math.hypot(...parts.map((part) => part[2])) };
    });
    return {
      products: { own: product(0), stored: this.shares.map((_, slot) => product(1 + slot)) },
      statistics,
    };
  }

  mix({ slot, shares }: Mixture): void {
    this.slot.set(slot);
    this.shares.forEach((share, i) => share.set(shares[i]));
    this.mixing.run();
  }

  private place(slot: Node): Node {
    return add(thread, multiply(slot, whole(this.domain.topology.cellCount)));
  }

  private mixed({ unknown, step, steps, iterates }: Entry): Store[] {
    const { between, advance, limit } = unknown.coordinates;
    const plain = this.corrected(unknown);
    const shifts = this.shares.map((share, slot) => {
      const earlier = unknown.from(iterates.map((plane) => plane.at(this.place(whole(slot)))));
      return f`${share} ? ${share} * ${between(plain, earlier)} : 0`;
    });
    const place = this.place(this.slot.node);
    return [
      ...unknown.assign(bounded(unknown, advance(plain, limit(total(shifts))))),
      ...unknown.partsOf(plain).map((part, i) => iterates[i].store(place, part)),
      ...step.leaves.map((part, i) => steps[i].store(place, part)),
    ];
  }
}

const bounded = ({ bound }: Unknown, value: Value): Value => bound?.(value) ?? value;
