import { FaceField } from '../../fv/face-field.ts';
import type { FaceFormula } from '../../fv/face.ts';
import type { TimeStep } from '../../fv/time.ts';
import type { Geometry } from '../../mesh/geometry.ts';
import { findInvertedCell, sweptGeometry, sweptVolumes } from '../../mesh/swept.ts';
import { f } from '../../symbolic/formula.ts';
import { lift } from '../../symbolic/value.ts';
import type { AuxiliarySolvers, Contribution, Model, ModelContext } from '../model.ts';
import { ModelFailure } from '../model.ts';

/** Says where the points are at the end of a step. Until then the domain has those of its start. */
export interface Mover {
  prepare?(solvers: AuxiliarySolvers): void;
  pointsAfter(step: TimeStep): Float64Array | Promise<Float64Array>;
}

export type Motion = (context: ModelContext) => Mover;

/** Where the mesh is. Rates are those that the time scheme remembers: see `Past.rate`. */
interface Position {
  readonly points: Float64Array;
  readonly geometry: Geometry;
  /** For each face, the volume that it sweeps in unit time; then the velocities of the boundary's centres. */
  readonly speeds: Float64Array;
  readonly rates: Float64Array;
}

export function movingMeshModel(motion: Motion): Model {
  return {
    name: 'the moving mesh',
    fields: [],
    movesMesh: true,
    build: (context) => [new MovingMesh(context, motion(context)).contribution()],
  };
}

/** Faces' speeds take the time scheme's own form, so they add up to its rate of change of each volume. */
class MovingMesh {
  private now: Position;
  private before: Position;
  private readonly flux: FaceField;
  private readonly wallVelocity: FaceField[];

  constructor(
    private readonly context: ModelContext,
    private readonly mover: Mover,
  ) {
    const { domain, problem } = context;
    const { mesh, initial } = problem;
    const points = initial.points ?? mesh.points;
    const length = 4 * mesh.owner.length - 3 * mesh.neighbour.length;
    const [speeds, rates] = [initial.memory.meshSpeeds, initial.memory.meshRates].map((stored) =>
      stored?.length === length ? stored : new Float64Array(length),
    );
    this.now = this.before = {
      points,
      geometry: sweptGeometry({ ...mesh, points }),
      speeds,
      rates,
    };
    this.flux = new FaceField(domain);
    this.wallVelocity = [0, 1, 2].map(() => new FaceField(domain, false));
  }

  /**
   * A wall that speeds up has a gradient of pressure before it. With none, the cells next to it would
   * get only half of the push, and would lag for as long as they ride along with the wall.
   */
  private wallAcceleration(moves: FaceFormula): FaceFormula {
    const { temporal } = this.context;
    const speed: FaceFormula = (face) =>
      face.onBoundary ? f`${moves(face)} * ${this.flux.at(face)} / ${face.size}` : lift(0);
    const { known } = temporal.pastOnFaces('wallSpeed', speed);
    return (face) =>
      f`${temporal.betweenSteps} ? 0 : ${temporal.newCoefficient} * ${speed(face)} - ${known(face)}`;
  }

  contribution(): Contribution {
    const moves = this.context.flow.patches.velocity.extra('movesWithMesh');
    return {
      frameFlux: this.flux.at,
      wallAcceleration: this.wallAcceleration(moves),
      boundaryVelocity: (face) => {
        const centre = this.wallVelocity.flatMap((part) => part.at(face));
        const across = f`${this.flux.at(face)} / ${face.size} - (${centre} & ${face.normal})`;
        return { where: moves(face), value: f`${centre} + ${across} * ${face.normal}` };
      },
      prepare: (solvers) => this.mover.prepare?.(solvers),
      start: () => this.place(this.now),
      beforeStep: async (step) => {
        this.before = this.now;
        this.place(this.moved(await this.mover.pointsAfter(step), step));
      },
      afterStep: () => void (this.before = this.now),
      abandonStep: () => this.place(this.before),
      memory: async () => ({ meshSpeeds: this.now.speeds, meshRates: this.now.rates }),
    };
  }

  private moved(
    points: Float64Array,
    { deltaT, newCoefficient, rateCoefficient }: TimeStep,
  ): Position {
    const { before, context } = this;
    const mesh = { ...context.problem.mesh, points };
    const geometry = sweptGeometry(mesh);
    const cell = findInvertedCell(mesh, geometry);
    if (cell >= 0)
      throw new ModelFailure('the motion would turn the mesh inside out', 'the mesh', cell);

    const changes = new Float64Array(before.rates.length);
    changes.set(sweptVolumes(mesh, before.points));
    const [faces, first] = [mesh.owner.length, 3 * mesh.neighbour.length];
    for (let i = first; i < 3 * faces; i++)
      changes[faces + i - first] = geometry.faceCentres[i] - before.geometry.faceCentres[i];
    const speeds = changes.map(
      (change, i) => newCoefficient * change - rateCoefficient * before.rates[i],
    );
    const rates =
      context.temporal.scheme?.method === 'CrankNicolson'
        ? speeds
        : changes.map((change) => change / deltaT);
    return { points, geometry, speeds, rates };
  }

  private place(position: Position): void {
    const { domain, problem } = this.context;
    const { points, geometry, speeds } = (this.now = position);
    const [faces, internal] = [problem.mesh.owner.length, problem.mesh.neighbour.length];
    domain.move(points, geometry);
    this.flux.write(speeds);
    this.wallVelocity.forEach((part, axis) => {
      const values = new Float64Array(faces);
      for (let face = internal; face < faces; face++)
        values[face] = speeds[faces + 3 * (face - internal) + axis];
      part.write(values);
    });
  }
}
