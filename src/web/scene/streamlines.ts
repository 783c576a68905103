import type { Vector } from '../../foam/poly-mesh.ts';
import { cross, dot, length, scale, addScaled, subtract, normalise } from '../../mesh/vector.ts';

/** Undefined outside the mesh. */
export type VectorAt = (position: Vector) => Vector | undefined;

/** Follows the flow's direction by the midpoint rule, in steps of one length; negative is upstream. */
export function* follow(velocityAt: VectorAt, seed: Vector, stride: number): Generator<Vector> {
  const directionAt: VectorAt = (position) => {
    const velocity = velocityAt(position);
    return velocity && length(velocity) > 0 ? normalise(velocity) : undefined;
  };
  let position = seed;
  let direction = directionAt(seed);
  while (direction) {
    const middle = directionAt(addScaled(position, direction, stride / 2));
    // A sharp turn within half a step means a stagnation point or a wall.
    if (!middle || dot(middle, direction) < 0.5) return;
    position = addScaled(position, middle, stride);
    direction = directionAt(position);
    if (direction) yield position;
  }
}

/** A streamline through a seed, of at most `mostSteps` each way. */
export function traceThrough(
  velocityAt: VectorAt,
  seed: Vector,
  stepLength: number,
  mostSteps: number,
): Vector[] {
  const [upstream, downstream] = [-stepLength, stepLength].map((stride) => {
    const points: Vector[] = [];
    for (const point of follow(velocityAt, seed, stride)) {
      if (points.push(point) >= mostSteps) break;
    }
    return points;
  });
  return [...upstream.reverse(), seed, ...downstream];
}

const stepsPerSpacing = 5;

/**
 * Streamlines of a plane flow, about `spacing` apart (after Jobard and Lefer): each starts one
 * spacing to the side of an earlier one, and ends where it comes too near to any. `seeds` start
 * the regions that no line has reached.
 */
export function evenlySpaced(
  velocityAt: VectorAt,
  seeds: readonly Vector[],
  normal: Vector,
  spacing: number,
): Vector[][] {
  const taken = new PointGrid(spacing);
  const lines: Vector[][] = [];
  const tryLine = (seed: Vector): void => {
    if (taken.some(seed, 0.95 * spacing, () => true)) return;
    const line = traceApart(velocityAt, seed, taken);
    if (line.length < 2 * stepsPerSpacing) return;
    line.forEach((point, index) => taken.add(point, index));
    lines.push(line);
  };

  let done = 0;
  for (const seed of seeds) {
    tryLine(seed);
    for (; done < lines.length; done++) {
      const line = lines[done];
      for (let i = 1; i < line.length; i += stepsPerSpacing) {
        const side = normalise(cross(subtract(line[i], line[i - 1]), normal));
        tryLine(addScaled(line[i], side, spacing));
        tryLine(addScaled(line[i], side, -spacing));
      }
    }
  }
  return lines;
}

function traceApart(velocityAt: VectorAt, seed: Vector, taken: PointGrid): Vector[] {
  const stepLength = taken.spacing / stepsPerSpacing;
  const own = new PointGrid(taken.spacing);
  const line = [seed];
  for (const sign of [1, -1]) {
    let index = 0;
    for (const point of follow(velocityAt, seed, sign * stepLength)) {
      index += sign;
      if (taken.some(point, 0.3 * taken.spacing, () => true)) break;
      if (index > stepsPerSpacing && length(subtract(point, seed)) < 0.9 * stepLength) {
        return [...line, point, seed];
      }
      const isEarlierTurn = (other: number): boolean => Math.abs(other - index) > stepsPerSpacing;
      if (own.some(point, 0.6 * stepLength, isEarlierTurn)) break;
      own.add(point, index);
      line.push(point);
    }
    line.reverse();
  }
  return line;
}

/** Finds points within a distance of at most `spacing`. */
class PointGrid {
  private readonly buckets = new Map<number, { point: Vector; index: number }[]>();

  constructor(readonly spacing: number) {}

  add(point: Vector, index: number): void {
    const [i, j, k] = point.map((coordinate) => Math.floor(coordinate / this.spacing));
    const bucket = this.buckets.get(hash(i, j, k)) ?? [];
    bucket.push({ point, index });
    this.buckets.set(hash(i, j, k), bucket);
  }

  some(centre: Vector, distance: number, counts: (index: number) => boolean): boolean {
    const [low, high] = [-distance, distance].map((reach) =>
      scale(addScaled(centre, [1, 1, 1], reach), 1 / this.spacing).map(Math.floor),
    );
    const isNear = ({ point, index }: { point: Vector; index: number }): boolean =>
      length(subtract(point, centre)) < distance && counts(index);
    for (let i = low[0]; i <= high[0]; i++) {
      for (let j = low[1]; j <= high[1]; j++) {
        for (let k = low[2]; k <= high[2]; k++) {
          if (this.buckets.get(hash(i, j, k))?.some(isNear)) return true;
        }
      }
    }
    return false;
  }
}

/** Buckets that share a hash only cost time, as distances are always checked. */
function hash(i: number, j: number, k: number): number {
  return (i & 1023) | ((j & 1023) << 10) | ((k & 1023) << 20);
}
