import { readField, readValues } from '../foam/field.ts';
import type { MeshWithGeometry } from '../mesh/geometry.ts';
import type {
  FlowBoundary,
  PressureCoefficients,
  VelocityCoefficients,
} from '../physics/flow/problem.ts';
import { balanceBoundaries } from './boundaries/balance.ts';
import type { BoundedPatch } from './boundaries/balance.ts';
import { inBothDirections, unchanging } from './boundaries/condition.ts';
import type { FieldContext } from './boundaries/condition.ts';
import { PatchFaces } from './boundaries/patch-faces.ts';
import { fitPressure, pressureConditions } from './boundaries/pressure.ts';
import { mixedVelocity, velocity, zeroVector } from './boundaries/velocity-forms.ts';
import { velocityConditions } from './boundaries/velocity.ts';
import type { BoundedField, FieldReader } from './field-reader.ts';
import { gasPressureConditions, gasVelocityConditions } from './gas/conditions.ts';
import { units } from './units.ts';

export interface FlowInput {
  readonly velocity: Float64Array;
  readonly pressure: Float64Array;
  readonly boundaries: readonly (FlowBoundary | undefined)[];
  readonly needsReference: boolean;
}

/** A field that the case does not have: zero everywhere. */
function absent<Coefficients>(
  { mesh }: MeshWithGeometry,
  components: number,
  coefficients: Coefficients,
): BoundedField<Coefficients> {
  const conditions = mesh.patches.map(() => unchanging(coefficients));
  return {
    dimensions: [],
    internal: new Float64Array(components * mesh.cellCount),
    dictionaries: [],
    conditions,
  };
}

/** Velocity and pressure with their boundaries. Undefined when they, or the mesh, are refused. */
export async function readFlowFields(
  fields: FieldReader,
  domain: MeshWithGeometry | undefined,
  context: FieldContext,
): Promise<FlowInput | undefined> {
  const {
    flow,
    compressible,
    pressure = { name: 'p', dimensions: units.kinematicPressure },
  } = context.application;
  const hasVelocity = flow === 'optional' ? await fields.has('U') : flow !== 'none';
  const velocities = [...(compressible ? gasVelocityConditions : []), ...velocityConditions];
  const pressures = [
    ...(compressible ? gasPressureConditions : []),
    ...pressureConditions(pressure.dimensions),
  ];
  const U = hasVelocity
    ? await fields.bounded({ ...velocity, name: 'U', conditions: velocities })
    : domain && absent<VelocityCoefficients>(domain, 3, mixedVelocity(zeroVector));
  const p = flow
    ? domain &&
      absent<PressureCoefficients>(domain, 1, fitPressure({ fraction: inBothDirections(0) }))
    : await fields.bounded({ ...pressure, type: 'scalar', conditions: pressures });
  if (domain === undefined || U === undefined || p === undefined) return undefined;

  const bounded = domain.mesh.patches.map((patch, index): BoundedPatch | undefined => {
    const [velocity, pressure] = [U.conditions[index], p.conditions[index]];
    const faces = new PatchFaces(patch, domain.geometry);
    return (
      velocity && pressure && { patch, faces, velocity, pressure, place: U.dictionaries[index] }
    );
  });
  // A gas can be squeezed, and takes both velocity and pressure where it enters faster than sound.
  const balance =
    flow || compressible
      ? undefined
      : balanceBoundaries(
          domain.mesh,
          bounded.filter((patch) => patch !== undefined),
          context,
        );
  return {
    velocity: U.internal,
    pressure: p.internal,
    boundaries: bounded.map(
      (side) =>
        side && {
          velocity: balance?.outlets.get(side.patch) ?? side.velocity,
          pressure: side.pressure,
        },
    ),
    needsReference: balance?.needsReference ?? false,
  };
}

/** `phi` for all faces, where the start folder has it. */
export async function readGivenFlux(
  fields: FieldReader,
  { mesh }: MeshWithGeometry,
  { files, application }: FieldContext,
): Promise<Float64Array | undefined> {
  if (!(await fields.has('phi'))) return undefined;
  const dimensions = application.compressible ? units.massFlow : units.volumeFlow;
  const expected = { type: 'scalar', location: 'surface', dimensions } as const;
  const { internal, patches } = await readField(files, await fields.path('phi'), mesh, expected);
  const flux = new Float64Array(mesh.owner.length);
  flux.set(internal);
  mesh.patches.forEach(({ type, start, size }, patch) => {
    const value = type === 'empty' ? undefined : patches[patch].find('value');
    if (value) flux.set(readValues(value, 'scalar', size), start);
  });
  return flux;
}
