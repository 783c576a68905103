// Every operator and function of expressions and formulas. They are named, and mean, as in OpenFOAM.
import type { Arithmetic, Elementary } from './arithmetic.ts';
import { mathFunctions } from './arithmetic.ts';
import type { Components } from './tensors.ts';
import { componentwise, ShapeError, symmetricParts, tensorProducts } from './tensors.ts';

/** How the result's dimensions follow from the operands'. A number is a power of the first's. */
export type DimensionRule =
  | number
  | 'product'
  | 'quotient'
  /** All have the same, and so has the result. */
  | 'alike'
  /** All have the same, and the result has none. */
  | 'compared'
  /** They may have any, and the result has none. */
  | 'any'
  /** None has any. */
  | 'pure'
  | 'choice'
  | 'lerp'
  | 'pow';

/** Its `length` is the number of its operands. It throws a ShapeError if they do not fit. */
type Compute<Scalar> = (...operands: Components<Scalar>[]) => Components<Scalar>;

/**
 * A name may have a row for each number of operands. `forms` are the operands that it takes in a
 * dictionary's expression, such as `sv` for a scalar and a vector. Formulas take whatever fits.
 */
export type FunctionRow<Scalar> = readonly [
  name: string,
  dimensions: DimensionRule,
  compute: Compute<Scalar>,
  forms?: string,
];

export function functionRows<Scalar>(arithmetic: Arithmetic<Scalar>): FunctionRow<Scalar>[] {
  type Value = Components<Scalar>;
  type Row = FunctionRow<Scalar>;
  type OfScalars = (...operands: Scalar[]) => Scalar;

  const { constant, apply, isZero } = arithmetic;
  const elementary =
    (name: Elementary): OfScalars =>
    (...operands) =>
      apply(name, ...operands);
  const [add, subtract, multiply, divide, less, atMost, equal, select, min, max] = (
    [
      'add',
      'subtract',
      'multiply',
      'divide',
      'less',
      'atMost',
      'equal',
      'select',
      'min',
      'max',
    ] as const
  ).map(elementary);
  const [zero, one] = [constant(0), constant(1)];
  const { outer, inner } = tensorProducts(add, multiply);

  function sized(length: number, value: Value): Value {
    if (value.length !== length) throw new ShapeError(value);
    return value;
  }
  const scalar = (value: Value): Scalar => sized(1, value)[0];
  const tensor = (value: Value): Value => sized(9, value);
  const unary =
    (compute: OfScalars): Compute<Scalar> =>
    (a) => [compute(scalar(a))];
  const binary =
    (compute: OfScalars): Compute<Scalar> =>
    (a, b) => [compute(scalar(a), scalar(b))];
  /** Both must have one shape, but a plain 0 goes with any. */
  const alike =
    (compute: OfScalars): Compute<Scalar> =>
    (a, b) => {
      const isNothing = (value: Value): boolean => value.length === 1 && isZero(value[0]);
      if (a.length !== b.length && !isNothing(a) && !isNothing(b)) throw new ShapeError(a, b);
      return componentwise(compute, a, b);
    };

  const [plus, minus] = [alike(add), alike(subtract)];
  const not = (x: Scalar): Scalar => equal(x, zero);
  const truth = (x: Scalar): Scalar => select(x, one, zero);
  const sum = (terms: Value): Scalar => terms.reduce((total, term) => add(total, term));
  const times = (factor: number, a: Value): Value => outer([constant(factor)], a);
  const timesRatio = (above: number, below: number, a: Value): Value =>
    times(above, a).map((part) => divide(part, constant(below)));
  const contracted = (a: Value, b: Value): Scalar => sum(componentwise(multiply, a, b));
  const transpose = (a: Value): Value =>
    tensor(a).map((_, i) => a[3 * (i % 3) + Math.floor(i / 3)]);
  const trace = (a: Value): Value => [sum([tensor(a)[0], a[4], a[8]])];
  const identity = [one, zero, zero, zero, one, zero, zero, zero, one];
  const lessTrace = (share: number, a: Value): Value =>
    minus(a, outer(times(share, trace(a)), identity));
  const symmetric = (a: Value): Value =>
    transpose(a).map((part, i) =>
      part === a[i] ? part : multiply(constant(0.5), add(a[i], part)),
    );
  const determinant = (a: Value): Scalar => contracted(a.slice(0, 3), cofactors(a).slice(0, 3));

  function cross(a: Value, b: Value): Value {
    [a, b] = [sized(3, a), sized(3, b)];
    return [1, 2, 0].map((j) => {
      const k = (j + 1) % 3;
      return subtract(multiply(a[j], b[k]), multiply(a[k], b[j]));
    });
  }

  function cofactors(a: Value): Value {
    const rows = [0, 3, 6].map((start) => tensor(a).slice(start, start + 3));
    return [1, 2, 0].flatMap((row) => cross(rows[row], rows[(row + 1) % 3]));
  }

  function magnitude(a: Value): Value {
    const parts = a.filter((part) => !isZero(part));
    return [parts.length === 1 ? apply('abs', parts[0]) : apply('sqrt', contracted(a, a))];
  }

  /** Of scalars it is "and", and of tensors the double inner product. */
  const and = (a: Value, b: Value): Value => [
    a.length === 1 ? select(a[0], truth(scalar(b)), zero) : contracted(tensor(a), tensor(b)),
  ];
  const components = (names: string[], forms?: string): Row[] =>
    names.map((name, i) => [`.${name}`, 1, (a) => [sized(names.length, a)[i]], forms]);
  const roots: Partial<Record<Elementary, number>> = { sqrt: 1 / 2, cbrt: 1 / 3 };

  return [
    ['+', 'alike', plus, 'ss vv'],
    ['-', 'alike', minus, 'ss vv'],
    ['-', 1, (a) => a.map((part) => apply('negate', part)), 's v'],
    ['*', 'product', outer, 'ss sv vs'],
    ['/', 'quotient', (a, b) => a.map((part) => divide(part, scalar(b))), 'ss vs'],
    ['%', 'alike', binary(elementary('remainder')), 'ss'],
    ['&', 'product', inner, 'vv'],
    ['^', 'product', cross, 'vv'],
    ['&&', 'product', and, 'ss'],
    ['||', 'any', binary((x, y) => select(x, one, truth(y))), 'ss'],
    ['!', 'any', unary(not), 's'],
    ['<', 'compared', binary(less), 'ss'],
    ['<=', 'compared', binary(atMost), 'ss'],
    ['>', 'compared', binary((x, y) => less(y, x)), 'ss'],
    ['>=', 'compared', binary((x, y) => atMost(y, x)), 'ss'],
    ['==', 'compared', binary(equal), 'ss'],
    ['!=', 'compared', binary((x, y) => not(equal(x, y))), 'ss'],
    ['?:', 'choice', (test, a, b) => alike((x, y) => select(scalar(test), x, y))(a, b), 'sss svv'],
    ...components(['x', 'y', 'z'], 'v'),
    ...components(['xx', 'xy', 'xz', 'yx', 'yy', 'yz', 'zx', 'zy', 'zz']),

    ...mathFunctions.map((name): Row => [
      name,
      roots[name] ?? 'pure',
      unary(elementary(name)),
      's',
    ]),
    ['expm1', 'pure', unary(elementary('expm1'))],
    ['log1p', 'pure', unary(elementary('log1p'))],
    ['abs', 1, unary(elementary('abs')), 's'],
    ['round', 'pure', unary(elementary('round')), 's'],
    ['pow', 'pow', binary(elementary('pow')), 'ss'],
    ['atan2', 'compared', binary(elementary('atan2')), 'ss'],
    ['hypot', 'alike', binary(elementary('hypot')), 'ss'],
    ['degToRad', 'pure', (a) => timesRatio(Math.PI, 180, a), 's'],
    ['radToDeg', 'pure', (a) => timesRatio(180, Math.PI, a), 's'],
    ['bool', 'any', unary((x) => less(constant(0.5), apply('abs', x))), 's'],
    ['sign', 'any', unary((x) => select(atMost(zero, x), one, constant(-1))), 's'],
    ['pos', 'any', unary((x) => less(zero, x)), 's'],
    ['pos0', 'any', unary((x) => atMost(zero, x)), 's'],
    ['neg', 'any', unary((x) => less(x, zero)), 's'],
    ['neg0', 'any', unary((x) => atMost(x, zero)), 's'],
    ['min', 'alike', (a, b) => componentwise(min, a, b), 'ss vv'],
    ['max', 'alike', (a, b) => componentwise(max, a, b), 'ss vv'],
    [
      'clamp',
      'alike',
      (a, low, high) => componentwise((x, y, z) => min(max(x, y), z), a, low, high),
    ],
    ['lerp', 'lerp', (a, b, share) => plus(a, outer([scalar(share)], minus(b, a)))],
    ['sqr', 2, (a) => outer(a, a), 's'],
    ['mag', 1, magnitude, 's v'],
    ['magSqr', 2, (a) => [contracted(a, a)], 's v'],
    ['cmptMultiply', 'product', alike(multiply)],

    ['vector', 'alike', (x, y, z) => [x, y, z].map(scalar), 'sss'],
    [
      'symmTensor',
      'alike',
      (xx, xy, xz, yy, yz, zz) => symmetricParts.map((i) => scalar([xx, xy, xz, yy, yz, zz][i])),
    ],
    ['tensor', 'alike', (x, y, z) => [x, y, z].flatMap((row) => sized(3, row))],
    ['T', 1, transpose],
    ['.T', 1, transpose],
    ['tr', 1, trace],
    ['det', 3, (a) => [determinant(a)]],
    ['inv', -1, (a) => transpose(cofactors(a)).map((part) => divide(part, determinant(a)))],
    ['twoSymm', 1, (a) => plus(a, transpose(a))],
    ['symm', 1, symmetric],
    ['skew', 1, (a) => times(0.5, minus(a, transpose(a)))],
    ['dev', 1, (a) => lessTrace(1 / 3, a)],
    ['dev2', 1, (a) => lessTrace(2 / 3, a)],
  ];
}
