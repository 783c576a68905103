/** A fault in an expression. `column` counts characters from 1. */
export class ExpressionError extends Error {
  override readonly name = 'ExpressionError';

  constructor(
    message: string,
    readonly column: number,
    /** The index of the variable whose definition is at fault; absent for the expression itself. */
    readonly variable?: number,
  ) {
    super(message);
  }
}

/** An expression as written. Operators and `.x()` are calls, named `+`, `?:`, `.x` and so on. */
export type Syntax = { readonly column: number } & (
  | { readonly kind: 'number'; readonly value: number; readonly isInteger: boolean }
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'call'; readonly name: string; readonly operands: readonly Syntax[] }
);

/** Truth values are the scalars 0 and 1. */
export type ValueType = 'scalar' | 'vector';

/** What an expression is evaluated at. `faceArea` is a face's area times its unit normal. */
export type Input = 'position' | 'time' | 'faceArea';

/** An expression with its names resolved and its types checked, from which code is generated. */
export type Term = { readonly type: ValueType } & (
  | { readonly kind: 'constant'; readonly components: readonly number[] }
  | { readonly kind: 'input'; readonly input: Input }
  | { readonly kind: 'variable'; readonly index: number }
  | { readonly kind: 'operation'; readonly name: string; readonly operands: readonly Term[] }
);

/** Each variable may use those before it. */
export interface Program {
  readonly variables: readonly Term[];
  readonly result: Term;
}
