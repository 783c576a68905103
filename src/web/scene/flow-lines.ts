import type { Vector } from '../../foam/poly-mesh.ts';
import type { Geometry } from '../../mesh/geometry.ts';
import { length, perpendicular, vectorAt } from '../../mesh/vector.ts';
import { arrowStrokes, lattice } from './arrows.ts';
import { extentAlong, ontoPlane, planeAxes } from './space.ts';
import { evenlySpaced, traceThrough, type VectorAt } from './streamlines.ts';
import type { Domain, Plane } from './types.ts';

// At the usual density.
const linesAcrossPlane = 26;
const linesInVolume = 14;
const arrowsAcrossPlane = 28;

/** In a plane, they follow the part of the flow that lies in it; with none, they fill the volume. */
export function streamlines(
  velocityAt: VectorAt,
  { domain, geometry }: { domain: Domain; geometry: Geometry },
  plane: Plane | undefined,
  density: number,
): Vector[][] {
  if (density === 0) return [];
  if (plane === undefined) {
    const stepLength = Math.min(domain.cellSize, domain.radius / 50);
    const mostSteps = Math.min((4 * domain.radius) / stepLength, 1000);
    const seeds = scatteredCentres(geometry, Math.ceil(linesInVolume * density ** 2));
    return seeds.map((seed) => traceThrough(velocityAt, seed, stepLength, mostSteps));
  }
  const inPlane: VectorAt = (position) => {
    const velocity = velocityAt(position);
    const part = velocity && perpendicular(velocity, plane.normal);
    // Where the flow crosses the plane squarely, what is left is rounding.
    return part && length(part) > 1e-5 * length(velocity) ? part : undefined;
  };
  const seeds = scatteredCentres(geometry, 400).map((seed) => ontoPlane(plane, seed));
  const spacing = spacingOn(plane, domain, linesAcrossPlane * density);
  return evenlySpaced(inPlane, seeds, plane.normal, spacing);
}

export function arrows(
  velocityAt: VectorAt,
  domain: Domain,
  plane: Plane | undefined,
  density: number,
): Vector[][] {
  if (density === 0 || plane === undefined) return [];
  const spacing = spacingOn(plane, domain, arrowsAcrossPlane * density);
  return arrowStrokes(velocityAt, lattice(domain.bounds, plane, spacing), plane.normal, spacing);
}

/** Fits `count` across a square domain, and half that across all but the longest channels. */
function spacingOn(plane: Plane, domain: Domain, count: number): number {
  const { right, up } = planeAxes(plane.normal);
  const [width, height] = [right, up].map((direction) => {
    const [least, most] = extentAlong(domain.bounds, direction);
    return most - least;
  });
  const even = Math.sqrt(width * height);
  return Math.max(Math.min(even, domain.fluidSize, 2 * width, 2 * height), even / 4) / count;
}

/** Cell centres spread evenly by volume, the same at every call so that lines hold still. */
function scatteredCentres({ cellCentres, cellVolumes }: Geometry, count: number): Vector[] {
  const total = cellVolumes.reduce((sum, volume) => sum + volume);
  const goldenRatio = (Math.sqrt(5) - 1) / 2;
  const targets = Array.from({ length: count }, (_, i) => (((i + 1) * goldenRatio) % 1) * total);
  let cell = 0;
  let passed = cellVolumes[0];
  return targets
    .sort((a, b) => a - b)
    .map((target) => {
      while (passed < target && cell < cellVolumes.length - 1) passed += cellVolumes[++cell];
      return vectorAt(cellCentres, cell);
    });
}
