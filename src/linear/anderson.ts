/**
 * What a share of an earlier iterate costs. The newest is free, so where corrections are nearly
 * parallel the mixture tends to a plain step, and not to a mean of the past that goes nowhere.
 */
const regularisation = 1e-3;

/** A stored iteration. Its products with others are kept field by field, to be weighed later. */
interface Entry {
  readonly slot: number;
  readonly products: Map<Entry, readonly number[]>;
  /** Unknowns that live on the host, after their plain update. */
  readonly extras: readonly number[];
}

/** For each field: the newest correction's product with itself, and with that in each slot. */
export interface Products {
  readonly own: readonly number[];
  readonly stored: readonly (readonly number[])[];
}

export interface Mixture {
  /** Where the newest iterate and correction are to be stored. */
  readonly slot: number;
  /** Of the iterate in each slot. The newest has the rest. */
  readonly shares: readonly number[];
  readonly extras: readonly number[];
}

/**
 * The small part of Anderson's acceleration of x <- x + f(x). The next state is the mixture of the
 * last few plain iterates whose corrections, mixed alike, are smallest. `weights` define the norm.
 */
export class Anderson {
  private entries: Entry[] = [];

  constructor(private readonly depth: number) {}

  /** Forgets the past, so that the next step is a plain one. */
  restart(): void {
    this.entries = [];
  }

  /** The newest correction against the one before: their cosine and the ratio of their sizes, or zeros. */
  trend(
    { own, stored }: Products,
    weights: readonly number[],
  ): { alignment: number; growth: number } {
    const last = this.entries.at(-1);
    if (!last) return { alignment: 0, growth: 0 };
    const [now, before] = [own, last.products.get(last)].map((each) =>
      Math.sqrt(weigh(each, weights)),
    );
    return { alignment: weigh(stored[last.slot], weights) / (now * before), growth: now / before };
  }

  advance(
    { own, stored }: Products,
    weights: readonly number[],
    extras: readonly number[],
  ): Mixture {
    const past = this.entries;
    const full = past.length === this.depth;
    const newest: Entry = { slot: full ? past[0].slot : past.length, products: new Map(), extras };
    newest.products.set(newest, own);
    for (const entry of past) {
      newest.products.set(entry, stored[entry.slot]);
      entry.products.set(newest, stored[entry.slot]);
    }

    const all = [...past, newest];
    const mixture = smallestMixture(
      all.map((a) => all.map((b) => weigh(a.products.get(b), weights))),
    );
    const shares = Array<number>(this.depth).fill(0);
    past.forEach(({ slot }, i) => (shares[slot] = mixture[i]));

    this.entries = full ? all.slice(1) : all;
    if (full) for (const { products } of this.entries) products.delete(past[0]);
    const mixed = extras.map((_, k) =>
      all.reduce((sum, entry, i) => sum + mixture[i] * entry.extras[k], 0),
    );
    return { slot: newest.slot, shares, extras: mixed };
  }
}

function weigh(products: readonly number[] | undefined, weights: readonly number[]): number {
  return weights.reduce((sum, weight, field) => sum + weight * (products?.[field] ?? 0), 0);
}

/** The shares, summing to one, that minimise the quadratic form; the last alone if that fails. */
function smallestMixture(gram: readonly (readonly number[])[]): number[] {
  const rows = gram.map((row, i) => [
    ...row.map((value, j) =>
      i === j && i < gram.length - 1 ? value * (1 + regularisation) : value,
    ),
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
