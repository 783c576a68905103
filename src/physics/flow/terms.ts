// What models contribute to momentum and continuity. Nearly all are functions, which are called only
// once every model has been built. So the order of the models does not matter.
import type { Face, FaceFormula } from '../../fv/face.ts';
import type { UpdateLimits } from '../../fv/unknown.ts';
import { f } from '../../symbolic/formula.ts';
import type { Value } from '../../symbolic/value.ts';

/** Each is given by one model at most. With the default density of 1, pressure and viscosity are kinematic. */
export interface Properties {
  density(): Value;
  readonly typicalDensity: number;
  /** Where density jumps from cell to cell: the mass, in a unit volume, that a time step accelerates. */
  effectiveDensity(): Value;
  /** The density that a given volume flux carries. */
  faceDensity(face: Face, flux: Value): Value;
  /** What carries momentum, if not the face's density times its volume flux. */
  readonly massFlux: FaceFormula;
  /** Both dynamic. A formula is evaluated on both sides of every face, so store a long one. */
  viscosity(): Value;
  eddyViscosity(): Value;
  /** The turbulent diffusivity of heat on a face, times the flow's density. */
  readonly eddyDiffusivity: FaceFormula;
  /** The solver's pressure less the case's. The model's forces must allow for it. */
  hydrostaticPressure(): Value;
  /** By how much a total pressure exceeds the static one. */
  readonly dynamicPressure: FaceFormula;
  /** On a boundary that holds pressure: as much of the `given` one as can act on the flow. */
  actingPressure(face: Face, given: Value): Value;
  /** The share of a wall's hold on the tangential velocity that slip takes away. */
  readonly slipShare: FaceFormula;
  /** How far one correction may take velocity and pressure. */
  updateLimits(): { readonly velocity: UpdateLimits; readonly pressure: UpdateLimits };
}

/** A value for the boundary faces on which `where` is not zero. */
export interface OnSomeFaces {
  readonly where: Value;
  readonly value: Value;
}

/** A viscosity whose stress takes `time` to follow the flow. `name` is what its past is stored under. */
export interface MaxwellElement {
  readonly name: string;
  readonly viscosity: Value;
  readonly time: Value;
}

/** Any number of models may give these. They add up, unless it says otherwise. */
export interface Terms {
  /** On a unit volume at the cell's centre. Derivatives go into the Jacobian. */
  force(): Value;
  /** The part of that force that opposes velocity, over the velocity. Rhie-Chow counts it in a_P. */
  resistance(transport: Value): Value;
  /** A tensor R that gives the force -R . U. It may jump from cell to cell, as at a porous zone. */
  drag(): Value;
  /** A force that pressure can balance exactly, as the jump of pressure that would. */
  readonly balancedForce: FaceFormula;
  /** A stress tensor besides the viscous one. It is interpolated linearly. */
  stress(): Value;
  /** Any other force on the cell through a face. */
  readonly traction: FaceFormula;
  /** Viscosity that the Jacobian has and the residual lacks, for stresses that stiffen the fluid. */
  readonly stiffness: FaceFormula;
  maxwellElement(): MaxwellElement;
  /** The volume that a face sweeps in unit time, as its mesh or its frame moves. */
  readonly frameFlux: FaceFormula;
  /** The acceleration of a boundary face along its normal. */
  readonly wallAcceleration: FaceFormula;
  /** On faces that its conditions mark: the velocity that is held, in place of the `given` one. */
  boundaryVelocity(face: Face, given: Value): OnSomeFaces;
  /** On such faces: the whole change of pressure from `inner`, its value under the face. */
  boundaryPressureChange(face: Face, inner: Value): OnSomeFaces;
  /** A speed that the model can bring about. The largest counts. */
  readonly typicalSpeed: number;
}

export type FlowContribution = Partial<Properties & Terms>;

const isProperty: Readonly<Record<keyof Properties, true>> = {
  ...{ density: true, typicalDensity: true, effectiveDensity: true, faceDensity: true },
  ...{ massFlux: true, viscosity: true, eddyViscosity: true, eddyDiffusivity: true },
  ...{ hydrostaticPressure: true, dynamicPressure: true, slipShare: true, updateLimits: true },
  actingPressure: true,
};

/** The contributions of all models. They are given once, and cannot be read before that. */
export class Contributions {
  private sealed?: readonly FlowContribution[];

  seal(given: readonly { readonly source: string; readonly part: FlowContribution }[]): void {
    if (this.sealed) throw new Error('The discretisation is already sealed.');
    for (const name of Object.keys(isProperty) as (keyof Properties)[]) {
      const sources = given.filter(({ part }) => part[name] !== undefined);
      if (sources.length > 1)
        throw new Error(`Both ${sources[0].source} and ${sources[1].source} give the ${name}.`);
    }
    this.sealed = given.map(({ part }) => part);
  }

  property<Name extends keyof Properties>(name: Name): FlowContribution[Name] {
    return this.parts(name).find((part) => part[name] !== undefined)?.[name];
  }

  all<Name extends keyof Terms>(name: Name): NonNullable<FlowContribution[Name]>[] {
    return this.parts(name)
      .map((part) => part[name])
      .filter((term) => term !== undefined && term !== null);
  }

  private parts(name: string): readonly FlowContribution[] {
    if (this.sealed) return this.sealed;
    throw new Error(`The ${name} is not known until every model is built: read it in a function.`);
  }
}

/** A force on a unit volume as a `balancedForce`: from centre to centre, by the trapezium rule. */
export function balanced(force: () => Value): FaceFormula {
  return (face) => f`${face.span} & 0.5 * (${force()} + ${face.far(force())})`;
}
