import { interpret } from '../expr/evaluate.ts';
import { parseDefinition, parseExpression } from '../expr/parse.ts';
import { didYouMean } from '../expr/suggest.ts';
import type { Syntax } from '../expr/tree.ts';
import { ExpressionError } from '../expr/tree.ts';
import { formulaFunctions } from './functions.ts';
import type { Operand, Value } from './value.ts';
import { identity, lift, named, shapeName } from './value.ts';

export type Names = Readonly<Record<string, Operand>>;

const builtIn: Names = { I: identity, pi: Math.PI, true: 1, false: 0 };

/** One operator or function on its operands. A mistake is reported at `column`. */
export function applyOperation(name: string, operands: readonly Value[], column: number): Value {
  return formulaFunctions.apply(name, operands, column);
}

export function evaluateTree(tree: Syntax, names: Names): Value {
  return interpret<Value>(tree, {
    number: lift,
    name: (name, column) => lookUp(name, column, names),
    call: ({ name, column }, operands) => applyOperation(name, operands, column),
  });
}

function lookUp(name: string, column: number, names: Names): Value {
  const holder = [names, builtIn].find((known) => Object.hasOwn(known, name));
  if (holder) return lift(holder[name]);
  const hint = didYouMean(name, Object.keys(names));
  throw new ExpressionError(`Unknown name "${name}".${hint}`, column);
}

/** The rank of each name that a formula's text uses. */
function ranksIn(text: string, names: Names): string[] {
  const used = [...new Set(text.match(/\w+/g))].filter((name) => Object.hasOwn(names, name));
  return used.map((name) => `${name} is a ${shapeName(lift(names[name]))}`);
}

/** A fault in one of the program's own formulas is shown with the formula and its operands' ranks. */
function quoting<Result>(text: string, names: Names, evaluate: () => Result): Result {
  try {
    return evaluate();
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    const ranks = ranksIn(text, names).join(', ');
    const place = `At column ${error.column} of: ${text}${ranks && `, where ${ranks}`}`;
    throw new Error(`${error.message} ${place}`, { cause: error });
  }
}

const templates = new WeakMap<TemplateStringsArray, { text: string; tree: Syntax }>();

/**
 * A formula with its operands written in: f`${Cmu} * sqr(${k}) / ${epsilon}`.
 * As in C++, `&`, `&&` and `^` bind more loosely than `+`, so they need brackets.
 */
export function f(pieces: TemplateStringsArray, ...operands: Operand[]): Value {
  let template = templates.get(pieces);
  if (!template) {
    const text = pieces.reduce((joined, piece, i) => `${joined}_${i - 1}${piece}`);
    templates.set(
      pieces,
      (template = { text, tree: quoting(text, {}, () => parseExpression(text)) }),
    );
  }
  const { text, tree } = template;
  const names = Object.fromEntries(operands.map((operand, i) => [`_${i}`, operand]));
  return quoting(text, names, () => evaluateTree(tree, names));
}

/**
 * Evaluates `a = ...; b = ...;` in order, and gives those values together with `given`.
 * Each definition names its value in generated WGSL.
 */
export function define(given: Names, definitions: string): Record<string, Value> {
  const names = Object.fromEntries(Object.entries(given).map(([name, it]) => [name, lift(it)]));
  for (const written of definitions.replace(/\/\/.*/g, '').split(';')) {
    const text = written.trim().replace(/\s+/g, ' ');
    if (text === '') continue;
    quoting(text, names, () => {
      const { name, value } = parseDefinition(text);
      names[name] = named(name, evaluateTree(value, names), text);
    });
  }
  return names;
}

/** The sum of any number of values; 0 if there are none. */
export function total(terms: readonly Operand[]): Value {
  return terms.reduce<Value>((sum, term) => f`${sum} + ${term}`, lift(0));
}
