/**
 * Millrace reads more than OpenFOAM's expression language: short names, a few more functions, and
 * truth values that are numbers. This spells an expression so that both read it alike.
 */
import { parseDefinition, parseExpression } from '../../expr/parse.ts';
import type { Call, Syntax } from '../../expr/tree.ts';

const shortNames = new Map([
  ['x', 'pos().x()'],
  ['y', 'pos().y()'],
  ['z', 'pos().z()'],
  ['t', 'time()'],
  ['pi', 'pi()'],
  ['true', '1'],
  ['false', '0'],
]);

/** Each takes its operand in brackets. */
const missingFunctions = new Map<string, (operand: string) => string>([
  ['arg', () => 'time()'],
  ['normal', () => '(face()/area())'],
  ['abs', (a) => `mag${a}`],
  ['radToDeg', (a) => (a === '()' ? '(180/pi())' : `(${a}*180/pi())`)],
  ['trunc', (a) => `(sign${a}*floor(mag${a}))`],
  ['asinh', (a) => `log(${a} + sqrt(sqr${a} + 1))`],
  ['acosh', (a) => `log(${a} + sqrt(sqr${a} - 1))`],
  ['atanh', (a) => `(log((1 + ${a})/(1 - ${a}))/2)`],
]);

const comparisons = ['<', '<=', '>', '>=', '==', '!='];
const logicals = ['&&', '||', '!', 'bool'];
/** An operand that binds less tightly than its operator needs brackets. */
const tightness = new Map(
  Object.entries({ '&': 1, '^': 1, '+': 2, '-': 2, '*': 3, '/': 3, '%': 3 }),
);

class Printer {
  private readonly variables = new Set<string>();

  definition(source: string): string {
    const { name, value } = parseDefinition(source);
    const text = `${name} = ${this.value(value)}`;
    this.variables.add(name);
    return text;
  }

  value(tree: Syntax): string {
    if (tree.kind === 'number') return String(tree.value);
    const { name } = tree;
    if (tree.kind === 'name')
      return this.variables.has(name) ? name : (shortNames.get(name) ?? name);
    if (comparisons.includes(name) || logicals.includes(name))
      return `(${this.truth(tree)} ? 1 : 0)`;

    const [first, second, third] = tree.operands;
    if (name === '?:')
      return `(${this.truth(first)} ? ${this.value(second)} : ${this.value(third)})`;
    if (name.startsWith('.')) return `${this.operand(first, Infinity)}${name}()`;
    if (tightness.has(name)) return this.arithmetic(tree);
    const operands = `(${tree.operands.map((operand) => this.value(operand)).join(', ')})`;
    return missingFunctions.get(name)?.(operands) ?? `${name}${operands}`;
  }

  private arithmetic({ name, operands: [first, second] }: Call): string {
    if (second === undefined) return `-${this.operand(first, Infinity)}`;
    const own = tightness.get(name) ?? 0;
    // Versions of OpenFOAM differ on how tightly the dot and cross products bind.
    const [left, right] = own === 1 ? [Infinity, Infinity] : [own, own + 1];
    const space = own === 3 ? '' : ' ';
    return [this.operand(first, left), name, this.operand(second, right)].join(space);
  }

  private operand(tree: Syntax, least: number): string {
    const text = this.value(tree);
    if (tree.kind !== 'call' || !tightness.has(tree.name)) return text;
    const own = tree.operands.length === 1 ? 2 : (tightness.get(tree.name) ?? 0);
    return own < least ? `(${text})` : text;
  }

  private truth(tree: Syntax): string {
    if (tree.kind !== 'call') return `bool(${this.value(tree)})`;
    const { name, operands } = tree;
    if (name === '!') return `(!${this.truth(operands[0])})`;
    if (name === 'bool') return this.truth(operands[0]);
    if (logicals.includes(name)) return `(${operands.map((a) => this.truth(a)).join(` ${name} `)})`;
    if (!comparisons.includes(name)) return `bool(${this.value(tree)})`;
    return `(${operands.map((operand) => this.operand(operand, 2)).join(` ${name} `)})`;
  }
}

export function portableExpression(
  source: string,
  definitions: readonly string[],
): { source: string; variables: string[] } {
  const printer = new Printer();
  const variables = definitions.map((definition) => printer.definition(definition));
  return { source: printer.value(parseExpression(source)), variables };
}
