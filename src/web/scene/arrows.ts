import type { Vector } from '../../foam/poly-mesh.ts';
import { extentAlong, planeAxes } from './space.ts';
import type { VectorAt } from './streamlines.ts';
import type { Box, Plane } from './types.ts';
import { cross, length, scale, addScaled } from '../../mesh/vector.ts';

/** A square lattice over the part of a plane that a box covers, and a little more. */
export function lattice(bounds: Box, plane: Plane, spacing: number): Vector[] {
  const { right, up } = planeAxes(plane.normal);
  const [across, upwards] = [right, up].map((direction) => {
    const [least, most] = extentAlong(bounds, direction);
    const count = Math.max(1, Math.floor((most - least) / spacing));
    const first = (least + most - (count - 1) * spacing) / 2;
    return Array.from({ length: count }, (_, index) => first + index * spacing);
  });
  const origin = scale(plane.normal, plane.offset);
  return upwards.flatMap((y) => across.map((x) => addScaled(addScaled(origin, right, x), up, y)));
}

/**
 * The strokes of an arrow at each site in the mesh. Length is in proportion to magnitude, but for
 * the largest twentieth, which are cut short so that a thin jet does not shrink all the others.
 */
export function arrowStrokes(
  vectorAt: VectorAt,
  sites: readonly Vector[],
  normal: Vector,
  spacing: number,
): Vector[][] {
  const arrows = sites.flatMap((site) => {
    const vector = vectorAt(site);
    return vector && length(vector) > 0 ? [{ site, vector, size: length(vector) }] : [];
  });
  const sizes = arrows.map(({ size }) => size).sort((a, b) => a - b);
  const fullSize = sizes[Math.floor(0.95 * sizes.length)];
  return arrows.flatMap(({ site, vector, size }) => {
    const shaft = scale(vector, spacing / Math.max(size, fullSize));
    const tip = addScaled(site, shaft, 0.5);
    const neck = addScaled(tip, shaft, -0.35);
    const side = cross(shaft, normal);
    return [
      [addScaled(site, shaft, -0.5), tip],
      [addScaled(neck, side, 0.17), tip, addScaled(neck, side, -0.17)],
    ];
  });
}
