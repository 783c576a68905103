import type { Vector } from '../../foam/poly-mesh.ts';
import type { Box, Domain, Plane } from './types.ts';
import { cross, dot, scale, addScaled, subtract, normalise } from '../../mesh/vector.ts';

export const axes: readonly Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** From metres to the coordinates that are drawn, in which the domain fits the unit sphere. */
export function toScene(domain: Domain, position: Vector): Vector {
  return scale(subtract(position, domain.centre), 1 / domain.radius);
}

export function fromScene(domain: Domain, position: Vector): Vector {
  return addScaled(domain.centre, position, domain.radius);
}

/** Right and up within a plane, as near as can be to the first two of x, y and z that lie in it. */
export function planeAxes(normal: Vector): { right: Vector; up: Vector } {
  const [first, second] = axes.filter((axis) => Math.abs(dot(axis, normal)) < 0.75);
  const right = normalise(addScaled(first, normal, -dot(first, normal)));
  const up = cross(normal, right);
  return { right, up: dot(up, second) < 0 ? scale(up, -1) : up };
}

export function ontoPlane(plane: Plane, position: Vector): Vector {
  return addScaled(position, plane.normal, plane.offset - dot(plane.normal, position));
}

export function corners({ from, to }: Box): Vector[] {
  return Array.from({ length: 8 }, (_, corner) => [
    corner & 1 ? to[0] : from[0],
    corner & 2 ? to[1] : from[1],
    corner & 4 ? to[2] : from[2],
  ]);
}

/** The least and greatest of direction . x over a box. */
export function extentAlong(box: Box, direction: Vector): [number, number] {
  const distances = corners(box).map((corner) => dot(corner, direction));
  return [Math.min(...distances), Math.max(...distances)];
}
