import { interpret } from '../../expr/evaluate.ts';
import type { DimensionRule } from '../../expr/functions.ts';
import { didYouMean } from '../../expr/suggest.ts';
import type { Call, Syntax } from '../../expr/tree.ts';
import { ExpressionError } from '../../expr/tree.ts';
import type { Dimensions } from '../../foam/dimensions.ts';
import { formatBaseUnits, sameDimensions } from '../../foam/dimensions.ts';
import { placeholder } from '../../fv/field.ts';
import { isOperator, productOf } from '../../physics/equations/terms.ts';
import { formulaFunctions } from '../../symbolic/functions.ts';
import type { Value } from '../../symbolic/value.ts';
import { isFixed, isZero, lift, shapeName } from '../../symbolic/value.ts';
import { units } from '../units.ts';

/** What is known of an expression before there are any fields. A constant has its true value. */
export interface Checked {
  readonly value: Value;
  readonly dimensions: Dimensions;
}

export function varying(components: number, dimensions: Dimensions): Checked {
  return {
    value: Array.from({ length: components === 6 ? 9 : components }, placeholder),
    dimensions,
  };
}

const times = (a: Dimensions, b: Dimensions, power = 1): Dimensions =>
  units.none.map((_, i) => (a[i] ?? 0) + power * (b[i] ?? 0));

export const unitName = (dimensions: Dimensions): string =>
  `[${formatBaseUnits(dimensions) || '1'}]`;

/** Checks names, shapes and dimensions. Throws an `ExpressionError` at the first fault's column. */
export function checkFormula(
  tree: Syntax,
  names: ReadonlyMap<string, Checked>,
  unknown?: string,
): Checked {
  const check = (part: Syntax): Checked =>
    interpret<Checked>(part, {
      number: (value) => ({ value: lift(value), dimensions: units.none }),
      name: (name, column) => lookUp(name, column, names),
      call: (call, operands) =>
        isOperator(call) && operands.length > 0
          ? checkOperator(call, check, unknown)
          : checkCall(call, operands),
    });
  return check(tree);
}

function lookUp(name: string, column: number, names: ReadonlyMap<string, Checked>): Checked {
  const found = names.get(name);
  if (found) return found;
  const hint = didYouMean(name, names.keys()) || ' Define it in "properties".';
  throw new ExpressionError(`Unknown name "${name}".${hint}`, column);
}

function checkCall(tree: Call, operands: readonly Checked[]): Checked {
  const { name, column } = tree;
  if (operands.length === 0 && name === 'pos') return varying(3, units.length);
  if (operands.length === 0 && name === 'time') return varying(1, units.time);
  if (isOperator(tree) || name === 'grad') {
    const [operand] = operands;
    if (operands.length !== 1 || operand.value.length > 3)
      throw new ExpressionError(`"${name}" takes a scalar or a vector.`, column);
    return varying(3 * operand.value.length, times(operand.dimensions, units.length, -1));
  }
  const values = operands.map(({ value }) => value);
  const value = formulaFunctions.apply(name, values, column);
  if (isFixed(value) && !value.every((part) => Number.isFinite(part.value))) {
    throw new ExpressionError('This is not a finite number.', column);
  }
  const rule = formulaFunctions.dimensionRule(name, values, column);
  return { value, dimensions: dimensionsOf(tree, rule, operands) };
}

function dimensionsOf(
  { name, column }: Call,
  rule: DimensionRule,
  operands: readonly Checked[],
): Dimensions {
  const [first, second] = operands;
  const shared = (parts: readonly Checked[]): Dimensions => {
    // A plain zero has any dimensions.
    const [{ dimensions } = parts[0], ...rest] = parts.filter(({ value }) => !isZero(value));
    const other = rest.find((part) => !sameDimensions(part.dimensions, dimensions));
    if (!other) return dimensions;
    throw new ExpressionError(
      `The dimensions differ: ${unitName(dimensions)} and ${unitName(other.dimensions)}.`,
      column,
    );
  };
  const pure = (parts: readonly Checked[]): Dimensions => {
    const other = parts.find((part) => !sameDimensions(part.dimensions, units.none));
    if (!other) return units.none;
    throw new ExpressionError(
      `"${name}" needs a pure number, but this is in ${unitName(other.dimensions)}.`,
      column,
    );
  };
  switch (rule) {
    case 'product':
      return times(first.dimensions, second.dimensions);
    case 'quotient':
      return times(first.dimensions, second.dimensions, -1);
    case 'alike':
      return shared(operands);
    case 'compared':
      return times(units.none, shared(operands), 0);
    case 'any':
      return units.none;
    case 'pure':
      return pure(operands);
    case 'choice':
      return shared(operands.slice(1));
    case 'lerp':
      return times(shared(operands.slice(0, 2)), pure(operands.slice(2)));
    case 'pow':
      if (!isFixed(second.value)) return pure(operands);
      return times(pure([second]), first.dimensions, second.value[0].value);
    default:
      return times(units.none, first.dimensions, rule);
  }
}

function checkOperator(tree: Call, checked: (part: Syntax) => Checked, unknown?: string): Checked {
  const { name, column } = tree;
  const product = productOf(tree, unknown);
  const subject = checked(product.subject);
  const others = [...product.factors, ...(product.carrier ? [product.carrier] : [])].map(checked);
  const vectors = others.filter(({ value }) => value.length > 1);
  const isDivergence = name === 'div' && !product.diffuses;
  if (vectors.length > +isDivergence || vectors.some(({ value }) => value.length > 3)) {
    const found = shapeName(vectors[vectors.length - 1].value);
    throw new ExpressionError(
      `A coefficient in "${name}" must be a scalar, but this is a ${found}.`,
      column,
    );
  }
  const components =
    isDivergence && vectors.length === 0 ? subject.value.length / 3 : subject.value.length;
  if (components < 1) throw new ExpressionError('"div" needs a vector, as in div(U*C).', column);
  if (name !== 'ddt' && components > 3)
    throw new ExpressionError(`"${name}" cannot take a tensor here.`, column);
  const whole = others.reduce((all, { dimensions }) => times(all, dimensions), subject.dimensions);
  return varying(
    components,
    name === 'ddt'
      ? times(whole, units.time, -1)
      : times(whole, units.length, isDivergence ? -1 : -2),
  );
}
