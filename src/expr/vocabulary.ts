// What a dictionary's expression can name: the common functions, and those of its samples.
import { FunctionTable, interpret } from './evaluate.ts';
import type { FunctionRow } from './functions.ts';
import { functionRows } from './functions.ts';
import type { Sampled } from './sampled.ts';
import { inputs, overSamples, sampledArithmetic, usesInput } from './sampled.ts';
import { didYouMean } from './suggest.ts';
import type { Syntax } from './tree.ts';
import { ExpressionError } from './tree.ts';

type Value = readonly Sampled[];

export interface ExpressionScope {
  /** Variables and constants. They hide the short names `x`, `y`, `z`, `t` and `pi`. */
  readonly names: ReadonlyMap<string, Value>;
  /** What there is to evaluate at: nothing, points at a time, or faces at a time. */
  readonly samples: 'none' | 'points' | 'faces';
}

export const constantValue = (...components: number[]): Value =>
  components.map(sampledArithmetic.constant);

const { position, time, faceArea } = inputs;
const shortNames: ReadonlyMap<string, Value> = new Map([
  ['x', [position[0]]],
  ['y', [position[1]]],
  ['z', [position[2]]],
  ['t', time],
  ['pi', constantValue(Math.PI)],
  ['true', constantValue(1)],
  ['false', constantValue(0)],
]);

const call = (name: string, ...operands: Value[]): Value => functions.apply(name, operands, 1);
const area = (): Value => call('mag', faceArea);
const weightSum = (a: Value): Value => overSamples('sum', call('*', area(), a));

// The dimensions of these expressions are not checked.
const withoutOperands = (name: string, value: () => Value): FunctionRow<Sampled> => [
  name,
  'any',
  value,
  '',
];
const ofPatch = (name: string, reduce: (a: Value) => Value): FunctionRow<Sampled> => [
  name,
  'any',
  reduce,
  's v',
];

const functions: FunctionTable<Sampled> = new FunctionTable(
  [
    withoutOperands('pos', () => position),
    withoutOperands('time', () => time),
    withoutOperands('arg', () => time),
    withoutOperands('pi', () => constantValue(Math.PI)),
    withoutOperands('degToRad', () => constantValue(Math.PI / 180)),
    withoutOperands('radToDeg', () => constantValue(180 / Math.PI)),
    withoutOperands('face', () => faceArea),
    withoutOperands('area', area),
    withoutOperands('normal', () => call('/', faceArea, area())),
    ...functionRows(sampledArithmetic),
    ...(['min', 'max', 'sum', 'average'] as const).map((how) =>
      ofPatch(how, (a) => overSamples(how, a)),
    ),
    ofPatch('weightSum', weightSum),
    ofPatch('weightAverage', (a) => call('/', weightSum(a), overSamples('sum', area()))),
  ],
  { listedFormsOnly: true },
);

function available(
  value: Value,
  name: string,
  column: number,
  { samples }: ExpressionScope,
): Value {
  if (samples !== 'faces' && usesInput(value, 'faceArea')) {
    throw new ExpressionError(`${name}() is known only on the faces of a patch.`, column);
  }
  if (samples === 'none' && (usesInput(value, 'position') || usesInput(value, 'time'))) {
    const text = `"${name}" has no value here. For an entry of the dictionary, write $${name}.`;
    throw new ExpressionError(text, column);
  }
  return value;
}

function lookUp(name: string, column: number, scope: ExpressionScope): Value {
  const value = scope.names.get(name) ?? shortNames.get(name);
  if (value !== undefined) return available(value, name, column, scope);
  const hint = functions.has(name)
    ? ` It is a function: write ${name}(...).`
    : didYouMean(name, [...scope.names.keys(), ...shortNames.keys()]) ||
      ` For an entry of the dictionary, write $${name}. Fields cannot be used.`;
  throw new ExpressionError(`Unknown name "${name}".${hint}`, column);
}

/** Resolves names and overloads, and refuses operands of the wrong shape. */
export function resolveExpression(tree: Syntax, scope: ExpressionScope): Value {
  return interpret<Value>(tree, {
    number: constantValue,
    name: (name, column) => lookUp(name, column, scope),
    call: ({ name, column }, operands) =>
      available(functions.apply(name, operands, column), name, column, scope),
  });
}
