import { add, divide, multiply, negate, operate, power, select, subtract } from './algebra.ts';
import { labelDerivative } from './labels.ts';
import type { Node } from './node.ts';
import { constant, isReduction, one, zero } from './node.ts';
import type { Rewriter } from './rewrite.ts';

const square = (x: Node): Node => multiply(x, x);
const inverseRoot = (x: Node): Node => divide(one, operate('sqrt', x));
/** An infinite slope at zero would make a NaN of a term that is not there. */
const ifPositive = (x: Node, slope: Node): Node => select(operate('less', zero, x), slope, zero);

/** The partial derivatives of each operation, from its result and its operands. None means zero. */
const partials: Readonly<Record<string, (y: Node, a: Node, b: Node) => Node[]>> = {
  level: () => [one],
  negate: () => [constant(-1)],
  multiply: (_, a, b) => [b, a],
  divide: (y, _, b) => [divide(one, b), negate(divide(y, b))],
  abs: (_, a) => [operate('sign', a)],
  sqrt: (y) => [ifPositive(y, divide(constant(0.5), y))],
  exp: (y) => [y],
  expm1: (y) => [add(y, one)],
  log: (_, a) => [divide(one, a)],
  log1p: (_, a) => [divide(one, add(a, one))],
  pow: (y, a, b) => [
    ifPositive(a, multiply(b, power(a, subtract(b, one)))),
    ifPositive(a, multiply(y, operate('log', a))),
  ],
  sin: (_, a) => [operate('cos', a)],
  cos: (_, a) => [negate(operate('sin', a))],
  tan: (y) => [add(one, square(y))],
  asin: (_, a) => [inverseRoot(subtract(one, square(a)))],
  acos: (_, a) => [negate(inverseRoot(subtract(one, square(a))))],
  atan: (_, a) => [divide(one, add(one, square(a)))],
  atan2: (_, a, b) => [b, negate(a)].map((top) => divide(top, add(square(a), square(b)))),
  sinh: (_, a) => [operate('cosh', a)],
  cosh: (_, a) => [operate('sinh', a)],
  tanh: (y) => [subtract(one, square(y))],
  asinh: (_, a) => [inverseRoot(add(square(a), one))],
  acosh: (_, a) => [inverseRoot(subtract(square(a), one))],
  atanh: (_, a) => [divide(one, subtract(one, square(a)))],
};

/**
 * Derivatives along one direction: `seeds` says how fast some nodes change. Other loads do not.
 * They are named after the first seed, as in `dFlux_dUx`.
 */
export function differentiator(seeds: ReadonlyMap<Node, Node>): Rewriter {
  const known = new Map(seeds);
  const by = [...seeds.keys()][0]?.label?.name;
  const slopeOf: Rewriter = (node) => {
    let slope = known.get(node);
    if (!slope) {
      known.set(node, (slope = chainRule(node, slopeOf)));
      if (by && node.label) labelDerivative(slope, node.label.name, by);
    }
    return slope;
  };
  return slopeOf;
}

function chainRule(node: Node, slopeOf: Rewriter): Node {
  const { operation, operands } = node;
  const [a, b, c] = operands;
  if (isReduction(node)) return zero;
  switch (operation) {
    case 'withSlope':
      return slopeOf(b);
    case 'add':
    case 'subtract':
      return operate(operation, slopeOf(a), slopeOf(b));
    case 'select':
      return select(a, slopeOf(b), slopeOf(c));
    case 'min':
      return select(operate('less', b, a), slopeOf(b), slopeOf(a));
    case 'max':
      return select(operate('less', a, b), slopeOf(b), slopeOf(a));
  }
  if (!(operation in partials)) return zero;
  const slopes = operands.map(slopeOf);
  if (slopes.every((slope) => slope === zero)) return zero;
  return partials[operation](node, a, b)
    .map((partial, i) => multiply(partial, slopes[i]))
    .reduce(add);
}
