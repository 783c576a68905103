import { AREA, FACE_WORDS } from '../../fv/face-geometry.ts';
import type { HostMesh } from '../../fv/host-mesh.ts';
import type { CellsAndBoundary } from '../../fv/readout.ts';
import { cellRegions } from '../../mesh/regions.ts';
import { addScaled, dot, vectorAt } from '../../mesh/vector.ts';
import type { FaceScalars } from '../boundary-forms.ts';
import type { FlowDefinition, PressureCoefficients, VelocityCoefficients } from './definition.ts';

const on = (values: FaceScalars, face: number): number =>
  typeof values === 'number' ? values : values[face];

/** The pieces of a mesh, and what follows where no boundary sets a piece's level of pressure. */
export class Regions {
  /** The piece that each of the case's cells lies in. */
  private readonly labels: Int32Array;
  private readonly floating: Set<number>;

  constructor(
    private readonly problem: FlowDefinition,
    pressures: readonly (PressureCoefficients | undefined)[],
  ) {
    const { mesh } = problem;
    const { count, labels } = cellRegions(mesh, problem.solid);
    this.labels = labels;
    this.floating = new Set(Array.from({ length: count }, (_, region) => region));
    pressures.forEach((pressure, patch) => {
      const { start, size } = mesh.patches[patch];
      for (let i = 0; pressure && i < size; i++) {
        const { inflow, outflow } = pressure.fraction;
        if (on(inflow, i) + on(outflow, i) > 0) this.floating.delete(labels[mesh.owner[start + i]]);
      }
    });
  }

  /** The solver's number of one cell in each floating piece. */
  pins({ topology }: HostMesh): number[] {
    const pins = new Map<number, number>();
    topology.caseCells.forEach((cell, place) => {
      const region = this.labels[cell];
      if (this.floating.has(region) && !pins.has(region)) pins.set(region, place);
    });
    return [...pins.values()];
  }

  /**
   * Makes the prescribed fluxes of each floating piece add up to zero. Profiles sampled at face
   * centres miss that by the discretisation error, and there is no solution until the remainder is
   * spread over the faces that carry flow. `values` are the velocities of all boundary faces.
   */
  balance(
    { topology, faces, mesh }: HostMesh,
    conditions: readonly (VelocityCoefficients | undefined)[],
    values: Float64Array,
  ): void {
    const areaOf = (face: number): ReturnType<typeof vectorAt> =>
      vectorAt(faces.subarray(FACE_WORDS * (topology.internalFaceCount + face) + AREA), 0);
    const carriers = new Map<number, { face: number; flux: number }[]>();
    conditions.forEach((condition, patch) => {
      const { start, size } = mesh.patches[patch];
      for (let i = 0; condition && i < size; i++) {
        const [face, region] = [
          topology.patchStarts[patch] + i,
          this.labels[mesh.owner[start + i]],
        ];
        if (!this.floating.has(region) || on(condition.normalFraction.outflow, i) !== 1) continue;
        const flux = dot(vectorAt(values, face), areaOf(face));
        if (flux !== 0)
          carriers
            .set(region, carriers.get(region) ?? [])
            .get(region)
            ?.push({ face, flux });
      }
    });
    for (const list of carriers.values()) {
      const net = list.reduce((sum, { flux }) => sum + flux, 0);
      const gross = list.reduce((sum, { flux }) => sum + Math.abs(flux), 0);
      for (const { face, flux } of list) {
        const area = areaOf(face);
        const surplus = ((net / gross) * Math.abs(flux)) / dot(area, area);
        values.set(addScaled(vectorAt(values, face), area, -surplus), 3 * face);
      }
    }
  }

  get isClosed(): boolean {
    return this.floating.size > 0;
  }

  /**
   * A floating piece takes the reference value, in its first cell if not in the reference cell. The
   * last of the pressures does so, and the others move with it.
   */
  shiftToReference(pressures: readonly CellsAndBoundary[]): void {
    const { cells } = pressures[pressures.length - 1];
    const { labels, floating } = this;
    const { cell: reference, value } = this.problem.pressureReference;
    const shifts: number[] = [];
    labels.forEach((region, cell) => {
      if (region < shifts.length && cell !== reference) return;
      shifts[region] = floating.has(region) ? value - cells[cell] : 0;
    });
    const { owner, neighbour } = this.problem.mesh;
    for (const { cells, boundary } of pressures) {
      for (let cell = 0; cell < labels.length; cell++) cells[cell] += shifts[labels[cell]];
      for (let face = 0; face < boundary.length; face++)
        boundary[face] += shifts[labels[owner[neighbour.length + face]]];
    }
  }
}
