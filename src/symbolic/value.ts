import { componentwise, tensorProducts } from '../expr/tensors.ts';
import { add, levelOf, multiply, withSlope } from './algebra.ts';
import { differentiator } from './derivative.ts';
import { componentName, label, labelAfter } from './labels.ts';
import type { Node } from './node.ts';
import { constant, isConstant, one, zero } from './node.ts';

export { componentwise, shapeName, symmetricParts } from '../expr/tensors.ts';

/**
 * A scalar, a vector or a tensor: 1, 3 or 9 nodes, row by row. As in OpenFOAM, a gradient's first
 * index is the direction, so `d & grad(U)` is the change of U along d.
 */
export type Value = readonly Node[];

/** What a formula takes: a value, plain numbers, or a field or parameter, which has a value. */
export type Operand = Value | number | readonly number[] | { readonly value: Value };

export function lift(operand: Operand): Value {
  if (typeof operand === 'number') return [constant(operand)];
  if ('value' in operand) return operand.value;
  return operand.map((part) => (typeof part === 'number' ? constant(part) : part));
}

/**
 * The same value, under a name in generated WGSL. A kernel that computes it gives `equation` in its
 * heading. A constant takes no name, and a value that has one keeps it.
 */
export function named(name: string, operand: Operand, equation?: string): Value {
  return lift(operand).map((part, i, { length }) =>
    label(part, componentName(name, i, length), equation),
  );
}

/** Names each component after the same one of `source`: `UxJump`. */
export function namedAfter(source: Operand, suffix: string, value: Value): Value {
  const parts = lift(source);
  return value.map((part, i) => {
    const from = parts[i].label ? parts[i] : levelOf(parts[i])[1];
    return labelAfter(from, part, suffix);
  });
}

export const { outer, inner } = tensorProducts(add, multiply);

const axes = [0, 1, 2];

/** Turns every index of a value of any rank. */
export function turned(rotation: Value, value: Value): Value {
  if (value.length === 1) return value;
  const part = value.length / 3;
  const rows = axes.map((row) => turned(rotation, value.slice(row * part, (row + 1) * part)));
  return inner(rotation, rows.flat());
}

export const identity: Value = [one, zero, zero, zero, one, zero, zero, zero, one];

/** Where each of a symmetric tensor's six components lies among the nine. */
export const symmetricPlaces = [0, 1, 2, 4, 5, 8];

export const isZero = (operand: Operand): boolean => lift(operand).every((part) => part === zero);
export const isFixed = (operand: Operand): boolean => lift(operand).every((x) => isConstant(x));

/** Has the value of the first and the derivatives of the second: a deferred correction. */
export function linearised(value: Operand, slope: Operand): Value {
  return componentwise(withSlope, lift(value), lift(slope));
}

/** The same value with no derivatives, so that it is lagged and stays out of the matrix. */
export const frozen = (value: Operand): Value => linearised(value, 0);

/** The derivative of a value by one scalar, which may be an unknown, a parameter or a formula. */
export function derivative(value: Operand, by: Operand): Value {
  return lift(value).map(differentiator(new Map([[levelOf(lift(by)[0])[1], one]])));
}
