import type { Dictionary } from '../foam/dictionary.ts';
import type { Vector } from '../foam/poly-mesh.ts';
import type { TokenReader } from '../foam/token-reader.ts';
import { add, cross, distance, dot, length, normalise, perpendicular, subtract } from './vector.ts';

/** Whether a point is inside. */
export type Shape = (point: Vector) => boolean;

export interface ShapeType {
  /** Every keyword that it reads, in the spellings of both forks. */
  readonly keywords: readonly string[];
  read(dictionary: Dictionary): Shape;
}

function spelling(dictionary: Dictionary, ...keywords: string[]): string {
  return keywords.find((keyword) => dictionary.has(keyword)) ?? keywords[0];
}

function readBox(dictionary: Dictionary): Shape {
  const corners = (reader: TokenReader): Vector[] => [reader.vector(), reader.vector()];
  const keyword = spelling(dictionary, 'box', 'boxes', 'min');
  const entry = dictionary.get(keyword);
  let boxes: Vector[][];
  if (keyword === 'min') {
    const span = dictionary.has('max') ? undefined : dictionary.find('span')?.vector();
    boxes = [[entry.vector(), span ? add(entry.vector(), span) : dictionary.vector('max')]];
  } else {
    boxes = keyword === 'box' ? [entry.read(corners)] : entry.listOf(corners);
  }
  if (boxes.some(([min, max]) => min.some((low, axis) => low > max[axis]))) {
    throw entry.error('The first corner of a box must be the lower one in x, y and z.');
  }
  return (point) =>
    boxes.some(([min, max]) => point.every((x, axis) => x >= min[axis] && x <= max[axis]));
}

function readRotatedBox(dictionary: Dictionary): Shape {
  const [origin, i, j, k] = ['origin', 'i', 'j', 'k'].map((keyword) => dictionary.vector(keyword));
  const volume = dot(i, cross(j, k));
  if (volume === 0) throw dictionary.error('The edges i, j and k lie in one plane.');
  const normals = [cross(j, k), cross(k, i), cross(i, j)];
  return (point) =>
    normals.every((normal) => Math.abs(dot(normal, subtract(point, origin)) / volume - 0.5) <= 0.5);
}

function readRadii(dictionary: Dictionary): (radius: number) => boolean {
  const keyword = spelling(dictionary, 'radius', 'outerRadius');
  const outer = dictionary.number(keyword);
  const inner = dictionary.number('innerRadius', 0);
  if (outer <= inner) throw dictionary.error(`The radius must be above ${inner}.`, keyword);
  return (radius) => radius >= inner && radius <= outer;
}

function readSphere(dictionary: Dictionary): Shape {
  const centre = dictionary.vector(spelling(dictionary, 'centre', 'origin'));
  const isWithin = readRadii(dictionary);
  return (point) => isWithin(distance(point, centre));
}

function readCylinder(dictionary: Dictionary): Shape {
  const base = dictionary.vector(spelling(dictionary, 'point1', 'p1'));
  const top = dictionary.vector(spelling(dictionary, 'point2', 'p2'));
  const height = distance(base, top);
  if (height === 0) throw dictionary.error("The two ends of the cylinder's axis must differ.");
  const axis = normalise(subtract(top, base));
  const isWithin = readRadii(dictionary);
  return (point) => {
    const offset = subtract(point, base);
    const along = dot(offset, axis);
    return along > 0 && along < height && isWithin(length(perpendicular(offset, axis)));
  };
}

const radii = ['radius', 'outerRadius', 'innerRadius'];
const cylinder = { keywords: ['point1', 'point2', 'p1', 'p2', ...radii], read: readCylinder };

export const shapeTypes: Readonly<Record<string, ShapeType>> = {
  box: { keywords: ['box', 'boxes', 'min', 'max', 'span'], read: readBox },
  rotatedBox: { keywords: ['origin', 'i', 'j', 'k'], read: readRotatedBox },
  sphere: { keywords: ['centre', 'origin', ...radii], read: readSphere },
  cylinder,
  cylinderAnnulus: cylinder,
  annulus: cylinder,
};
