/** A program that a row runs besides Millrace. */
export type Tool = 'openfoam' | 'tutorials' | 'gmsh' | 'vtk';

/** One check of `npm run validate`, and its lines in docs/validation.md. */
export interface Row {
  /** What selects it on the command line. */
  readonly name: string;
  /** The flow, the mesh and how the result is taken, in a sentence or two. */
  readonly setup: string;
  /** Where the reference comes from: "Authors (year), journal", or a few words. */
  readonly source: string;
  readonly needs?: readonly Tool[];
  /** `folder` is empty and the row's own. An exception counts as a miss. */
  run(folder: string): Promise<Measurement[]>;
}

export interface Measurement {
  readonly measure: string;
  readonly reference?: number | string;
  readonly result: string;
  readonly target: string;
  readonly met: boolean;
  /** Outer iterations of each solve behind the result, marked where it ended as `settled`. */
  readonly iterations?: readonly string[];
}

export function within(
  percent: number,
  measure: string,
  value: number,
  reference: number,
): Measurement {
  const off = 100 * (value / reference - 1);
  return {
    measure,
    reference: Number(reference.toPrecision(6)),
    result: `${value.toPrecision(5)} (${off < 0 ? '' : '+'}${off.toFixed(2)}%)`,
    target: `within ${percent}%`,
    met: Math.abs(off) <= percent,
  };
}

export function atMost(limit: number, measure: string, value: number): Measurement {
  return { measure, result: short(value), target: `at most ${short(limit)}`, met: value <= limit };
}

export function atLeast(limit: number, measure: string, value: number): Measurement {
  return { measure, result: short(value), target: `at least ${short(limit)}`, met: value >= limit };
}

/** Three significant digits, or a whole number as it is. */
export function short(value: number): string {
  if (Number.isInteger(value)) return String(value);
  const rounded = Number(value.toPrecision(3));
  return Math.abs(value) < 0.01 ? rounded.toExponential() : String(rounded);
}

/** Gives measurements the iteration counts of the solves that they share. */
export function after(
  solves: readonly {
    readonly summary: { readonly iterations: number; readonly criterion?: string };
  }[],
  ...measurements: Measurement[]
): Measurement[] {
  const iterations = solves.map(
    ({ summary }) => `${summary.iterations}${summary.criterion === 'settled' ? ' (settled)' : ''}`,
  );
  return measurements.map((measurement) => ({ ...measurement, iterations }));
}
