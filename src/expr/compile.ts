import { checkExpression, constant, usesInput } from './check.ts';
import type { Scope } from './check.ts';
import { compileProgram } from './evaluate.ts';
import type { Samples } from './evaluate.ts';
import { parseDefinition, parseExpression } from './parse.ts';
import { ExpressionError } from './tree.ts';
import type { Program, Syntax, Term, ValueType } from './tree.ts';

export type { Samples } from './evaluate.ts';
export { ExpressionError, type ValueType } from './tree.ts';

export interface ExpressionOptions {
  /** The type that the result must have. */
  readonly type?: ValueType;
  /** Definitions such as `r = mag(pos())`. Each may use those before it. */
  readonly variables?: readonly string[];
  readonly constants?: Readonly<Record<string, number | readonly [number, number, number]>>;
  /** Allows `area()`, `face()` and `normal()`; the samples must then have `faceAreas`. */
  readonly faces?: boolean;
}

export interface Expression {
  readonly type: ValueType;
  /** False when the value is the same at every sample. */
  readonly usesPosition: boolean;
  readonly usesTime: boolean;
  /** One value for each sample, vectors packed as x, y, z. Throws rather than give NaN or infinity. */
  evaluate(samples: Samples): Float64Array;
}

function checkProgram(source: string, options: ExpressionOptions): Program {
  const names = new Map<string, Term>();
  for (const [name, value] of Object.entries(options.constants ?? {})) {
    names.set(name, constant(...[value].flat()));
  }
  const scope: Scope = { names, domain: options.faces ? 'faces' : 'points' };
  const variables = (options.variables ?? []).map((definition, index) => {
    try {
      const { name, value } = parseDefinition(definition);
      const term = checkExpression(value, scope);
      names.set(name, { kind: 'variable', type: term.type, index });
      return term;
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
      throw new ExpressionError(error.message, error.column, index);
    }
  });
  if (source.trim() === 'Zero') {
    return { variables, result: options.type === 'vector' ? constant(0, 0, 0) : constant(0) };
  }
  return { variables, result: checkExpression(parseExpression(source), scope) };
}

function refuseNonFinite(values: Float64Array, { positions, time }: Samples): void {
  const index = values.findIndex((value) => !Number.isFinite(value));
  if (index < 0) return;
  const sample = Math.floor((index * positions.length) / (3 * values.length));
  const point = Array.from(positions.subarray(3 * sample, 3 * sample + 3), (coordinate) =>
    Number(coordinate.toPrecision(6)),
  );
  const place = `at (${point.join(' ')}) and time ${time}`;
  throw new ExpressionError(`The expression gives ${values[index]} ${place}.`, 1);
}

/** Compiles an expression of position and time. Throws an `ExpressionError` with its column. */
export function compileExpression(source: string, options: ExpressionOptions = {}): Expression {
  const program = checkProgram(source, options);
  const { type } = program.result;
  if (options.type !== undefined && options.type !== type) {
    const hint = type === 'scalar' ? ' Write it as vector(a, b, c).' : '';
    throw new ExpressionError(`Expected a ${options.type}, but this is a ${type}.${hint}`, 1);
  }
  const terms = [...program.variables, program.result];
  const uses = (input: string): boolean => terms.some((term) => usesInput(term, input));
  const run = compileProgram(program);
  return {
    type,
    usesPosition: uses('position') || uses('faceArea'),
    usesTime: uses('time'),
    evaluate(samples) {
      const values = run(samples);
      refuseNonFinite(values, samples);
      return values;
    },
  };
}

/** The one or three components of an expression that depends on neither position nor time. */
export function evaluateConstant(tree: Syntax): number[] {
  const result = checkExpression(tree, { names: new Map(), domain: 'none' });
  const run = compileProgram({ variables: [], result });
  const values = [...run({ positions: new Float64Array(3), time: 0 })];
  const fault = values.find((value) => !Number.isFinite(value));
  if (fault !== undefined) throw new ExpressionError(`The expression gives ${fault}.`, 1);
  return values;
}
