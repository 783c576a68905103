import type { PolyMesh, Vector } from '../../foam/poly-mesh.ts';
import type { Geometry } from '../../mesh/geometry.ts';
import { CellLocator } from '../../mesh/locate.ts';
import { cellFacesOf } from './cell-faces.ts';
import { LocalGradient, type FieldValues } from './gradient.ts';
import { GradientFit } from './least-squares.ts';
import { dot, perpendicular, subtract, normalise, vectorAt } from '../../mesh/vector.ts';

/** Boundary faces that meet at more than 45° lie on two sides of an edge. */
const smoothCosine = Math.SQRT1_2;

/**
 * Values between cell centres, to second order: the cell's value plus its least-squares gradient,
 * going over to the boundary's own values on the way to a boundary face.
 */
export class Sampler {
  private locator?: CellLocator;
  private readonly facesByPoint = new Map<number, Map<number, number[]>>();

  constructor(
    private readonly mesh: PolyMesh,
    private readonly geometry: Geometry,
  ) {}

  /** The cell that holds a point, its surface included; undefined outside the mesh. */
  locate(point: Vector): number | undefined {
    this.locator ??= new CellLocator(this.mesh, this.geometry);
    return this.locator.find(point);
  }

  /** Undefined outside the mesh. */
  sample(field: FieldValues, point: Vector): number[] | undefined {
    const cell = this.locate(point);
    return cell === undefined ? undefined : this.sampleInCell(field, cell, point);
  }

  sampleInCell(field: FieldValues, cell: number, point: Vector): number[] {
    const gradient = new LocalGradient(this.mesh, this.geometry, field, 'leastSquares').inCell(
      cell,
    );
    const offset = subtract(point, vectorAt(this.geometry.cellCentres, cell));
    let values = valuesAt(field.cells, field.components, cell).map(
      (value, component) => value + dot(vectorAt(gradient, component), offset),
    );
    for (const { face, patch, share } of this.boundariesNear(cell, offset)) {
      const fromFace = this.extendFromFace(field, gradient, face, patch, point);
      values = values.map((value, component) => (1 - share) * value + share * fromFace[component]);
    }
    return values;
  }

  /** The share of a face grows from 0 at the cell's centre to 1 in its plane. The nearest is last. */
  private boundariesNear(
    cell: number,
    offset: Vector,
  ): { face: number; patch: number; share: number }[] {
    const { faceAreas, faceCentres, cellCentres } = this.geometry;
    const { patches } = this.mesh;
    const { starts, items } = cellFacesOf(this.mesh);
    const near = [];
    for (const face of items.subarray(starts[cell], starts[cell + 1])) {
      if (face < this.mesh.neighbour.length) continue;
      const patch = patches.findIndex(({ start, size }) => face < start + size);
      if (patches[patch].type === 'empty') continue;
      const area = vectorAt(faceAreas, face);
      const toFace = subtract(vectorAt(faceCentres, face), vectorAt(cellCentres, cell));
      const way = dot(area, offset) / dot(area, toFace);
      if (way > 0) near.push({ face, patch, share: Math.min(way, 1) ** 2 });
    }
    return near.sort((a, b) => a.share - b.share);
  }

  /** Along the boundary only its own values count, so that a wall at rest gives exactly zero. */
  private extendFromFace(
    { boundary, components }: FieldValues,
    cellGradient: Float64Array,
    face: number,
    patch: number,
    point: Vector,
  ): number[] {
    const { faceAreas, faceCentres } = this.geometry;
    const internalCount = this.mesh.neighbour.length;
    const normal = normalise(vectorAt(faceAreas, face));
    const centre = vectorAt(faceCentres, face);
    const along = (offset: Vector): Vector => perpendicular(offset, normal);
    const own = valuesAt(boundary, components, face - internalCount);

    const fit = new GradientFit(components);
    for (const other of this.around(face, patch)) {
      if (dot(normal, normalise(vectorAt(faceAreas, other))) < smoothCosine) continue;
      const values = valuesAt(boundary, components, other - internalCount);
      const differences = values.map((value, component) => value - own[component]);
      fit.add(...along(subtract(vectorAt(faceCentres, other), centre)), differences);
    }
    const surfaceGradient = fit.solve(new Float64Array(3 * components));

    const offset = subtract(point, centre);
    return own.map(
      (value, component) =>
        value +
        dot(vectorAt(surfaceGradient, component), along(offset)) +
        dot(vectorAt(cellGradient, component), normal) * dot(normal, offset),
    );
  }

  /** The faces of a patch that share a point with this one, or with its only neighbour. */
  private around(face: number, patch: number): Set<number> {
    const byPoint = this.facesByPoint.get(patch) ?? facesByPoint(this.mesh, patch);
    this.facesByPoint.set(patch, byPoint);
    const touching = (centre: number): number[] =>
      [...pointsOf(this.mesh, centre)].flatMap((point) => byPoint.get(point) ?? []);
    const ring = new Set(touching(face));
    const faces = ring.size > 2 ? ring : new Set([...ring].flatMap(touching));
    faces.delete(face);
    return faces;
  }
}

export function valuesAt(packed: Float64Array, components: number, index: number): number[] {
  const values = [];
  for (let at = components * index; at < components * (index + 1); at++) values.push(packed[at]);
  return values;
}

function pointsOf(mesh: PolyMesh, face: number): Int32Array {
  return mesh.facePoints.subarray(mesh.faceStarts[face], mesh.faceStarts[face + 1]);
}

function facesByPoint(mesh: PolyMesh, patch: number): Map<number, number[]> {
  const { start, size } = mesh.patches[patch];
  const byPoint = new Map<number, number[]>();
  for (let face = start; face < start + size; face++) {
    for (const point of pointsOf(mesh, face)) {
      byPoint.set(point, [...(byPoint.get(point) ?? []), face]);
    }
  }
  return byPoint;
}
