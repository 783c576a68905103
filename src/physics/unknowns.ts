import type { Domain } from '../fv/domain.ts';
import type { Face, FaceFormula } from '../fv/face.ts';
import { patternOf } from '../fv/field.ts';
import type { GradientScheme } from '../fv/schemes.ts';
import type { BoundaryRule, RatioLimits } from '../fv/unknown.ts';
import { logarithmicCoordinates, Unknown } from '../fv/unknown.ts';
import { f } from '../symbolic/formula.ts';
import type { Value } from '../symbolic/value.ts';
import { turned } from '../symbolic/value.ts';
import type { FieldInput, MixedForm } from './field-input.ts';
import { rangeOf } from './flow/units.ts';
import type { PatchData } from './patch-data.ts';

export interface UnknownOptions {
  readonly gradient: GradientScheme;
  /**
   * For a scalar that must stay above zero, and is then solved for and mixed in ratios. Its floor is
   * `leastShare` of the greatest of its first and boundary values.
   */
  readonly positive?: { readonly leastShare: number; readonly limits: RatioLimits };
  /** What a scalar is stored relative to. By default its least first value, if that is far from zero. */
  readonly level?: number;
  /** In place of `problem.initial.others[input.name]`. */
  readonly initial?: Float64Array;
  /** Makes the value that a boundary condition holds out of the one that the case gives. */
  heldValue?(face: Face, given: Value, patches: PatchData<MixedForm>): Value;
  /** A change from `inner` to the boundary face besides that of the mixed form. */
  furtherChange?(face: Face, inner: Value, patches: PatchData<MixedForm>): Value;
}

/** A field that becomes uniform is measured against this share of the range that it started with. */
export const restingShare = 1e-4;

/** The mixed form. `entering` gives the share by which fluid enters through a face. */
export function mixedRule(
  patches: PatchData<MixedForm>,
  layout: { components: number; level?: number },
  { entering, heldValue }: { entering: FaceFormula } & Pick<UnknownOptions, 'heldValue'>,
): BoundaryRule {
  const given = patches.values((form) => form.value, layout);
  const value: FaceFormula = (face) => heldValue?.(face, given(face), patches) ?? given(face);
  const mirror = patches.extra('mirror');
  const gradient = patches.values((form) => form.gradient, { components: layout.components });
  const fraction = patches.byDirection((form) => form.fraction);
  return (face, inner) => {
    const mirrored = turned(f`I - 2 * sqr(${face.normal})`, inner);
    const free = f`${gradient(face)} * ${face.distance} + ${mirror(face)} * 0.5 * (${mirrored} - ${inner})`;
    const held = fraction(face, () => entering(face));
    return f`${held} * (${value(face)} - ${inner}) + (1 - ${held}) * ${free}`;
  };
}

export function createUnknown(
  domain: Domain,
  { name, components }: FieldInput,
  patches: PatchData<MixedForm>,
  options: UnknownOptions & { initial: Float64Array; entering: FaceFormula },
): { unknown: Unknown; floor: number } {
  const { initial, positive } = options;
  const [least] = rangeOf([initial]) ?? [0];
  const [low, high] = rangeOf([initial, ...patches.present.map((form) => form?.value ?? [])]) ?? [
    0, 0,
  ];
  const isRaised = components === 1 && !positive && high - least < Math.abs(least);
  const level = options.level ?? (isRaised ? least : 0);

  const unknown = new Unknown(
    domain,
    name,
    patternOf(domain.topology.frame, components, level),
    options.gradient,
  );
  const floor = positive ? Math.max(positive.leastShare * high, 1e-20) : -Infinity;
  unknown.write(positive ? initial.map((value) => Math.max(value, floor)) : initial);
  const rule = mixedRule(patches, { components, level }, options);
  unknown.condition = (face, inner) =>
    f`${rule(face, inner)} + ${options.furtherChange?.(face, inner, patches) ?? 0}`;
  if (positive) {
    Object.assign(unknown, {
      coordinates: logarithmicCoordinates(positive.limits),
      bound: (value: Value) => f`max(${value}, ${floor})`,
      predicted: false,
      measure: () => 1,
    });
  } else {
    unknown.scale = high - low || Math.abs(high) || 1;
    unknown.leastScale = restingShare * (high - low);
  }
  return { unknown, floor };
}
