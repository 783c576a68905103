import type { MixedForm } from '../../physics/field-input.ts';
import type { VelocityCoefficients } from '../../physics/flow/problem.ts';
import { generalConditions } from './general.ts';
import { mixedVelocity, velocity, zeroVector } from './velocity-forms.ts';
import { openingConditions } from './velocity-openings.ts';
import { wallConditions } from './velocity-walls.ts';

function fit({ value, gradient, fraction }: MixedForm): VelocityCoefficients {
  const freeFlux = fraction.inflow !== fraction.outflow;
  return {
    ...mixedVelocity(value ?? zeroVector, fraction),
    gradient: gradient ?? zeroVector,
    freeFlux,
  };
}

export const velocityConditions = [
  ...generalConditions(velocity, fit),
  ...wallConditions,
  ...openingConditions,
];
