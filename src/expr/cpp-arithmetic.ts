import { parseExpression } from './parse.ts';
import type { Syntax } from './tree.ts';

interface Typed {
  readonly tree: Syntax;
  readonly isInteger: boolean;
}

const CONSTANTS: ReadonlyMap<string, number> = new Map([
  ['M_PI', Math.PI],
  ['twoPi', 2 * Math.PI],
  ['piByTwo', Math.PI / 2],
  ['M_E', Math.E],
  ['e', Math.E],
]);
const RENAMED: ReadonlyMap<string, string> = new Map([
  ['fabs', 'abs'],
  ['fmod', '%'],
  ['label', 'trunc'],
  ['int', 'trunc'],
]);
const TO_INTEGER = ['label', 'int', '<', '<=', '>', '>=', '==', '!=', '&&', '||', '!'];
const TO_REAL = ['scalar', 'double', 'float'];
/** These give an integer when all their operands are integers. */
const KEEP_INTEGERS = ['+', '-', '*', '/', '%', '?:', 'min', 'max', 'abs', 'mag'];

function translate(tree: Syntax): Typed {
  if (tree.kind === 'number') return { tree, isInteger: tree.isInteger };
  const { column } = tree;
  const number = (value: number): Syntax => ({ kind: 'number', value, isInteger: false, column });
  const call = (name: string, ...operands: Syntax[]): Syntax => {
    return { kind: 'call', name, operands, column };
  };
  const name = tree.name.replace(/^.*::/, '');
  if (tree.kind === 'name') {
    const value = CONSTANTS.get(name);
    return { tree: value === undefined ? { ...tree, name } : number(value), isInteger: false };
  }

  const typed = tree.operands.map(translate);
  const operands = typed.map((operand) => operand.tree);
  if (operands.length === 1 && TO_REAL.includes(name)) {
    return { tree: operands[0], isInteger: false };
  }
  if (/^pow[3-6]$/.test(name)) {
    return { tree: call('pow', ...operands, number(Number(name[3]))), isInteger: false };
  }
  const allIntegers = typed.slice(name === '?:' ? 1 : 0).every((operand) => operand.isInteger);
  const isInteger = TO_INTEGER.includes(name) || (allIntegers && KEEP_INTEGERS.includes(name));
  const result = call(RENAMED.get(name) ?? name, ...operands);
  return { tree: name === '/' && isInteger ? call('trunc', result) : result, isInteger };
}

/**
 * Parses the arithmetic of a `#calc`. OpenFOAM compiles that as C++, so `7/2` is 3, and cases rely
 * on it for their cell counts.
 */
export function parseCppArithmetic(source: string): Syntax {
  return translate(parseExpression(source)).tree;
}
