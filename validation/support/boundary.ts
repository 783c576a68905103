// Forces and fluxes on patches, worked out on the host from the values of cells and faces.
import type { Vector } from '../../src/foam/poly-mesh.ts';
import type { Field } from '../../src/index.ts';
import { add, addScaled, dot, length, scale, subtract, vectorAt } from '../../src/mesh/vector.ts';
import type { Solution } from './solve.ts';

type Values = Pick<Field, 'cells' | 'boundary'>;

/** A solution by either program. */
export interface Flow extends Pick<Solution, 'mesh' | 'geometry'> {
  readonly fields: Readonly<Record<string, Values | undefined>>;
  readonly U: Values;
  readonly p: Values;
}

export interface BoundaryFace {
  readonly patch: string;
  /** Counted from the first boundary face. */
  readonly index: number;
  readonly cell: number;
  readonly centre: Vector;
  /** Outward. */
  readonly area: Vector;
  /** Of the cell's centre, along the normal. */
  readonly distance: number;
}

/** The faces of the patches whose whole names match, without the empty, wedge and cyclic ones. */
export function facesOf({ mesh, geometry }: Flow, pattern = '.*'): BoundaryFace[] {
  return mesh.patches
    .filter(
      ({ name, type }) =>
        new RegExp(`^(${pattern})$`).test(name) && !/empty|wedge|cyclic/.test(type),
    )
    .flatMap(({ name, start, size }) =>
      Array.from(mesh.owner.subarray(start, start + size), (cell, i) => {
        const [centre, area] = [geometry.faceCentres, geometry.faceAreas].map((values) =>
          vectorAt(values, start + i),
        );
        const distance =
          dot(subtract(centre, vectorAt(geometry.cellCentres, cell)), area) / length(area);
        return {
          patch: name,
          index: start + i - mesh.neighbour.length,
          cell,
          centre,
          area,
          distance,
        };
      }),
    );
}

/** Outward: of mass in a gas, and otherwise of volume. */
export function fluxThrough({ U, fields }: Flow, { index, area }: BoundaryFace): number {
  return (fields.rho?.boundary[index] ?? 1) * dot(vectorAt(U.boundary, index), area);
}

/** The shear on a face over the density, with the eddy viscosity of a wall function. */
export function shearOn({ U, fields }: Flow, face: BoundaryFace, nu: number): Vector {
  const { index, cell, area, distance } = face;
  const slip = subtract(vectorAt(U.cells, cell), vectorAt(U.boundary, index));
  const along = addScaled(slip, area, -dot(slip, area) / dot(area, area));
  return scale(along, ((nu + (fields.nut?.boundary[index] ?? 0)) * length(area)) / distance);
}

export function forceOnFace(flow: Flow, face: BoundaryFace, nu: number): Vector {
  return addScaled(shearOn(flow, face, nu), face.area, flow.p.boundary[face.index]);
}

/** Of pressure and shear, over the density. */
export function forceOn(flow: Flow, pattern: string, nu: number): Vector {
  return facesOf(flow, pattern).reduce<Vector>(
    (total, face) => add(total, forceOnFace(flow, face, nu)),
    [0, 0, 0],
  );
}
