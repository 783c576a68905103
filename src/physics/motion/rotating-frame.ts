import type { Vector } from '../../foam/poly-mesh.ts';
import { FaceField } from '../../fv/face-field.ts';
import { cross, dot, subtract, vectorAt } from '../../mesh/vector.ts';
import { f } from '../../symbolic/formula.ts';
import { Parameter } from '../../symbolic/node.ts';
import type { Model } from '../model.ts';

export interface RotatingZone {
  /** Undefined for the whole mesh. */
  readonly cells?: Int32Array;
  readonly origin: Vector;
  /** Of unit length. */
  readonly axis: Vector;
  /** In rad/s. */
  rate(time: number): number;
  /** The patches whose faces turn with the zone, where they lie in it. */
  readonly walls: readonly number[];
}

/** A multiple reference frame. Velocity stays absolute, and fluxes are relative to the zone's turning. */
export function rotatingFrameModel(zone: RotatingZone): Model {
  const { cells, origin, axis, walls } = zone;
  return {
    name: 'the rotating frame',
    fields: [],
    build({ flow, domain, problem }) {
      const { mesh, geometry } = problem;
      const rate = new Parameter(zone.rate(problem.initial.time));
      const flags = new Float64Array(mesh.cellCount).fill(cells ? 0 : 1);
      for (const cell of cells ?? []) flags[cell] = 1;
      const inside = domain.field('inZone');
      inside.write(flags);
      const velocityOf = (face: number): Vector =>
        cross(axis, subtract(vectorAt(geometry.faceCentres, face), origin));

      const swept = new FaceField(domain);
      const isInside = (face: number): boolean =>
        flags[mesh.owner[face]] > 0 || flags[mesh.neighbour[face]] > 0;
      swept.write(
        Float64Array.from(mesh.owner, (_, face) =>
          isInside(face) ? dot(velocityOf(face), vectorAt(geometry.faceAreas, face)) : 0,
        ),
      );

      const turning = new Float64Array(mesh.owner.length);
      for (const { start, size } of walls.map((patch) => mesh.patches[patch]))
        turning.fill(1, start, start + size);
      const onWall = new FaceField(domain, false);
      onWall.write(turning);
      const { position } = domain;
      return [
        {
          frameFlux: (face) => f`${rate} * ${swept.at(face)}`,
          force: () =>
            f`-${inside} * frozen(${flow.density}) * ${rate} * (${axis} ^ ${flow.velocity})`,
          boundaryVelocity: (face) => ({
            where: f`${onWall.at(face)} * ${inside}`,
            value: f`${rate} * (${axis} ^ ${position} - ${origin} + ${face.offset})`,
          }),
          typicalSpeed: 0.25 * Math.abs(rate.get()) * domain.topology.frame.length,
          beforeStep: ({ time }) => rate.set(zone.rate(time)),
        },
      ];
    },
  };
}
