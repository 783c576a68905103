// The arithmetic of a dictionary's expressions: f64, at all samples at once, and never run as code.
import type { Arithmetic, Elementary } from './arithmetic.ts';
import { mathFunctions } from './arithmetic.ts';

/** Where and when to evaluate. Vectors are packed as x, y, z. */
export interface Samples {
  readonly positions: Float64Array;
  readonly time: number;
  /** Each face's area times its outward unit normal; needed where the expression allows faces. */
  readonly faceAreas?: Float64Array;
}

/** One number for each sample, or a single one that stands for all. */
type Column = Float64Array;

/** What an expression is evaluated at. `faceArea` is a face's area times its unit normal. */
type Input = 'position' | 'time' | 'faceArea';

/** A scalar that has a value at each sample, with the way to compute it. */
export interface Sampled {
  /** Above those of its operands. */
  readonly id: number;
  readonly operands: readonly Sampled[];
  readonly inputs: readonly Input[];
  compute(operands: Column[], samples: Samples): Column;
}

let created = 0;

function sampled(
  compute: Sampled['compute'],
  operands: readonly Sampled[] = [],
  inputs: readonly Input[] = [...new Set(operands.flatMap((operand) => operand.inputs))],
): Sampled {
  return { id: created++, operands, inputs, compute };
}

type Pointwise = (a: number, b: number, c: number) => number;

/** A NaN must reach the result, where it is refused, and not pass for "false". */
function truth(holds: boolean, a: number, b: number): number {
  return Number.isNaN(a) || Number.isNaN(b) ? NaN : Number(holds);
}

const fromMath = Object.fromEntries(mathFunctions.map((name) => [name, Math[name]]));

const pointwise: Readonly<Record<Elementary, Pointwise>> = {
  ...(fromMath as Pick<Math, (typeof mathFunctions)[number]>),
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  remainder: (a, b) => a % b,
  negate: (a) => -a,
  less: (a, b) => truth(a < b, a, b),
  atMost: (a, b) => truth(a <= b, a, b),
  equal: (a, b) => truth(a === b, a, b),
  select: (a, b, c) => (Number.isNaN(a) ? NaN : a === 0 ? c : b),
  // As in OpenFOAM, halves round away from zero.
  round: (a) => Math.sign(a) * Math.round(Math.abs(a)),
  min: (a, b) => Math.min(a, b),
  max: (a, b) => Math.max(a, b),
  hypot: (a, b) => Math.hypot(a, b),
  abs: Math.abs,
  pow: Math.pow,
  atan2: Math.atan2,
  expm1: Math.expm1,
  log1p: Math.log1p,
};

function map(operation: Pointwise, a: Column, b = a, c = a): Column {
  const result = new Float64Array(Math.max(a.length, b.length, c.length));
  const [stepA, stepB, stepC] = [a, b, c].map((column) => (column.length === 1 ? 0 : 1));
  for (let index = 0; index < result.length; index++) {
    result[index] = operation(a[index * stepA], b[index * stepB], c[index * stepC]);
  }
  return result;
}

export const sampledArithmetic: Arithmetic<Sampled> = {
  constant(value) {
    const column = Float64Array.of(value);
    return sampled(() => column);
  },
  apply: (name, ...operands) => sampled(([a, b, c]) => map(pointwise[name], a, b, c), operands),
  isZero: () => false,
};

function vectorInput(
  input: Input,
  packedIn: (samples: Samples) => Float64Array | undefined,
): Sampled[] {
  const component = (samples: Samples, axis: number): Column => {
    const packed = packedIn(samples);
    if (packed === undefined) throw new TypeError(`This expression needs the input ${input}.`);
    const column = new Float64Array(packed.length / 3);
    for (let index = 0; index < column.length; index++) column[index] = packed[3 * index + axis];
    return column;
  };
  return [0, 1, 2].map((axis) => sampled((_, samples) => component(samples, axis), [], [input]));
}

export const inputs: Readonly<Record<Input, readonly Sampled[]>> = {
  position: vectorInput('position', ({ positions }) => positions),
  faceArea: vectorInput('faceArea', ({ faceAreas }) => faceAreas),
  time: [sampled((_, { time }) => Float64Array.of(time), [], ['time'])],
};

export function usesInput(value: readonly Sampled[], input: Input): boolean {
  return value.some((part) => part.inputs.includes(input));
}

const mean = (column: Column): number => column.reduce((sum, item) => sum + item) / column.length;

const reductions = {
  min: (column: Column) => column.reduce((low, item) => Math.min(low, item)),
  max: (column: Column) => column.reduce((high, item) => Math.max(high, item)),
  average: mean,
  sum: (column: Column, count: number) => mean(column) * count,
};

/** Each component, reduced over all samples. */
export function overSamples(how: keyof typeof reductions, value: readonly Sampled[]): Sampled[] {
  const compute: Sampled['compute'] = ([column], { positions }) =>
    Float64Array.of(reductions[how](column, positions.length / 3));
  return value.map((part) => sampled(compute, [part]));
}

function pack(value: readonly Column[], count: number): Float64Array {
  const packed = new Float64Array(value.length * count);
  value.forEach((column, axis) => {
    const step = column.length === 1 ? 0 : 1;
    for (let index = 0; index < count; index++) {
      packed[value.length * index + axis] = column[index * step];
    }
  });
  return packed;
}

/** Gives one value for each sample, with its components together. */
export function sampler(value: readonly Sampled[]): (samples: Samples) => Float64Array {
  const needed = new Set(value);
  for (const { operands } of needed) for (const operand of operands) needed.add(operand);
  const steps = [...needed].sort((a, b) => a.id - b.id);
  const lastUser = new Map(
    steps.flatMap((step) => step.operands.map((used) => [used, step] as const)),
  );
  for (const part of value) lastUser.delete(part);

  return (samples) => {
    if (samples.positions.length === 0) return new Float64Array(0);
    const columns = new Map<Sampled, Column>();
    const columnOf = (step: Sampled): Column => columns.get(step) as Column;
    for (const step of steps) {
      columns.set(step, step.compute(step.operands.map(columnOf), samples));
      // The samples may be all the points of a mesh, so a column is kept no longer than it is needed.
      for (const used of step.operands) if (lastUser.get(used) === step) columns.delete(used);
    }
    return pack(value.map(columnOf), samples.positions.length / 3);
  };
}
