import { FaceField } from '../../fv/face-field.ts';
import type { Face, FaceFormula } from '../../fv/face.ts';
import { f } from '../../symbolic/formula.ts';
import { Parameter } from '../../symbolic/node.ts';
import type { Value } from '../../symbolic/value.ts';
import { named } from '../../symbolic/value.ts';
import { lazily } from '../lazily.ts';
import { FlowConditions } from './conditions.ts';
import { MomentumDiagonal } from './momentum-diagonal.ts';
import { PressureInterpolation } from './pressure-interpolation.ts';
import { PseudoTime } from './pseudo-time.ts';
import { RhieChow } from './rhie-chow.ts';
import type { FlowSetting } from './variables.ts';
import { FlowVariables } from './variables.ts';

/** The flow as models see it: its variables, their boundary values, and the fluxes that follow. */
export class Flow extends FlowVariables {
  readonly conditions = new FlowConditions(this);
  private readonly diagonal = new MomentumDiagonal(this, this.conditions);
  readonly facePressure = new PressureInterpolation(this, this.diagonal);
  readonly pseudoTime = new PseudoTime(this);
  readonly rhieChow = new RhieChow(
    this,
    this.conditions,
    this.facePressure,
    this.diagonal,
    this.temporal.scheme ? 0 : this.pseudoTime.shared,
  );
  /** From 0 for Picard's linearisation of momentum's convection to 1 for Newton's. */
  readonly newton = new Parameter(0, false, 'newtonShare');
  private readonly givenFlux?: FaceField;

  constructor(setting: FlowSetting) {
    super(setting);
    const { velocity, pressure, conditions, problem, domain, closed } = this;
    velocity.condition = (face, inner) => conditions.velocityChange(face, inner);
    pressure.condition = (face, inner) => conditions.pressureChange(face, inner);
    pressure.jumps = this.facePressure.ownJump;
    if (problem.givenFlux) (this.givenFlux = new FaceField(domain)).write(problem.givenFlux);
    if (!problem.solid) return;
    // Beyond a solid's wall lie the values that interpolate to no slip and to no net force.
    velocity.beyond = (face) =>
      f`${closed(face)} ? (1 - 1 / ${face.weight}) * ${velocity} : ${face.stored(velocity)}`;
    pressure.beyond = (face) =>
      f`${pressure} + (${closed(face)} ? ${this.balancedJump(face)} : ${face.stored(pressure)} - ${pressure})`;
  }

  /** Relative to the face. It has derivatives, and costs gradients on both sides. So does `massFlux`. */
  readonly volumeFlux: FaceFormula = (face) =>
    this.givenFlux?.at(face) ??
    named(
      'volumeFlux',
      f`(${this.velocity} & ${face.area}) + ${this.rhieChow.excess(face)} - ${this.frameFlux(face)}`,
      'volumeFlux = U . area + excessFlux, out of the cell and relative to the face',
    );

  readonly massFlux: FaceFormula = (face) =>
    this.contributions.property('massFlux')?.(face) ??
    f`${this.faceDensity(face, this.volumeFlux(face))} * ${this.volumeFlux(face)}`;

  /** What `phi` holds: the mass flux of a gas, and otherwise the volume flux. */
  readonly writtenFlux: FaceFormula = (face) =>
    (this.compressible ? this.massFlux : this.volumeFlux)(face);

  /** The same, stored, to carry other fields. */
  readonly carrier: FaceFormula = (face) => this.storedFlux()(face);

  private readonly storedFlux = lazily(() => this.domain.deriveOnFaces('phi', this.writtenFlux));

  faceDensity(face: Face, flux: Value): Value {
    return this.contributions.property('faceDensity')?.(face, flux) ?? face.mean(this.density);
  }
}
