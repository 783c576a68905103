import type { ElementType } from '../compute/kernel.ts';
import { elementWords } from '../compute/kernel.ts';
import type { Node } from './node.ts';

/** How a language writes the few things that generated code is made of. */
export interface Dialect {
  readonly name: 'wgsl' | 'javaScript';
  readonly fixed: string;
  readonly variable: string;
  literal(value: number, integer: boolean): string;
  parameter(name: string): string;
  number(truth: string): string;
  select(truth: string, whenTrue: string, whenFalse: string): string;
  /** `whole` gives a name to the text of a whole element, once for all its words. */
  load(
    array: string,
    element: ElementType,
    index: string,
    word: Node['value'],
    whole: (text: string) => string,
  ): string;
  store(array: string, element: ElementType, index: string, values: readonly string[]): string;
}

export const wgsl: Dialect = {
  name: 'wgsl',
  fixed: 'let',
  variable: 'var',
  literal: (value, integer) => (integer ? `${value}u` : value < 0 ? `(${value}f)` : `${value}f`),
  parameter: (name) => `params.${name}`,
  number: (truth) => `f32(${truth})`,
  select: (truth, whenTrue, whenFalse) => `select(${whenFalse}, ${whenTrue}, ${truth})`,
  load: (array, element, index, word, whole) =>
    elementWords[element] > 1
      ? `${whole(`${array}[${index}]`)}.${'xyzw'[word]}`
      : `${array}[${index}]`,
  store: (array, element, index, values) =>
    `${array}[${index}] = ${element}(${values.join(', ')});`,
};

function address(element: ElementType, index: string, word: number): string {
  const words = elementWords[element];
  return words === 1 ? index : `${words} * ${index} + ${word}`;
}

export const javaScript: Dialect = {
  name: 'javaScript',
  fixed: 'const',
  variable: 'let',
  literal: (value) => (value < 0 ? `(${value})` : `${value}`),
  parameter: (name) => name,
  number: (truth) => `${truth} ? 1 : 0`,
  select: (truth, whenTrue, whenFalse) => `${truth} ? ${whenTrue} : ${whenFalse}`,
  load: (array, element, index, word) => `${array}[${address(element, index, word)}]`,
  store: (array, element, index, values) =>
    values.map((value, word) => `${array}[${address(element, index, word)}] = ${value};`).join(' '),
};
