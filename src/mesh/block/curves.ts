import type { Vector } from '../../foam/poly-mesh.ts';
import {
  add,
  addScaled,
  cross,
  distance,
  dot,
  length,
  lerp,
  normalise,
  perpendicular,
  scale,
  subtract,
} from '../vector.ts';

/** Position along an edge, from 0 at its first vertex to 1 at its second. */
export type EdgeCurve = (fraction: number) => Vector;

/** A right-handed turn about `axis`, in radians. Ends at different heights along it give a helix. */
export function arcByAngle(start: Vector, end: Vector, angle: number, axis: Vector): EdgeCurve {
  const normal = normalise(axis);
  const rise = dot(subtract(end, start), normal);
  const chord = perpendicular(subtract(end, start), normal);
  const toCentre = addScaled(scale(chord, 0.5), cross(normal, chord), 0.5 / Math.tan(angle / 2));
  const tangent = cross(toCentre, normal);
  return (fraction) => {
    const turn = fraction * angle;
    const across = addScaled(scale(toCentre, 2 * Math.sin(turn / 2) ** 2), tangent, Math.sin(turn));
    return add(start, addScaled(across, normal, fraction * rise));
  };
}

/** Undefined if the three points are in line. */
export function arcThrough(start: Vector, middle: Vector, end: Vector): EdgeCurve | undefined {
  const first = normalise(subtract(middle, start));
  const second = normalise(subtract(end, middle));
  const axis = cross(first, second);
  if (length(axis) < 1e-12) return undefined;
  // By the inscribed angle theorem, the arc turns twice as far as the two chords do.
  const angle = 2 * Math.atan2(length(axis), dot(first, second));
  // A point more than half a turn from the start only fixes the circle: OpenFOAM then takes the
  // short way round, and cases rely on it.
  const isPastHalfTurn = dot(subtract(end, start), second) < 0;
  return arcByAngle(start, end, isPastHalfTurn ? angle - 2 * Math.PI : angle, axis);
}

/**
 * The shorter arc, whose radius is `flatness` times the mean distance of its ends from the centre.
 * Undefined if the three points are in line.
 */
export function arcAbout(
  start: Vector,
  end: Vector,
  centre: Vector,
  flatness: number,
): EdgeCurve | undefined {
  const axis = cross(normalise(subtract(start, centre)), normalise(subtract(end, centre)));
  if (length(axis) < 1e-12) return undefined;
  const diameter = flatness * (distance(start, centre) + distance(end, centre));
  return arcByAngle(start, end, 2 * Math.asin(Math.min(1, distance(start, end) / diameter)), axis);
}

/** Each piece between two knots takes a share of the edge by the length of its chord. */
function piecewise(
  knots: readonly Vector[],
  piece: (index: number, t: number) => Vector,
): EdgeCurve {
  const reached = [0];
  for (let i = 1; i < knots.length; i++) {
    reached.push(reached[i - 1] + distance(knots[i - 1], knots[i]));
  }
  return (fraction) => {
    const target = fraction * reached[knots.length - 1];
    let low = 0;
    for (let high = knots.length - 1; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (reached[middle] < target) low = middle;
      else high = middle;
    }
    return piece(low, (target - reached[low]) / (reached[low + 1] - reached[low] || 1));
  };
}

export function polyLine(knots: readonly Vector[]): EdgeCurve {
  return piecewise(knots, (index, t) => lerp(knots[index], knots[index + 1], t));
}

/** A uniform cubic, which is continued past its ends by mirroring the knots next to them. */
function cubic(knots: readonly Vector[], basis: (t: number) => number[]): EdgeCurve {
  const last = knots.length - 1;
  const padded = [lerp(knots[1], knots[0], 2), ...knots, lerp(knots[last - 1], knots[last], 2)];
  return piecewise(knots, (index, t) =>
    basis(t)
      .map((weight, offset) => scale(padded[index + offset], weight))
      .reduce(add),
  );
}

export function catmullRomSpline(knots: readonly Vector[]): EdgeCurve {
  return cubic(knots, (t) => [
    (-t * (1 - t) ** 2) / 2,
    (2 - 5 * t ** 2 + 3 * t ** 3) / 2,
    (t + 4 * t ** 2 - 3 * t ** 3) / 2,
    (-(1 - t) * t ** 2) / 2,
  ]);
}

export function bSpline(knots: readonly Vector[]): EdgeCurve {
  return cubic(knots, (t) => [
    (1 - t) ** 3 / 6,
    (4 - 6 * t ** 2 + 3 * t ** 3) / 6,
    (1 + 3 * t + 3 * t ** 2 - 3 * t ** 3) / 6,
    t ** 3 / 6,
  ]);
}

export function bezier(controls: readonly Vector[]): EdgeCurve {
  return (fraction) => {
    const points = [...controls];
    for (let count = points.length - 1; count > 0; count--) {
      for (let i = 0; i < count; i++) points[i] = lerp(points[i], points[i + 1], fraction);
    }
    return points[0];
  };
}
