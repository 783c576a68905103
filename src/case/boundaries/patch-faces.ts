import type { Patch, Vector } from '../../foam/poly-mesh.ts';
import type { Geometry } from '../../mesh/geometry.ts';
import { dot, length, normalise, vectorAt } from '../../mesh/vector.ts';
import type { FaceScalars, FaceVectors } from '../../physics/flow/problem.ts';

/** The faces of one patch, counted from its first. */
export class PatchFaces {
  readonly count: number;
  readonly centres: Float64Array;
  /** Outward normal times area. */
  readonly areaVectors: Float64Array;

  constructor({ start, size }: Patch, geometry: Geometry) {
    this.count = size;
    this.centres = geometry.faceCentres.subarray(3 * start, 3 * (start + size));
    this.areaVectors = geometry.faceAreas.subarray(3 * start, 3 * (start + size));
  }

  centre(face: number): Vector {
    return vectorAt(this.centres, face);
  }

  normal(face: number): Vector {
    return normalise(vectorAt(this.areaVectors, face));
  }

  area(face: number): number {
    return length(vectorAt(this.areaVectors, face));
  }

  scalars(valueAt: (face: number) => number): Float64Array {
    return new Float64Array(this.count).map((_, face) => valueAt(face));
  }

  vectors(valueAt: (face: number) => Vector): Float64Array {
    const values = new Float64Array(3 * this.count);
    for (let face = 0; face < this.count; face++) values.set(valueAt(face), 3 * face);
    return values;
  }

  /** The outward parts of one vector on each face. */
  normalParts(vectors: FaceVectors): Float64Array {
    return this.scalars((face) => dot(vectorOn(vectors, face), this.normal(face)));
  }

  integral(values: FaceScalars): number {
    let sum = 0;
    for (let face = 0; face < this.count; face++) sum += this.area(face) * scalarOn(values, face);
    return sum;
  }

  /**
   * Normal speeds shaped like `profile` whose integral is `flow`. As in OpenFOAM, a profile that
   * carries less than half of it, as at the start of a run, is shifted rather than stretched.
   */
  carrying(profile: Float64Array, flow: number): Float64Array {
    const carried = this.integral(profile);
    if (flow !== 0 && carried / flow > 0.5) return profile.map((speed) => (speed * flow) / carried);
    const shift = (flow - carried) / this.integral(1);
    return profile.map((speed) => speed + shift);
  }
}

export function scalarOn(values: FaceScalars, face: number): number {
  return typeof values === 'number' ? values : values[face];
}

export function vectorOn(values: FaceVectors, face: number): Vector {
  return values instanceof Float64Array ? vectorAt(values, face) : values;
}
