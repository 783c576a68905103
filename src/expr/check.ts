import { SIGNATURES } from './signatures.ts';
import { didYouMean } from './suggest.ts';
import { ExpressionError } from './tree.ts';
import type { Syntax, Term } from './tree.ts';

export interface Scope {
  /** Variables and constants. They hide the short names `x`, `y`, `z`, `t` and `pi`. */
  readonly names: ReadonlyMap<string, Term>;
  /** What there is to evaluate at: nothing, points at a time, or faces at a time. */
  readonly domain: 'none' | 'points' | 'faces';
}

export function constant(...components: number[]): Term {
  return { kind: 'constant', type: components.length === 1 ? 'scalar' : 'vector', components };
}

function call(name: string, ...operands: Term[]): Term | undefined {
  const signature = SIGNATURES.get(name)?.find(
    (form) =>
      form.operands.length === operands.length &&
      form.operands.every((type, index) => type === operands[index].type),
  );
  if (signature === undefined) return undefined;
  return { kind: 'operation', name: signature.operation, type: signature.result, operands };
}

function scalarOf(name: string, operand: Term): Term {
  return { kind: 'operation', name, type: 'scalar', operands: [operand] };
}

const POSITION: Term = { kind: 'input', input: 'position', type: 'vector' };
const TIME: Term = { kind: 'input', input: 'time', type: 'scalar' };
const FACE_AREA: Term = { kind: 'input', input: 'faceArea', type: 'vector' };
const AREA = scalarOf('length', FACE_AREA);

const SHORT_NAMES: ReadonlyMap<string, Term> = new Map([
  ['x', scalarOf('.x', POSITION)],
  ['y', scalarOf('.y', POSITION)],
  ['z', scalarOf('.z', POSITION)],
  ['t', TIME],
  ['pi', constant(Math.PI)],
  ['true', constant(1)],
  ['false', constant(0)],
]);

const WITHOUT_OPERANDS: ReadonlyMap<string, Term> = new Map([
  ['pos', POSITION],
  ['time', TIME],
  ['arg', TIME],
  ['pi', constant(Math.PI)],
  ['degToRad', constant(Math.PI / 180)],
  ['radToDeg', constant(180 / Math.PI)],
  ['face', FACE_AREA],
  ['area', AREA],
  ['normal', { kind: 'operation', name: '/', type: 'vector', operands: [FACE_AREA, AREA] }],
]);

/** Whether a term reads the input itself, not counting the variables that it uses. */
export function usesInput(term: Term, input: string): boolean {
  if (term.kind === 'input') return term.input === input;
  return term.kind === 'operation' && term.operands.some((operand) => usesInput(operand, input));
}

function available(term: Term, name: string, column: number, { domain }: Scope): Term {
  if (domain !== 'faces' && usesInput(term, 'faceArea')) {
    throw new ExpressionError(`${name}() is known only on the faces of a patch.`, column);
  }
  if (domain === 'none' && (usesInput(term, 'position') || usesInput(term, 'time'))) {
    const text = `"${name}" has no value here. For an entry of the dictionary, write $${name}.`;
    throw new ExpressionError(text, column);
  }
  return term;
}

function checkName(name: string, column: number, scope: Scope): Term {
  const term = scope.names.get(name) ?? SHORT_NAMES.get(name);
  if (term !== undefined) return available(term, name, column, scope);
  const hint =
    WITHOUT_OPERANDS.has(name) || SIGNATURES.has(name)
      ? ` It is a function: write ${name}(...).`
      : didYouMean(name, [...scope.names.keys(), ...SHORT_NAMES.keys()]) ||
        ` For an entry of the dictionary, write $${name}. Fields cannot be used.`;
  throw new ExpressionError(`Unknown name "${name}".${hint}`, column);
}

/** `weightAverage` and `weightSum` weigh each face by its area. */
function weighted(name: string, operands: Term[]): Term | undefined {
  const product = call('*', AREA, ...operands);
  const total = product && call('sum', product);
  return name === 'weightSum' ? total : total && call('/', total, scalarOf('sum', AREA));
}

const WEIGHTED = ['weightAverage', 'weightSum'];

function mismatch(name: string, operands: readonly Term[]): string {
  const found = `(${operands.map((operand) => operand.type).join(', ')})`;
  if (name === '^') return '"^" is the cross product of two vectors. Write a power as pow(a, b).';
  const forms = SIGNATURES.get(name)?.map((form) => `(${form.operands.join(', ')})`) ?? [];
  if (WITHOUT_OPERANDS.has(name)) forms.unshift('()');
  if (WEIGHTED.includes(name)) forms.push('(scalar)', '(vector)');
  if (forms.length > 0) return `"${name}" takes ${forms.join(' or ')}, but was given ${found}.`;
  const functions = [...SIGNATURES.keys(), ...WITHOUT_OPERANDS.keys(), ...WEIGHTED];
  return `Unknown function "${name}".${didYouMean(name, functions)}`;
}

/** Resolves names and overloads, and refuses operands of the wrong type. */
export function checkExpression(tree: Syntax, scope: Scope): Term {
  if (tree.kind === 'number') return constant(tree.value);
  const { name, column } = tree;
  if (tree.kind === 'name') return checkName(name, column, scope);

  const operands = tree.operands.map((operand) => checkExpression(operand, scope));
  const plain = call(name, ...operands);
  if (plain !== undefined) return plain;
  let term = operands.length === 0 ? WITHOUT_OPERANDS.get(name) : undefined;
  if (WEIGHTED.includes(name)) term = weighted(name, operands);
  if (term === undefined) throw new ExpressionError(mismatch(name, operands), column);
  return available(term, name, column, scope);
}
