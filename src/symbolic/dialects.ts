import type { ElementType } from '../compute/kernel.ts';
import { elementWords } from '../compute/kernel.ts';
import type { Language } from './expression.ts';
import { comment } from './identifiers.ts';

/** How a language writes the few things that generated code is made of. */
export interface Dialect {
  readonly name: Language;
  readonly fixed: string;
  readonly variable: string;
  /** In characters. With 0, every value gets a variable. */
  readonly longestExpression: number;
  comment(text: string): string[];
  literal(value: number, integer: boolean): string;
  number(truth: string): string;
  /** One word of an element; or all of it, in a language that has `wordOf`. */
  load(array: string, element: ElementType, index: string, word: number): string;
  wordOf?(element: string, word: number): string;
  store(array: string, element: ElementType, index: string, values: readonly string[]): string[];
}

const longestStore = 96;

export const wgsl: Dialect = {
  name: 'wgsl',
  fixed: 'let',
  variable: 'var',
  longestExpression: 72,
  comment,
  literal: (value, integer) => (integer ? `${value}u` : `${value}`.replace(/^-?\d+$/, '$&.0')),
  number: (truth) => `f32(${truth})`,
  load: (array, _, index) => `${array}[${index}]`,
  wordOf: (element, word) => `${element}.${'xyzw'[word]}`,
  store(array, element, index, values) {
    const place = `${array}[${index}]`;
    if (values.length === 1) return [`${place} = ${values[0]};`];
    const line = `${place} = ${element}(${values.join(', ')});`;
    if (line.length <= longestStore) return [line];
    return [`${place} = ${element}(`, ...values.map((value) => `  ${value},`), ');'];
  },
};

function address(element: ElementType, index: string, word: number): string {
  const words = elementWords[element];
  return words === 1 ? index : `${words} * ${index} + ${word}`;
}

export const javaScript: Dialect = {
  name: 'javaScript',
  fixed: 'const',
  variable: 'let',
  longestExpression: 0,
  comment: () => [],
  literal: (value) => (value < 0 ? `(${value})` : `${value}`),
  number: (truth) => `(${truth} ? 1 : 0)`,
  load: (array, element, index, word) => `${array}[${address(element, index, word)}]`,
  store: (array, element, index, values) =>
    values.map((value, word) => `${array}[${address(element, index, word)}] = ${value};`),
};
