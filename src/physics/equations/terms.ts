// The structure of a user's equation, which both its checks and its discretisation follow.
import type { Call, Syntax } from '../../expr/tree.ts';

export const operators = ['ddt', 'div', 'laplacian'] as const;

/** One term of a sum: `tree`, times its `factors`. */
export interface Term {
  readonly tree: Syntax;
  readonly factors: readonly Syntax[];
}

/** The operand of an operator, taken apart. */
export interface Product {
  /** What is differentiated or carried. */
  readonly subject: Syntax;
  /** `U` or `phi`, in a divergence. */
  readonly carrier?: Syntax;
  readonly factors: readonly Syntax[];
  /** The term is a Laplacian, written as such or as div(D * grad(x)). */
  readonly diffuses: boolean;
}

export const isOperator = (tree: Syntax): tree is Call =>
  tree.kind === 'call' && operators.some((name) => name === tree.name);

export const isName = (tree: Syntax, ...names: string[]): boolean =>
  tree.kind === 'name' && names.includes(tree.name);

const hasOperator = (tree: Syntax): boolean =>
  tree.kind === 'call' && (isOperator(tree) || tree.operands.some(hasOperator));

const number = (value: number, column: number): Syntax => ({
  kind: 'number',
  value,
  isInteger: true,
  column,
});

function inverse(tree: Syntax): Syntax {
  return { kind: 'call', name: '/', operands: [number(1, tree.column), tree], column: tree.column };
}

/** Multiplies out sums, as far as that brings operators to the top. */
export function termsOf(tree: Syntax, factors: readonly Syntax[] = []): Term[] {
  if (tree.kind !== 'call' || !hasOperator(tree)) return [{ tree, factors }];
  const [left, right] = tree.operands;
  const negated = [...factors, number(-1, tree.column)];
  if (tree.name === '+') return [...termsOf(left, factors), ...termsOf(right, factors)];
  if (tree.name === '-')
    return right ? [...termsOf(left, factors), ...termsOf(right, negated)] : termsOf(left, negated);
  if (tree.name === '/') return termsOf(left, [...factors, inverse(right)]);
  if (tree.name !== '*') return [{ tree, factors }];
  return hasOperator(right)
    ? termsOf(right, [...factors, left])
    : termsOf(left, [...factors, right]);
}

function factorsOf(tree: Syntax): Syntax[] {
  if (tree.kind !== 'call') return [tree];
  const [left, right] = tree.operands;
  if (tree.name === '*') return tree.operands.flatMap(factorsOf);
  if (tree.name === '-' && !right) return [number(-1, tree.column), ...factorsOf(left)];
  return tree.name === '/' ? [inverse(right), ...factorsOf(left)] : [tree];
}

/** The subject is a gradient's operand in a divergence, else `unknown`, else the last factor. */
export function productOf({ name, operands }: Call, unknown = ''): Product {
  const factors = operands.flatMap(factorsOf);
  const take = (wanted: (factor: Syntax) => boolean): Syntax | undefined => {
    const at = factors.findLastIndex(wanted);
    return at < 0 ? undefined : factors.splice(at, 1)[0];
  };
  const slope =
    name === 'div' ? take((each) => each.kind === 'call' && each.name === 'grad') : undefined;
  if (slope?.kind === 'call') return { subject: slope.operands[0], factors, diffuses: true };

  const carrier =
    name === 'div' && factors.length > 1 ? take((each) => isName(each, 'U', 'phi')) : undefined;
  const subject = take((each) => isName(each, unknown)) ?? factors.splice(-1)[0];
  return { subject, carrier, factors, diffuses: name === 'laplacian' };
}
