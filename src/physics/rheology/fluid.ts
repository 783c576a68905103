import { f, total } from '../../symbolic/formula.ts';
import type { Operand } from '../../symbolic/value.ts';
import { derivative, isFixed, lift } from '../../symbolic/value.ts';
import type { FieldInfo } from '../field-input.ts';
import { lazily } from '../lazily.ts';
import type { Contribution, Model, ModelContext } from '../model.ts';
import type { ViscousLaw } from './material.ts';
import { shearRateOf, viscosityOf } from './material.ts';
import type { PolymerInput } from './polymer.ts';
import { Polymer } from './polymer.ts';
import { WeissenbergContinuation } from './continuation.ts';

/** A material in a case. */
export interface Fluid {
  readonly viscous: readonly ViscousLaw[];
  readonly polymers: readonly PolymerInput[];
  /** The stresses are solved in the flow's block. */
  readonly coupled?: boolean;
}

export function fluidFields({ polymers }: Fluid): FieldInfo[] {
  return polymers.flatMap(({ stress, theta }) => [stress, theta]);
}

/** `weight` takes the fluid's viscosities and stresses to the flow's units. */
export function fluidModel(fluid: Fluid, weight = 1): Model {
  const parts = [{ fluid, weight }];
  return {
    name: 'the fluid model',
    fields: fluidFields(fluid),
    build: (context) => [
      fluid.viscous.length > 0 ? mixtureViscosity(context, parts) : {},
      ...polymerStresses(context, parts),
    ],
  };
}

export interface Constituent {
  readonly fluid: Fluid;
  readonly weight: Operand;
}

export function mixtureViscosity(
  { domain, flow, fieldNamed }: ModelContext,
  parts: readonly Constituent[],
): Contribution {
  const built = lazily(() => {
    const shearRate = shearRateOf(flow.velocityGradient);
    const laws = parts.map(({ fluid }) => viscosityOf(fluid.viscous, shearRate, fieldNamed('T')));
    const whole = total(laws.map((law, i) => f`${parts[i].weight} * ${law}`));
    if (laws.every(isFixed)) return { viscosity: whole, thickening: lift(0) };
    // A lagged viscosity that thickens faster than the shear rate would swing further each time.
    const thickening = f`max(${shearRate} * ${derivative(whole, shearRate)}, 0)`;
    return {
      thickening: domain.store('thickening', thickening),
      viscosity: domain.store('viscosity', whole),
    };
  });
  return {
    viscosity: () => built().viscosity,
    stiffness: (face) => face.mean(built().thickening),
    isLagged: () => !isFixed(built().thickening),
  };
}

export function polymerStresses(
  context: ModelContext,
  parts: readonly Constituent[],
): Contribution[] {
  const { temporal, problem } = context;
  const ramp = temporal.scheme ? undefined : new WeissenbergContinuation(context);
  const { share = 1, viscous = 0 } = ramp ?? {};
  const coupled = parts.some(({ fluid }) => fluid.coupled) && !problem.frozen;
  const polymers = parts.flatMap(({ fluid, weight }) =>
    fluid.polymers.map((input) => new Polymer(input, { weight, coupled, share, viscous }, context)),
  );
  if (polymers.length === 0) return [];
  return [...polymers.map((polymer) => polymer.contribution()), ramp?.contribution(polymers) ?? {}];
}
