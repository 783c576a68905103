import type { Dictionary, Entry } from '../../foam/dictionary.ts';
import { readExpression } from '../../foam/expression-entry.ts';
import { COMPONENTS, readValues } from '../../foam/field.ts';
import { repeat } from '../../foam/tokens.ts';
import { between, checkOtherEntries } from '../entries.ts';
import type { RowWithEntries } from '../entries.ts';
import {
  constantInTime,
  readTimeFunction,
  checkedForRun,
  splitFunction,
} from '../time-functions.ts';
import type { ValueKind, Timed } from '../timed.ts';
import type { PatchContext } from './condition.ts';
import { portableExpression } from './portable-expression.ts';

/** One value for each face of a patch, vectors packed. */
export type FaceFunction = Timed<Float64Array>;

export const expressionFunction: RowWithEntries = {
  names: ['expression'],
  summary: 'A formula of position and time, as the `uniformValue` of `uniformFixedValue`',
  required: ['expression'],
  optional: ['variables'],
  unsupported: ['storedVariables', 'delayedVariables'],
};

/** A `uniform` or `nonuniform` entry. */
export function faceValues(
  { dictionary, faces }: PatchContext,
  keyword: string,
  { type }: ValueKind,
  fallback?: number,
): Float64Array {
  if (fallback !== undefined && !dictionary.has(keyword)) {
    return new Float64Array(COMPONENTS[type] * faces.count).fill(fallback);
  }
  return readValues(dictionary.get(keyword), type, faces.count);
}

export function faceFractions(context: PatchContext, keyword: string): Float64Array {
  const entry = context.dictionary.get(keyword);
  return faceValues(context, keyword, { type: 'scalar' }).map((share) =>
    between(entry, share, 0, 1),
  );
}

/** A list of face values, or a function of time. */
export async function faceFunction(
  context: PatchContext,
  entry: Entry,
  quantity: ValueKind,
): Promise<FaceFunction> {
  if (entry.reader().accept('nonuniform')) {
    return constantInTime(readValues(entry, quantity.type, context.faces.count));
  }
  const { varies, at } = await readTimeFunction(entry, quantity, context);
  return { varies, at: (time) => repeat(at(time), context.faces.count) };
}

/** Written back as `exprFixedValue`, the one form of expression that OpenFOAM v1912 has. */
export function faceExpression(
  context: PatchContext,
  holder: Dictionary,
  keyword: string,
  { type }: ValueKind,
): FaceFunction {
  const { faces, written } = context;
  if (type === 'symmTensor')
    throw holder.error('An expression gives a scalar or a vector.', keyword);
  const expression = readExpression(holder, keyword, { type, faces: true });
  const portable = portableExpression(expression.source, expression.variables);
  written.setWord('type', 'exprFixedValue');
  written.setString('valueExpr', portable.source);
  written.delete('variables');
  if (portable.variables.length > 0) written.setStrings('variables', portable.variables);

  const at = (time: number): Float64Array =>
    expression.evaluate({ positions: faces.centres, faceAreas: faces.areaVectors, time });
  return checkedForRun({ varies: expression.usesTime, at }, holder.get(keyword), context);
}

export async function uniformValue(
  context: PatchContext,
  quantity: ValueKind,
): Promise<FaceFunction> {
  const { dictionary, written, report, siblingsRead } = context;
  const entry = dictionary.get('uniformValue');
  const parts = splitFunction(entry, context);
  if (parts?.name !== 'expression') return faceFunction(context, entry, quantity);

  if (parts.settings === dictionary) {
    for (const keyword of ['expression', 'variables']) siblingsRead?.add(keyword);
  } else {
    checkOtherEntries(parts.settings, expressionFunction, ['type'], report);
  }
  for (const keyword of ['uniformValue', 'uniformValueCoeffs', 'expression'])
    written.delete(keyword);
  return faceExpression(context, parts.settings, 'expression', quantity);
}

/** An entry that may be left out, and is then `fallback` in every component. */
export async function optionalFaceFunction(
  context: PatchContext,
  keyword: string,
  quantity: ValueKind,
  fallback: number,
): Promise<FaceFunction> {
  const entry = context.dictionary.find(keyword);
  if (entry === undefined) return constantInTime(faceValues(context, keyword, quantity, fallback));
  return faceFunction(context, entry, quantity);
}
