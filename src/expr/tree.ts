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

export type Call = Syntax & { kind: 'call' };
