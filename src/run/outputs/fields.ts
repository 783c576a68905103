import { units } from '../../case/units.ts';
import { computeGeometry } from '../../mesh/geometry.ts';
import type { Patch, Vector } from '../../foam/poly-mesh.ts';
import type { FlowFields } from '../../integrators/solver-types.ts';
import type { Field, FieldInfo } from '../types.ts';
import { LocalGradient } from './gradient.ts';
import type { OutputSetup } from './types.ts';
import { dot, normalise, vectorAt } from '../../mesh/vector.ts';

type Problem = OutputSetup['problem'];

function flowInfos({ written }: Problem): (FieldInfo | null)[] {
  return [
    written?.velocity === null ? null : { name: 'U', components: 3, dimensions: units.velocity },
    written?.pressure === undefined
      ? { name: 'p', components: 1, dimensions: units.kinematicPressure }
      : written.pressure,
  ];
}

/** The fields that a run writes. */
export function fieldInfos(problem: Problem): FieldInfo[] {
  const others = (problem.models ?? []).flatMap(({ fields }) => fields);
  return [...flowInfos(problem), ...others].flatMap((info) =>
    info ? { name: info.name, components: info.components, dimensions: info.dimensions } : [],
  );
}

export const fieldNames = (problem: Problem): string[] =>
  fieldInfos(problem).map(({ name }) => name);

export function flowFields(problem: Problem, state: FlowFields): Field[] {
  const [velocity, pressure] = flowInfos(problem);
  return [
    velocity && { ...velocity, cells: state.velocity, boundary: state.boundaryVelocity },
    pressure && { ...pressure, cells: state.pressure, boundary: state.boundaryPressure },
    ...(state.outputs ?? []),
  ].filter((field) => field !== null);
}

/** Whether pressure and stresses are in pascals, and not divided by density. */
export const hasDensity = ({ written }: Problem): boolean => written?.pressure?.dimensions[0] === 1;

/** The problem with its mesh where a state has it. */
export function movedTo<Moved extends Pick<Problem, 'mesh' | 'geometry'>>(
  problem: Moved,
  { points }: FlowFields,
): Moved {
  if (!points) return problem;
  const mesh = { ...problem.mesh, points };
  return { ...problem, mesh, geometry: computeGeometry(mesh) };
}

export type Derivation = (flow: Flow) => Omit<Field, 'name'>;

/** The flow at one step, as function objects see it. What follows from it is made on first use. */
export class Flow {
  private readonly fields: Map<string, Field>;
  readonly velocityGradient: LocalGradient;

  constructor(
    readonly problem: Problem,
    readonly state: FlowFields,
    private readonly derivations: ReadonlyMap<string, Derivation>,
  ) {
    const { mesh, geometry, schemes } = problem;
    const solved = flowFields(problem, state);
    this.fields = new Map(solved.map((field) => [field.name, field]));
    // Plain Green-Gauss gives OpenFOAM's numbers. Every other scheme aims to be exact for a linear
    // field on any mesh, which least squares is.
    const isGauss = schemes.velocityGradient.method === 'gauss' && !schemes.skewCorrection;
    const method = isGauss ? 'gauss' : 'leastSquares';
    const velocity = { components: 3, cells: state.velocity, boundary: state.boundaryVelocity };
    this.velocityGradient = new LocalGradient(mesh, geometry, velocity, method);
  }

  field(name: string): Field {
    const known = this.fields.get(name);
    if (known) return known;
    const derive = this.derivations.get(name);
    if (!derive) throw new Error(`There is no field "${name}".`);
    const field = { name, ...derive(this) };
    this.fields.set(name, field);
    return field;
  }

  /** The stress of the fluid on a boundary face, less pressure. With no model: -nu dev(grad U + grad Uᵀ) . n */
  viscousStress(face: number): Vector {
    const { mesh, geometry, viscosity } = this.problem;
    const given = this.state.onBoundary?.viscousStress;
    if (given) return vectorAt(given, face - mesh.neighbour.length);
    const normal = normalise(vectorAt(geometry.faceAreas, face));
    const gradient = this.velocityGradient.onBoundary(face);
    const divergence = gradient[0] + gradient[4] + gradient[8];
    const along = (axis: number): number => {
      const transposed: Vector = [gradient[axis], gradient[3 + axis], gradient[6 + axis]];
      const strain = dot(vectorAt(gradient, axis), normal) + dot(transposed, normal);
      return -viscosity * (strain - (2 / 3) * divergence * normal[axis]);
    };
    return [along(0), along(1), along(2)];
  }
}

/**
 * The size that changes of a field are measured against: the range of its widest component, so
 * that the level of a pressure or a temperature does not count. A uniform field has a share of its level.
 */
export function fieldScale({ cells, components }: Field): number {
  let scale = 0;
  for (let component = 0; component < components; component++) {
    let [least, most] = [Infinity, -Infinity];
    for (let i = component; i < cells.length; i += components) {
      least = Math.min(least, cells[i]);
      most = Math.max(most, cells[i]);
    }
    scale = Math.max(scale, most - least, 1e-3 * Math.abs(most));
  }
  return scale;
}

export function* facesOf(patches: readonly Patch[]): Generator<number> {
  for (const { start, size } of patches) {
    for (let face = start; face < start + size; face++) yield face;
  }
}
