import { parseDefinition, parseExpression } from './parse.ts';
import type { Sampled, Samples } from './sampled.ts';
import { sampler, usesInput } from './sampled.ts';
import { ExpressionError } from './tree.ts';
import type { Syntax } from './tree.ts';
import { constantValue, resolveExpression } from './vocabulary.ts';
import type { ExpressionScope } from './vocabulary.ts';

export type { Samples } from './sampled.ts';
export { ExpressionError } from './tree.ts';

/** Truth values are the scalars 0 and 1. */
export type ValueType = 'scalar' | 'vector';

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

function resolve(source: string, options: ExpressionOptions): readonly Sampled[] {
  const names = new Map<string, readonly Sampled[]>();
  for (const [name, value] of Object.entries(options.constants ?? {})) {
    names.set(name, constantValue(...[value].flat()));
  }
  const scope: ExpressionScope = { names, samples: options.faces ? 'faces' : 'points' };
  options.variables?.forEach((definition, index) => {
    try {
      const { name, value } = parseDefinition(definition);
      names.set(name, resolveExpression(value, scope));
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
      throw new ExpressionError(error.message, error.column, index);
    }
  });
  if (source.trim() === 'Zero') {
    return options.type === 'vector' ? constantValue(0, 0, 0) : constantValue(0);
  }
  return resolveExpression(parseExpression(source), scope);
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
  const result = resolve(source, options);
  const type = result.length === 1 ? 'scalar' : 'vector';
  if (options.type !== undefined && options.type !== type) {
    const hint = type === 'scalar' ? ' Write it as vector(a, b, c).' : '';
    throw new ExpressionError(`Expected a ${options.type}, but this is a ${type}.${hint}`, 1);
  }
  const run = sampler(result);
  return {
    type,
    usesPosition: usesInput(result, 'position') || usesInput(result, 'faceArea'),
    usesTime: usesInput(result, 'time'),
    evaluate(samples) {
      const values = run(samples);
      refuseNonFinite(values, samples);
      return values;
    },
  };
}

/** The one or three components of an expression that depends on neither position nor time. */
export function evaluateConstant(tree: Syntax): number[] {
  const run = sampler(resolveExpression(tree, { names: new Map(), samples: 'none' }));
  const values = [...run({ positions: new Float64Array(3), time: 0 })];
  const fault = values.find((value) => !Number.isFinite(value));
  if (fault !== undefined) throw new ExpressionError(`The expression gives ${fault}.`, 1);
  return values;
}
