import type { Patch, Vector } from '../../foam/poly-mesh.ts';
import type { FlowFields } from '../../physics/flow/solver-types.ts';
import type { Field } from '../types.ts';
import { LocalGradient } from './gradient.ts';
import type { OutputSetup } from './types.ts';
import { dot, normalise, vectorAt } from '../../mesh/vector.ts';

type Problem = OutputSetup['problem'];

export const flowFieldNames = ['U', 'p'];

export function flowFields(state: FlowFields): [velocity: Field, pressure: Field] {
  return [
    {
      name: 'U',
      components: 3,
      dimensions: [0, 1, -1, 0, 0, 0, 0],
      cells: state.velocity,
      boundary: state.boundaryVelocity,
    },
    {
      name: 'p',
      components: 1,
      dimensions: [0, 2, -2, 0, 0, 0, 0],
      cells: state.pressure,
      boundary: state.boundaryPressure,
    },
  ];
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
    const solved = flowFields(state);
    this.fields = new Map(solved.map((field) => [field.name, field]));
    // Plain Green-Gauss gives OpenFOAM's numbers. Every other scheme aims to be exact for a linear
    // field on any mesh, which least squares is.
    const isGauss = schemes.velocityGradient.method === 'gauss' && !schemes.skewCorrection;
    const method = isGauss ? 'gauss' : 'leastSquares';
    this.velocityGradient = new LocalGradient(mesh, geometry, solved[0], method);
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

  /** The kinematic viscous stress of the fluid on a boundary face: -nu dev(grad U + grad Uᵀ) . n */
  viscousStress(face: number): Vector {
    const { geometry, viscosity } = this.problem;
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

export function* facesOf(patches: readonly Patch[]): Generator<number> {
  for (const { start, size } of patches) {
    for (let face = start; face < start + size; face++) yield face;
  }
}
