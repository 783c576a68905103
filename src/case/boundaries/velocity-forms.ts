import type { Vector } from '../../foam/poly-mesh.ts';
import type { ByDirection, FaceScalars, FaceVectors } from '../../physics/flow/problem.ts';
import type { VelocityCoefficients } from '../../physics/flow/problem.ts';
import type { ValueKind } from '../timed.ts';
import { units } from '../units.ts';
import { inBothDirections } from './condition.ts';

export const velocity: ValueKind = { type: 'vector', dimensions: units.velocity };
export const speed: ValueKind = { type: 'scalar', dimensions: units.velocity };
export const zeroVector: Vector = [0, 0, 0];

/** With no gradient. By default both parts take the value. */
export function mixedVelocity(
  value: FaceVectors,
  normalFraction: ByDirection<FaceScalars> = inBothDirections(1),
  tangentialFraction = normalFraction,
): VelocityCoefficients {
  return { value, gradient: zeroVector, normalFraction, tangentialFraction };
}
