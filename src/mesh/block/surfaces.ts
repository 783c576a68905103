import { didYouMean } from '../../expr/suggest.ts';
import type { Dictionary } from '../../foam/dictionary.ts';
import type { Vector } from '../../foam/poly-mesh.ts';
import type { TokenReader } from '../../foam/token-reader.ts';
import { addScaled, cross, dot, length, lerp, normalise } from '../vector.ts';
import { perpendicular, subtract } from '../vector.ts';
import { polyLine, type EdgeCurve } from './curves.ts';

/** Takes a point to the nearest point of a surface. */
export type SurfaceProjection = (point: Vector) => Vector;

function sphere(surface: Dictionary): SurfaceProjection {
  const centre = surface.vector(surface.has('origin') ? 'origin' : 'centre');
  const radius = surface.number('radius');
  return (point) => addScaled(centre, normalise(subtract(point, centre)), radius);
}

/** Its side alone, without ends. */
function cylinder(surface: Dictionary): SurfaceProjection {
  const base = surface.vector('point1');
  const axis = normalise(subtract(surface.vector('point2'), base));
  const radius = surface.number('radius');
  if (length(axis) === 0) throw surface.error('point1 and point2 must differ.', 'point2');
  return (point) => {
    const outward = perpendicular(subtract(point, base), axis);
    return addScaled(point, normalise(outward), radius - length(outward));
  };
}

function plane(surface: Dictionary): SurfaceProjection {
  const kind = surface.choice('planeType', ['pointAndNormal', 'embeddedPoints'], 'pointAndNormal');
  const values = surface.optionalDictionary(`${kind}Dict`) ?? surface;
  const either = (name: string, older: string): Vector =>
    values.vector(values.has(older) ? older : name);
  const base = kind === 'pointAndNormal' ? either('point', 'basePoint') : values.vector('point1');
  const spoke = (name: string): Vector => subtract(values.vector(name), base);
  const normal = normalise(
    kind === 'pointAndNormal'
      ? either('normal', 'normalVector')
      : cross(spoke('point2'), spoke('point3')),
  );
  if (length(normal) === 0) throw surface.error('This plane has no normal.');
  return (point) => addScaled(point, normal, -dot(subtract(point, base), normal));
}

const surfaceTypes: Record<string, (surface: Dictionary) => SurfaceProjection> = {
  sphere,
  cylinder,
  plane,
  searchableSphere: sphere,
  searchableCylinder: cylinder,
  searchablePlane: plane,
};

/** Reads the name of an entry of `geometry`. */
export function readSurface(reader: TokenReader, dictionary: Dictionary): SurfaceProjection {
  const name = reader.word();
  const geometry = dictionary.optionalDictionary('geometry');
  const surface = geometry?.entries
    .filter((entry) => entry.isDictionary)
    .find((entry) => entry.dictionary().word('name', entry.keyword) === name)
    ?.dictionary();
  if (surface === undefined) {
    const hint = didYouMean(name, geometry?.keywords() ?? []);
    throw reader.error(`There is no surface "${name}" in geometry.${hint}`);
  }
  return surfaceTypes[surface.get('type').choice(Object.keys(surfaceTypes), 'surface')](surface);
}

/** Reads a list of names. Projecting onto each in turn, many times, leads to where they meet. */
export function readSurfaces(reader: TokenReader, dictionary: Dictionary): SurfaceProjection {
  const surfaces = reader.listOf((items) => readSurface(items, dictionary));
  const rounds = surfaces.length > 1 ? 100 : 1;
  return (point) => {
    for (let round = 0; round < rounds; round++) for (const onto of surfaces) point = onto(point);
    return point;
  };
}

const samples = 256;

/** The image of a straight edge on a surface, measured by its length there. */
export function projectedCurve(start: Vector, end: Vector, project: SurfaceProjection): EdgeCurve {
  const inner = Array.from({ length: samples - 1 }, (_, i) => lerp(start, end, (i + 1) / samples));
  const path = polyLine([start, ...inner.map(project), end]);
  return (fraction) => project(path(fraction));
}
