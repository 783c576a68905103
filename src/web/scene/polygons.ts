import type { Vector } from '../../foam/poly-mesh.ts';
import type { Domain, Layer } from './types.ts';

/** A corner lies on the mesh edge between two points, a share `weight` of the way to the second. */
export interface Corner {
  readonly from: number;
  readonly to: number;
  readonly weight: number;
}

export function cornerPosition(points: Float64Array, { from, to, weight }: Corner): Vector {
  const along = (axis: number): number =>
    points[3 * from + axis] + weight * (points[3 * to + axis] - points[3 * from + axis]);
  return [along(0), along(1), along(2)];
}

/**
 * Polygons whose corners lie on mesh edges: the sections of cells, or boundary faces. Each is drawn
 * as a fan about the mean of its corners, so polygon p has the vertices from `starts[p] + p`: first
 * its corners, then that mean.
 */
export class Polygons {
  /** The cell or face that each polygon comes from. */
  readonly sources: number[] = [];
  private readonly starts = [0];
  private readonly from: number[] = [];
  private readonly to: number[] = [];
  private readonly weights: number[] = [];

  add(source: number, corners: readonly Corner[]): void {
    for (const { from, to, weight } of corners) {
      this.from.push(from);
      this.to.push(to);
      this.weights.push(weight);
    }
    this.sources.push(source);
    this.starts.push(this.from.length);
  }

  shape(points: Float64Array, domain: Domain): Required<Omit<Layer, 'values' | 'segments'>> {
    const positions = new Float32Array(3 * this.vertexCount);
    for (let axis = 0; axis < 3; axis++) {
      const coordinates = this.interpolate(
        (point) => (points[3 * point + axis] - domain.centre[axis]) / domain.radius,
      );
      coordinates.forEach((coordinate, vertex) => (positions[3 * vertex + axis] = coordinate));
    }
    const triangles = new Uint32Array(3 * this.from.length);
    const edges = new Uint32Array(2 * this.from.length);
    for (let polygon = 0; polygon < this.sources.length; polygon++) {
      const start = this.starts[polygon];
      const end = this.starts[polygon + 1];
      for (let corner = start; corner < end; corner++) {
        const next = corner + 1 < end ? corner + 1 : start;
        edges[2 * corner] = triangles[3 * corner] = corner + polygon;
        edges[2 * corner + 1] = triangles[3 * corner + 1] = next + polygon;
        triangles[3 * corner + 2] = end + polygon;
      }
    }
    return { positions, triangles, edges };
  }

  /** A value at each vertex, from values at the mesh's points. */
  interpolate(valueAt: (point: number) => number): Float32Array {
    const values = new Float32Array(this.vertexCount);
    for (let polygon = 0; polygon < this.sources.length; polygon++) {
      const start = this.starts[polygon];
      const end = this.starts[polygon + 1];
      let sum = 0;
      for (let corner = start; corner < end; corner++) {
        const first = valueAt(this.from[corner]);
        const value = first + this.weights[corner] * (valueAt(this.to[corner]) - first);
        values[corner + polygon] = value;
        sum += value;
      }
      values[end + polygon] = sum / (end - start);
    }
    return values;
  }

  /** A value at each vertex, the same all over a polygon. */
  fill(valueOf: (source: number) => number): Float32Array {
    const values = new Float32Array(this.vertexCount);
    this.sources.forEach((source, polygon) => {
      const end = this.starts[polygon + 1] + polygon + 1;
      values.fill(valueOf(source), this.starts[polygon] + polygon, end);
    });
    return values;
  }

  /** The source of a triangle of `shape`: triangle t of polygon p starts at vertex t + p. */
  sourceOf(triangles: Uint32Array, triangle: number): number {
    return this.sources[triangles[3 * triangle] - triangle];
  }

  private get vertexCount(): number {
    return this.from.length + this.sources.length;
  }
}
