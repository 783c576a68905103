import { AREA, FACE_WORDS } from '../../fv/face-geometry.ts';
import { dot } from '../../fv/face.ts';
import { toFrame } from '../../fv/frame.ts';
import type { HostMesh } from '../../fv/fv-mesh.ts';
import { boundaryFaceCount } from '../../fv/fv-mesh.ts';
import type { Topology } from '../../fv/topology.ts';
import { cellRegions } from '../../mesh/regions.ts';
import { options, record } from './kernels/boundary.ts';
import type {
  Condition,
  FaceScalars,
  FaceVectors,
  FlowBoundary,
  FlowProblem,
  PatchFlow,
  PressureCoefficients,
  VelocityCoefficients,
} from './problem.ts';
import type { Units } from './units.ts';

interface PatchCoefficients {
  readonly velocity: VelocityCoefficients;
  readonly pressure: PressureCoefficients;
}

export function patchCoefficients(
  boundary: FlowBoundary,
  time: number,
  flow: () => PatchFlow,
): PatchCoefficients {
  const evaluate = <C>(condition: Condition<C>): C =>
    condition.varies === 'withFlow' ? condition.at(time, flow()) : condition.at(time);
  return { velocity: evaluate(boundary.velocity), pressure: evaluate(boundary.pressure) };
}

/** The initial flow in the cells next to a patch. */
export function patchFlowOf({ mesh, initial }: FlowProblem, patch: number): PatchFlow {
  const { start, size } = mesh.patches[patch];
  const cells = mesh.owner.subarray(start, start + size);
  return {
    velocity: new Float64Array(3 * size).map(
      (_, i) => initial.velocity[3 * cells[(i / 3) | 0] + (i % 3)],
    ),
    pressure: Float64Array.from(cells, (cell) => initial.pressure[cell]),
  };
}

/** The boundary conditions of all faces as the boundary kernel reads them, in the solver's units. */
export class BoundaryRecords {
  /** The piece of the mesh that each of the case's cells lies in. */
  readonly regions: Int32Array;
  /** The pieces in which no boundary sets the level of pressure. */
  readonly floating: ReadonlySet<number>;
  private readonly words: Float64Array;
  private readonly topology: Topology;
  /** The geometry of the boundary faces alone, so that the rest can be freed. */
  private readonly faces: Float64Array;

  constructor(
    private readonly problem: FlowProblem,
    { topology, faces }: HostMesh,
    private readonly units: Units,
  ) {
    this.topology = topology;
    this.faces = faces.slice(FACE_WORDS * topology.internalFaceCount);
    this.words = new Float64Array(record.WORDS * boundaryFaceCount(topology));
    this.refresh(problem.initial.time, (patch) => patchFlowOf(problem, patch), true);

    const { count, labels } = cellRegions(problem.mesh);
    const floating = new Set(Array.from({ length: count }, (_, region) => region));
    this.regions = labels;
    for (let face = 0, at = 0; at < this.words.length; face++, at += record.WORDS) {
      const held = this.words[at + record.INFLOW + 2] + this.words[at + record.OUTFLOW + 2] > 0;
      if (held) floating.delete(this.regionOf(face));
    }
    this.floating = floating;
  }

  varies(kind: 'withTime' | 'withFlow'): boolean {
    return this.problem.boundaries.some(
      (boundary) => boundary?.velocity.varies === kind || boundary?.pressure.varies === kind,
    );
  }

  refresh(time: number, flow: (patch: number) => PatchFlow, all = false): void {
    this.problem.boundaries.forEach((boundary, patch) => {
      if (!boundary || this.topology.patchStarts[patch] < 0) return;
      if (all || boundary.velocity.varies !== 'never' || boundary.pressure.varies !== 'never') {
        this.writePatch(
          patch,
          patchCoefficients(boundary, time, () => flow(patch)),
        );
      }
    });
  }

  /**
   * The records, with the prescribed fluxes of each floating piece made to add up to zero. Profiles
   * sampled at face centres miss that by the discretisation error, and there is no solution until
   * the remainder is spread over the faces that carry flow.
   */
  balanced(): Float64Array {
    const words = this.words.slice();
    const carriers = new Map<number, { value: Float64Array; area: Float64Array }[]>();
    for (let face = 0, at = 0; at < words.length; face++, at += record.WORDS) {
      const region = this.regionOf(face);
      if (!this.floating.has(region) || words[at + record.OUTFLOW] !== 1) continue;
      const area = this.faces.subarray(FACE_WORDS * face + AREA);
      const value = words.subarray(at + record.VALUE);
      if (dot(value, area) === 0) continue;
      if (!carriers.has(region)) carriers.set(region, []);
      carriers.get(region)?.push({ value, area });
    }
    for (const list of carriers.values()) {
      const net = list.reduce((sum, { value, area }) => sum + dot(value, area), 0);
      const gross = list.reduce((sum, { value, area }) => sum + Math.abs(dot(value, area)), 0);
      for (const { value, area } of list) {
        const surplus = ((net / gross) * Math.abs(dot(value, area))) / dot(area, area);
        for (let axis = 0; axis < 3; axis++) value[axis] -= surplus * area[axis];
      }
    }
    return words;
  }

  private regionOf(boundaryFace: number): number {
    const { caseFaces, internalFaceCount } = this.topology;
    return this.regions[this.problem.mesh.owner[caseFaces[internalFaceCount + boundaryFace]]];
  }

  private writePatch(patch: number, { velocity, pressure }: PatchCoefficients): void {
    const { words, units } = this;
    const { frame, patchStarts } = this.topology;
    const chosen =
      (velocity.freeFlux ? options.FREE_FLUX : 0) +
      (velocity.shearOnly ? options.SHEAR_ONLY : 0) +
      (velocity.blendByAngle ? options.VELOCITY_BY_ANGLE : 0) +
      (pressure.blendByAngle ? options.PRESSURE_BY_ANGLE : 0) +
      (pressure.total ? options.TOTAL_PRESSURE : 0);
    const fractions = [velocity.normalFraction, velocity.tangentialFraction, pressure.fraction];

    for (let i = 0; i < this.problem.mesh.patches[patch].size; i++) {
      const at = record.WORDS * (patchStarts[patch] + i);
      const scalar = (values: FaceScalars): number =>
        typeof values === 'number' ? values : values[i];
      const vector = (values: FaceVectors, unit: number, to: number): void =>
        toFrame(
          frame,
          values,
          values instanceof Float64Array ? 3 * i : 0,
          1 / unit,
          words,
          at + to,
        );
      vector(velocity.value, units.speed, record.VALUE);
      vector(velocity.gradient, units.speed / frame.length, record.GRADIENT);
      words[at + record.VALUE + 3] =
        (scalar(pressure.value) - units.pressureLevel) / units.pressure;
      words[at + record.GRADIENT + 3] = (scalar(pressure.gradient) * frame.length) / units.pressure;
      fractions.forEach(({ inflow, outflow }, lane) => {
        words[at + record.INFLOW + lane] = scalar(inflow);
        words[at + record.OUTFLOW + lane] = scalar(outflow);
      });
      words[at + record.OPTIONS] = chosen;
    }
  }
}
