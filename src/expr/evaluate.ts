import type { Program, Term } from './tree.ts';

/** Where and when to evaluate. Vectors are packed as x, y, z. */
export interface Samples {
  readonly positions: Float64Array;
  readonly time: number;
  /** Each face's area times its outward unit normal; needed where the expression allows faces. */
  readonly faceAreas?: Float64Array;
}

/** One number for each sample, or a single one that stands for all. */
type Column = Float64Array;
/** One column for each component. */
type Value = readonly Column[];

interface Frame {
  readonly samples: Samples;
  readonly variables: Value[];
}

type Closure = (frame: Frame) => Value;
type Pointwise = (a: number, b: number, c: number) => number;

/** A NaN must reach the result, where it is refused, and not pass for "false". */
function truth(holds: boolean, a: number, b = 0): number {
  return Number.isNaN(a) || Number.isNaN(b) ? NaN : Number(holds);
}

const POINTWISE: Readonly<Record<string, Pointwise>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '<': (a, b) => truth(a < b, a, b),
  '<=': (a, b) => truth(a <= b, a, b),
  '>': (a, b) => truth(a > b, a, b),
  '>=': (a, b) => truth(a >= b, a, b),
  '==': (a, b) => truth(a === b, a, b),
  '!=': (a, b) => truth(a !== b, a, b),
  '&&': (a, b) => (a === 0 ? 0 : truth(b !== 0, a, b)),
  '||': (a, b) => (a === 0 ? truth(b !== 0, b) : truth(true, a)),
  '!': (a) => truth(a === 0, a),
  '?:': (a, b, c) => (Number.isNaN(a) ? NaN : a === 0 ? c : b),
  negate: (a) => -a,
  bool: (a) => truth(Math.abs(a) > 0.5, a),
  sqr: (a) => a * a,
  degToRad: (a) => (a * Math.PI) / 180,
  radToDeg: (a) => (a * 180) / Math.PI,
  // As in OpenFOAM, the sign of zero is 1, and halves round away from zero.
  sign: (a) => 2 * truth(a >= 0, a) - 1,
  round: (a) => Math.sign(a) * Math.round(Math.abs(a)),
  pos: (a) => truth(a > 0, a),
  pos0: (a) => truth(a >= 0, a),
  neg: (a) => truth(a < 0, a),
  neg0: (a) => truth(a <= 0, a),
  min: (a, b) => Math.min(a, b),
  max: (a, b) => Math.max(a, b),
  hypot: (a, b) => Math.hypot(a, b),
  pow: Math.pow,
  atan2: Math.atan2,
  abs: Math.abs,
  sqrt: Math.sqrt,
  cbrt: Math.cbrt,
  exp: Math.exp,
  log: Math.log,
  log10: Math.log10,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
  asinh: Math.asinh,
  acosh: Math.acosh,
  atanh: Math.atanh,
  floor: Math.floor,
  ceil: Math.ceil,
  trunc: Math.trunc,
};

function map(operation: Pointwise, a: Column, b = a, c = a): Column {
  const result = new Float64Array(Math.max(a.length, b.length, c.length));
  const [stepA, stepB, stepC] = [a, b, c].map((column) => (column.length === 1 ? 0 : 1));
  for (let index = 0; index < result.length; index++) {
    result[index] = operation(a[index * stepA], b[index * stepB], c[index * stepC]);
  }
  return result;
}

function product(a: Column, b: Column): Column {
  return map(POINTWISE['*'], a, b);
}

function dot(a: Value, b: Value): Column {
  const [x, y, z] = a.map((column, axis) => product(column, b[axis]));
  return map((first, second, third) => first + second + third, x, y, z);
}

function cross(a: Value, b: Value): Value {
  return a.map((_, axis) => {
    const [next, last] = [(axis + 1) % 3, (axis + 2) % 3];
    return map(POINTWISE['-'], product(a[next], b[last]), product(a[last], b[next]));
  });
}

function reduce(value: Value, combine: (column: Column) => number): Value {
  return value.map((column) => Float64Array.of(combine(column)));
}

function mean(column: Column): number {
  return column.reduce((sum, item) => sum + item) / column.length;
}

/** Operations that mix components, or samples. */
const WHOLE: Readonly<Record<string, (operands: Value[], count: number) => Value>> = {
  '.x': ([a]) => [a[0]],
  '.y': ([a]) => [a[1]],
  '.z': ([a]) => [a[2]],
  vector: (operands) => operands.flat(),
  dot: ([a, b]) => [dot(a, b)],
  cross: ([a, b]) => cross(a, b),
  length: ([a]) => [map(Math.sqrt, dot(a, a))],
  lengthSquared: ([a]) => [dot(a, a)],
  least: ([a]) => reduce(a, (column) => column.reduce((low, item) => Math.min(low, item))),
  greatest: ([a]) => reduce(a, (column) => column.reduce((high, item) => Math.max(high, item))),
  average: ([a]) => reduce(a, mean),
  sum: ([a], count) => reduce(a, (column) => mean(column) * count),
};

function columnsOf(packed: Float64Array | undefined): Value {
  if (packed === undefined) throw new TypeError('This expression needs face areas.');
  return [0, 1, 2].map((axis) => {
    const column = new Float64Array(packed.length / 3);
    for (let index = 0; index < column.length; index++) column[index] = packed[3 * index + axis];
    return column;
  });
}

function compileOperation(term: Extract<Term, { kind: 'operation' }>): Closure {
  const operands = term.operands.map(compileTerm);
  const axes = term.type === 'vector' ? [0, 1, 2] : [0];
  return (frame) => {
    const values = operands.map((operand) => operand(frame));
    if (term.name in WHOLE) return WHOLE[term.name](values, frame.samples.positions.length / 3);
    return axes.map((axis) => {
      const [a, b, c] = values.map((value) => value[axis] ?? value[0]);
      return map(POINTWISE[term.name], a, b, c);
    });
  };
}

function compileTerm(term: Term): Closure {
  switch (term.kind) {
    case 'constant': {
      const value = term.components.map((component) => Float64Array.of(component));
      return () => value;
    }
    case 'input':
      if (term.input === 'time') return ({ samples }) => [Float64Array.of(samples.time)];
      if (term.input === 'position') return ({ samples }) => columnsOf(samples.positions);
      return ({ samples }) => columnsOf(samples.faceAreas);
    case 'variable':
      return ({ variables }) => variables[term.index];
    case 'operation':
      return compileOperation(term);
  }
}

function pack(value: Value, count: number): Float64Array {
  const packed = new Float64Array(value.length * count);
  value.forEach((column, axis) => {
    const step = column.length === 1 ? 0 : 1;
    for (let index = 0; index < count; index++) {
      packed[value.length * index + axis] = column[index * step];
    }
  });
  return packed;
}

/** Turns a checked program into closures that work in f64 on all samples at once. */
export function compileProgram(program: Program): (samples: Samples) => Float64Array {
  const definitions = program.variables.map(compileTerm);
  const result = compileTerm(program.result);
  return (samples) => {
    if (samples.positions.length === 0) return new Float64Array(0);
    const frame: Frame = { samples, variables: [] };
    for (const definition of definitions) frame.variables.push(definition(frame));
    return pack(result(frame), samples.positions.length / 3);
  };
}
