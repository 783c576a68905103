// prettier-ignore
export const mathFunctions = [
  'sqrt', 'cbrt', 'exp', 'log', 'log10', 'floor', 'ceil', 'trunc', 'sin', 'cos', 'tan', 'asin', 'acos',
  'atan', 'sinh', 'cosh', 'tanh', 'asinh', 'acosh', 'atanh',
] as const;

/** The operations on scalars that every function is written in. Truth values are 0 and 1. */
// prettier-ignore
export type Elementary =
  | 'add' | 'subtract' | 'multiply' | 'divide' | 'remainder' | 'negate'
  | 'less' | 'atMost' | 'equal' | 'select'
  | 'abs' | 'min' | 'max' | 'pow' | 'atan2' | 'hypot' | 'round' | 'expm1' | 'log1p'
  | (typeof mathFunctions)[number];

/**
 * What a scalar is. There are two: `sampled.ts` computes in f64 exactly what is written, and
 * `symbolic/functions.ts` makes formulas for kernels, which are simplified and differentiated.
 */
export interface Arithmetic<Scalar> {
  constant(value: number): Scalar;
  apply(operation: Elementary, ...operands: Scalar[]): Scalar;
  /** Known to be zero before anything is computed. */
  isZero(x: Scalar): boolean;
}
