import type { Ray } from './types.ts';
import { cross, dot, subtract, vectorAt } from '../../mesh/vector.ts';

export interface Hit {
  readonly triangle: number;
  /** Along the ray, in lengths of its direction. */
  readonly distance: number;
}

/** The nearest triangle on a ray (Möller and Trumbore). `farOnly` passes those that face the eye. */
export function castRay(
  { origin, direction }: Ray,
  { positions, triangles }: { positions: Float32Array; triangles: Uint32Array },
  farOnly: boolean,
): Hit | undefined {
  const slack = 1e-6;
  let nearest: Hit | undefined;
  for (let triangle = 0; triangle < triangles.length / 3; triangle++) {
    const corner = vectorAt(positions, triangles[3 * triangle]);
    const first = subtract(vectorAt(positions, triangles[3 * triangle + 1]), corner);
    const second = subtract(vectorAt(positions, triangles[3 * triangle + 2]), corner);
    const across = cross(direction, second);
    const facing = dot(first, across);
    if (facing === 0 || (farOnly && facing > 0)) continue;
    const offset = subtract(origin, corner);
    const u = dot(offset, across) / facing;
    if (u < -slack || u > 1 + slack) continue;
    const turned = cross(offset, first);
    const v = dot(direction, turned) / facing;
    if (v < -slack || u + v > 1 + slack) continue;
    const distance = dot(second, turned) / facing;
    if (distance > 0 && distance < (nearest?.distance ?? Infinity))
      nearest = { triangle, distance };
  }
  return nearest;
}
