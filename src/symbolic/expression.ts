// Joins the texts of operands, with the brackets that keep the order of every operation.
import { primitives } from './primitives.ts';

export type Language = 'wgsl' | 'javaScript';

/** From the tightest to the loosest. WGSL gives comparisons, shifts and masks no order. */
const precedence = { call: 0, sign: 1, product: 2, sum: 3, other: 4 } as const;

export interface Expression {
  readonly text: string;
  readonly precedence: number;
  /** What it is the negative of. */
  readonly negated?: Expression;
}

/** A variable, a literal, a call or anything else that needs no brackets. */
export const atom = (text: string): Expression => ({ text, precedence: precedence.call });

/** Costs nothing to write twice. */
export const isAtom = ({ text }: Expression): boolean => !/[ (]|^-\D/.test(text);

/** Besides the primitives. */
const templates: Readonly<Record<string, Readonly<Record<Language, string>>>> = {
  ...primitives,
  select: { wgsl: 'select($2, $1, $0)', javaScript: '$0 ? $1 : $2' },
  unequal: { wgsl: '$0 != $1', javaScript: '$0 != $1' },
};

/** Of an operator's result, and the loosest that its left and right operands may be. */
const operators: Readonly<Record<string, readonly number[]>> = (() => {
  const { call, sign, product, sum, other } = precedence;
  const [sums, products] = [
    [sum, sum, product],
    [product, product, sign],
  ];
  const [comparisons, bits] = [
    [other, sum, sum],
    [other, sign, sign],
  ];
  return {
    ...{ negate: [sign, call], add: sums, subtract: sums },
    ...{ multiply: products, divide: products, quotient: products },
    ...{ less: comparisons, atMost: comparisons, equal: comparisons, unequal: comparisons },
    ...{ shiftRight: bits, mask: bits },
  };
})();

export function repeatsOperand(operation: string, language: Language): boolean {
  return /(\$\d).*\1/.test(templates[operation][language]);
}

/** The order is WGSL's. JavaScript gives every value a variable, so it has none to keep. */
export function applied(
  operation: string,
  language: Language,
  operands: readonly Expression[],
): Expression {
  const [first, second] = operands;
  if ((operation === 'add' || operation === 'subtract') && second.negated) {
    return applied(operation === 'add' ? 'subtract' : 'add', language, [first, second.negated]);
  }
  const [result = precedence.call, ...loosest] = operators[operation] ?? [];
  const text = templates[operation][language].replace(/\$(\d)/g, (_, i) => {
    const operand = operands[+i];
    return operand.precedence > (loosest[+i] ?? Infinity) ? `(${operand.text})` : operand.text;
  });
  return { text, precedence: result, negated: operation === 'negate' ? first : undefined };
}
