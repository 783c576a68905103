// Forces and fluxes on patches, worked out on the host from the values of cells and faces.
import { COMPONENTS, readField, readValues } from '../../src/foam/field.ts';
import type { Vector } from '../../src/foam/poly-mesh.ts';
import type { Field } from '../../src/index.ts';
import { add, addScaled, dot, length, scale, subtract, vectorAt } from '../../src/mesh/vector.ts';
import type { Solution } from './solve.ts';
import { filesOf } from './solve.ts';

type Values = Pick<Field, 'cells' | 'boundary'>;

/** A solution by either program. */
export interface Flow extends Pick<Solution, 'mesh' | 'geometry'> {
  readonly fields: Readonly<Record<string, Values | undefined>>;
  readonly U: Values;
  readonly p: Values;
}

/** A turbulent flow as OpenFOAM stored it. A patch without a `value` has zero gradient, unless it is `noSlip`. */
export async function storedFlow(
  folder: string,
  time: string,
  { mesh, geometry }: Pick<Flow, 'mesh' | 'geometry'>,
): Promise<Flow> {
  const files = filesOf(folder, time);
  async function read(name: string): Promise<Values> {
    const { internal, patches, type } = await readField(files, `${time}/${name}`, mesh);
    const width = COMPONENTS[type];
    const boundary = new Float64Array(width * (mesh.owner.length - mesh.neighbour.length));
    mesh.patches.forEach(({ start, size }, i) => {
      if (/^(noSlip|empty)$/.test(patches[i].word('type'))) return;
      const values = patches[i].has('value')
        ? readValues(patches[i].get('value'), type, size)
        : [...mesh.owner.subarray(start, start + size)].flatMap((cell) => [
            ...internal.subarray(width * cell, width * (cell + 1)),
          ]);
      boundary.set(values, width * (start - mesh.neighbour.length));
    });
    return { cells: internal, boundary };
  }
  return {
    mesh,
    geometry,
    U: await read('U'),
    p: await read('p'),
    fields: { nut: await read('nut') },
  };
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
