import type { PolyMesh } from '../../foam/poly-mesh.ts';
import type { Geometry } from '../../mesh/geometry.ts';
import { cellFacesOf } from './cell-faces.ts';
import type { Field } from '../types.ts';
import { GradientFit } from './least-squares.ts';
import { dot, subtract, normalise, vectorAt } from '../../mesh/vector.ts';

export type FieldValues = Pick<Field, 'components' | 'cells' | 'boundary'>;

/**
 * The gradient of a field, found only where it is asked for. A gradient is d/dx, d/dy, d/dz of each
 * component in turn, in an array that the next call overwrites.
 */
export class LocalGradient {
  private readonly result: Float64Array;
  private readonly differences: Float64Array;
  private readonly fit: GradientFit;
  private readonly cellFaces;

  constructor(
    private readonly mesh: PolyMesh,
    private readonly geometry: Geometry,
    private readonly field: FieldValues,
    private readonly method: 'gauss' | 'leastSquares',
  ) {
    this.result = new Float64Array(3 * field.components);
    this.differences = new Float64Array(field.components);
    this.fit = new GradientFit(field.components);
    this.cellFaces = cellFacesOf(mesh);
  }

  inCell(cell: number): Float64Array {
    const { starts, items: faces } = this.cellFaces;
    this.result.fill(0);
    for (let i = starts[cell]; i < starts[cell + 1]; i++) {
      const other = this.takeDifferences(cell, faces[i]);
      if (this.method === 'gauss') this.addFaceIntegral(cell, other, faces[i]);
      else this.addToFit(cell, other, faces[i]);
    }
    return this.method === 'gauss' ? this.result : this.fit.solve(this.result);
  }

  /** As in OpenFOAM: the cell's gradient, its normal part replaced by the difference to the face. */
  onBoundary(face: number): Float64Array {
    const { faceAreas, faceCentres, cellCentres } = this.geometry;
    const cell = this.mesh.owner[face];
    const gradient = this.inCell(cell);
    const normal = normalise(vectorAt(faceAreas, face));
    const distance = dot(
      normal,
      subtract(vectorAt(faceCentres, face), vectorAt(cellCentres, cell)),
    );
    this.takeDifferences(cell, face);
    this.differences.forEach((difference, component) => {
      const change = difference / distance - dot(normal, vectorAt(gradient, component));
      for (let axis = 0; axis < 3; axis++) gradient[3 * component + axis] += change * normal[axis];
    });
    return gradient;
  }

  /** The values across a face less the cell's. Returns the cell across it, or -1 on the boundary. */
  private takeDifferences(cell: number, face: number): number {
    const { owner, neighbour } = this.mesh;
    const { components, cells, boundary } = this.field;
    const other = face < neighbour.length ? owner[face] + neighbour[face] - cell : -1;
    const values = other < 0 ? boundary : cells;
    const at = components * (other < 0 ? face - neighbour.length : other);
    for (let component = 0; component < components; component++) {
      this.differences[component] = values[at + component] - cells[components * cell + component];
    }
    return other;
  }

  private addToFit(cell: number, other: number, face: number): void {
    const { cellCentres, faceCentres } = this.geometry;
    const centres = other < 0 ? faceCentres : cellCentres;
    const at = 3 * (other < 0 ? face : other);
    this.fit.add(
      centres[at] - cellCentres[3 * cell],
      centres[at + 1] - cellCentres[3 * cell + 1],
      centres[at + 2] - cellCentres[3 * cell + 2],
      this.differences,
    );
  }

  private addFaceIntegral(cell: number, other: number, face: number): void {
    const { faceAreas, cellVolumes } = this.geometry;
    const own = this.areaTimesDistance(face, cell);
    const weight = other < 0 ? 1 : own / (own + this.areaTimesDistance(face, other));
    const factor = (this.mesh.owner[face] === cell ? weight : -weight) / cellVolumes[cell];
    for (let component = 0; component < this.differences.length; component++) {
      for (let axis = 0; axis < 3; axis++) {
        this.result[3 * component + axis] +=
          factor * this.differences[component] * faceAreas[3 * face + axis];
      }
    }
  }

  private areaTimesDistance(face: number, cell: number): number {
    const { faceAreas, faceCentres, cellCentres } = this.geometry;
    let sum = 0;
    for (let axis = 0; axis < 3; axis++) {
      const at = 3 * face + axis;
      sum += faceAreas[at] * (faceCentres[at] - cellCentres[3 * cell + axis]);
    }
    return Math.abs(sum);
  }
}
