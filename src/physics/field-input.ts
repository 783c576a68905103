import type { ByDirection, Condition, Extras, FaceScalars } from './boundary-forms.ts';

export type { TransportSchemes } from '../fv/schemes.ts';
export type { Extras } from './boundary-forms.ts';

/**
 * The mixed form of a boundary condition: with a fraction f from 0 to 1,
 *   face value = f * value + (1 - f) * (cell value + gradient * normal distance).
 * Arrays hold every component of every face of the patch. What is absent is zero.
 */
export interface MixedForm {
  readonly value?: Float64Array;
  readonly gradient?: Float64Array;
  readonly fraction: ByDirection<FaceScalars>;
  readonly extras?: Extras;
}

export interface FieldInfo {
  readonly name: string;
  /** 1, 3, or 6 for a symmetric tensor: xx, xy, xz, yy, yz, zz. */
  readonly components: number;
  /** Powers of kg, m, s, K, mol, A and cd. */
  readonly dimensions: readonly number[];
}

/** A field other than U and p, as a case gives it. Its first values are in `FlowState.others`. */
export interface FieldInput extends FieldInfo {
  /** One for each patch; undefined for `empty`, `cyclic` and `wedge`. */
  readonly boundaries: readonly (Condition<MixedForm> | undefined)[];
}

/** A field as the solver returns it, in the mesh's own order. */
export interface FieldValues extends FieldInfo {
  readonly cells: Float64Array;
  /** For each boundary face, counted from the first of them. */
  readonly boundary: Float64Array;
}
