import type { PolyMesh, Vector } from '../../foam/poly-mesh.ts';
import { areaGradient } from '../../fv/fluxes.ts';
import { FaceField } from '../../fv/face-field.ts';
import { patternOf } from '../../fv/field.ts';
import { gradient } from '../../fv/gradient.ts';
import type { Readout } from '../../fv/readout.ts';
import { cellReadout, readAll } from '../../fv/readout.ts';
import type { TimeStep } from '../../fv/time.ts';
import { Unknown } from '../../fv/unknown.ts';
import type { Graph } from '../../linear/pattern.ts';
import { length, transform, vectorAt } from '../../mesh/vector.ts';
import { wallDistances } from '../../mesh/wall-distance.ts';
import { f } from '../../symbolic/formula.ts';
import type { Value } from '../../symbolic/value.ts';
import { lift } from '../../symbolic/value.ts';
import type { AuxiliarySolvers, ModelContext } from '../model.ts';
import { ModelFailure } from '../model.ts';
import type { Mover } from './moving-mesh.ts';
import { atPoints, slide } from './to-points.ts';

/** What a patch's points do: go anywhere, slide along it, or as given for their first positions. */
export type PointCondition =
  'free' | 'slip' | ((time: number, origins: Float64Array) => Float64Array);

export interface LaplacianMotion {
  /** Conditions give velocities, and not displacements from the first positions. */
  readonly ofVelocity: boolean;
  readonly patches: readonly PointCondition[];
  /** The diffusivity along each axis, times the distance from some patches to minus a power. */
  readonly diffusivity: {
    readonly axes: Vector;
    readonly from: readonly number[];
    readonly power: number;
  };
}

const schemes = {
  gradient: { method: 'leastSquares', limit: 0 },
  diffusion: { limit: 1, orthogonal: false },
} as const;
/** Of the largest motion. The flow is right wherever the points are, so this need not be small. */
const tolerance = 1e-4;

/** Diffuses the boundary's motion through the cells, and takes it from them to the points. */
export class LaplacianMover implements Mover {
  private readonly motion: Unknown;
  private readonly given: FaceField[];
  private readonly patchPoints: number[][];
  private solver?: { solve: ReturnType<AuxiliarySolvers>; readouts: Readout<Float64Array>[] };

  constructor(
    private readonly setup: LaplacianMotion,
    private readonly context: ModelContext,
  ) {
    const { domain, problem } = context;
    const { mesh } = problem;
    this.patchPoints = mesh.patches.map(({ start, size }) => [
      ...new Set(mesh.facePoints.subarray(mesh.faceStarts[start], mesh.faceStarts[start + size])),
    ]);
    this.given = [0, 1, 2].map(() => new FaceField(domain, false));
    const [held, slides] = [
      (each: PointCondition) => typeof each === 'function',
      (each: PointCondition) => each === 'slip',
    ].map((test) => {
      const flags = new Float64Array(mesh.owner.length);
      mesh.patches.forEach(({ start, size }, patch) =>
        flags.fill(+test(setup.patches[patch]), start, start + size),
      );
      const field = new FaceField(domain, false);
      field.write(flags);
      return field.at;
    });
    this.motion = new Unknown(
      domain,
      'motion',
      patternOf(domain.topology.frame, 3),
      schemes.gradient,
    );
    this.motion.condition = (face, inner) =>
      f`${held(face)} * (${this.given.flatMap((part) => part.at(face))} - ${inner}) - ${slides(face)} * (${inner} & ${face.normal}) * ${face.normal}`;
  }

  prepare(solvers: AuxiliarySolvers): void {
    const { context, motion } = this;
    const { domain, flow } = context;
    const carried = {
      domain,
      value: motion.value,
      schemes: { ...flow.carried.schemes, ...schemes },
    };
    const stiffness = this.stiffness();
    const solve = solvers(
      [
        {
          unknown: motion,
          flux: (face) =>
            f`-(${face.normal} & cmptMultiply(${this.setup.diffusivity.axes}, ${face.normal})) * ${face.mean(stiffness)} * ${areaGradient(face, carried)}`,
          source: () => lift(0),
        },
      ],
      stretched(domain.host.graph, this.setup.diffusivity.axes),
    );
    const readouts = [motion.value, gradient(domain, motion, schemes.gradient)].map((value) =>
      cellReadout(domain, value),
    );
    this.solver = { solve, readouts };
  }

  async pointsAfter({ time, deltaT }: TimeStep): Promise<Float64Array> {
    const { domain, problem } = this.context;
    const { mesh, geometry } = domain.host;
    if (!this.solver) return mesh.points;
    const { solve, readouts } = this.solver;
    const held = this.heldPoints(time);
    this.giveFaces(mesh, held);
    const cell = await solve(tolerance);
    if (cell !== undefined)
      throw new ModelFailure("the mesh's motion cannot be solved", 'the mesh', cell);
    const [values, slopes] = await readAll(domain, readouts);
    const motions = atPoints(mesh, geometry, values, slopes);
    slide(
      mesh,
      geometry,
      this.setup.patches.map((each) => each === 'slip'),
      motions,
    );
    for (const [point, motion] of held)
      motions.set(transform(domain.topology.frame.projection, motion), 3 * point);
    const { ofVelocity } = this.setup;
    return (ofVelocity ? mesh : problem.mesh).points.map(
      (start, i) => start + (ofVelocity ? deltaT : 1) * motions[i],
    );
  }

  private stiffness(): Value {
    const { domain, problem } = this.context;
    const { from, power } = this.setup.diffusivity;
    if (power === 0) return lift(1);
    const patches = problem.mesh.patches.map((patch, index) => ({
      ...patch,
      type: from.includes(index) ? 'wall' : 'patch',
    }));
    const field = domain.field('stiffness');
    field.write(
      wallDistances({ ...problem.mesh, patches }, problem.geometry).map(
        (y) => (domain.topology.frame.length / y) ** power,
      ),
    );
    return field.value;
  }

  /** Where patches meet, the later one has its way. */
  private heldPoints(time: number): Map<number, Vector> {
    const { points } = this.context.problem.mesh;
    const held = new Map<number, Vector>();
    this.setup.patches.forEach((condition, patch) => {
      if (typeof condition !== 'function') return;
      const own = this.patchPoints[patch];
      const motions = condition(
        time,
        Float64Array.from(own.flatMap((point) => vectorAt(points, point))),
      );
      own.forEach((point, i) => held.set(point, vectorAt(motions, i)));
    });
    return held;
  }

  private giveFaces(
    { owner, neighbour, faceStarts, facePoints }: PolyMesh,
    held: Map<number, Vector>,
  ): void {
    this.given.forEach((part, axis) => {
      const values = new Float64Array(owner.length);
      for (let face = neighbour.length; face < owner.length; face++) {
        const [start, end] = [faceStarts[face], faceStarts[face + 1]];
        for (let corner = start; corner < end; corner++)
          values[face] += (held.get(facePoints[corner])?.[axis] ?? 0) / (end - start);
      }
      part.write(values);
    });
  }
}

/** The graph of a mesh that is stretched until this diffusivity is the same along every axis. */
function stretched(graph: Graph, axes: Vector): Graph {
  const least = 1e-6 * Math.max(...axes);
  const areas = graph.areas.map((area, i) => area * Math.sqrt(Math.max(axes[i % 3], least)));
  const growth = (link: number): number =>
    (length(vectorAt(areas, link)) / length(vectorAt(graph.areas, link))) ** 2 || 0;
  return {
    ...graph,
    areas,
    conductances: graph.conductances.map((conductance, link) => conductance * growth(link)),
  };
}
