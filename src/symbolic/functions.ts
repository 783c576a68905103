// The functions of `expr/functions.ts`, on formulas.
import type { Arithmetic, Elementary } from '../expr/arithmetic.ts';
import { FunctionTable } from '../expr/evaluate.ts';
import { functionRows } from '../expr/functions.ts';
import { add, divide, multiply, operate, power, subtract } from './algebra.ts';
import type { Node } from './node.ts';
import { constant, zero } from './node.ts';
import { frozen, linearised } from './value.ts';

/** Operations that kernels have no primitive for. */
const composed: Partial<Record<Elementary, (...operands: Node[]) => Node>> = {
  remainder: (x, y) => subtract(x, multiply(y, operate('trunc', divide(x, y)))),
  cbrt: (x) => multiply(operate('sign', x), power(operate('abs', x), constant(1 / 3))),
  log10: (x) => multiply(constant(Math.LOG10E), operate('log', x)),
  round: (x) => operate('trunc', add(x, multiply(constant(0.5), operate('sign', x)))),
  hypot: (x, y) => formulaFunctions.apply('mag', [[x, y]], 1)[0],
};

const arithmetic: Arithmetic<Node> = {
  constant: (value) => constant(value),
  apply: (name, ...operands) => composed[name]?.(...operands) ?? operate(name, ...operands),
  isZero: (x) => x === zero,
};

export const formulaFunctions: FunctionTable<Node> = new FunctionTable<Node>([
  ...functionRows(arithmetic),
  ['frozen', 1, frozen],
  ['linearised', 'pure', linearised],
]);
