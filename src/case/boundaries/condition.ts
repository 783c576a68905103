import type { Dictionary } from '../../foam/dictionary.ts';
import type { Extras } from '../../physics/field-input.ts';
import type { ByDirection, Condition, FaceScalars, PatchFlow } from '../../physics/flow/problem.ts';
import type { Application } from '../context.ts';
import type { RowWithEntries } from '../entries.ts';
import type { FunctionContext, Timed } from '../timed.ts';
import type { PatchFaces } from './patch-faces.ts';
import type { WrittenEntries } from './written-entries.ts';

export interface FieldContext extends FunctionContext {
  readonly application: Application;
}

/** What a condition is built from. */
export interface PatchContext extends FieldContext {
  /** The patch's own entry in `boundaryField`. */
  readonly dictionary: Dictionary;
  readonly faces: PatchFaces;
  /** Starts as a copy of `dictionary`. A builder changes what OpenFOAM could not restart from. */
  readonly written: WrittenEntries;
}

export interface ConditionRow<Coefficients> extends RowWithEntries {
  /** Set where OpenFOAM writes no face values of its own, or where `value` is the user's input. */
  readonly keepsEntries?: boolean;
  build(context: PatchContext): Condition<Coefficients> | Promise<Condition<Coefficients>>;
}

export function inBothDirections(fraction: FaceScalars): ByDirection<FaceScalars> {
  return { inflow: fraction, outflow: fraction };
}

export const onInflow: ByDirection<number> = { inflow: 1, outflow: 0 };
export const onOutflow: ByDirection<number> = { inflow: 0, outflow: 1 };

export function unchanging<Coefficients>(coefficients: Coefficients): Condition<Coefficients> {
  return { varies: 'never', at: () => coefficients };
}

export function withExtras<Coefficients extends { readonly extras?: Extras }>(
  condition: Condition<Coefficients>,
  more: Extras,
): Condition<Coefficients> {
  const at = (time: number, flow?: PatchFlow): Coefficients => {
    const own = condition.at(time, flow as PatchFlow);
    return { ...own, extras: { ...own.extras, ...more } };
  };
  return { varies: condition.varies, at };
}

/** A condition that changes when one of its inputs does. */
export function timeDependent<Coefficients>(
  inputs: readonly Timed<unknown>[],
  at: (time: number) => Coefficients,
): Condition<Coefficients> {
  return inputs.some(({ varies }) => varies) ? { varies: 'withTime', at } : unchanging(at(0));
}
