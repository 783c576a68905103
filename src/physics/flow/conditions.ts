import type { Face, FaceFormula } from '../../fv/face.ts';
import { f } from '../../symbolic/formula.ts';
import type { Value } from '../../symbolic/value.ts';
import { frozen, isZero } from '../../symbolic/value.ts';
import type { OnSomeFaces } from './terms.ts';
import type { FlowVariables } from './variables.ts';

/** The sine of the angle at which entering fluid meets the inflow condition in full. */
const grazing = 0.02;

const orElse = (rest: Value, { where, value }: OnSomeFaces): Value =>
  f`${where} ? ${value} : ${rest}`;

/** The mixed form of definition.ts for velocity and pressure, with what the models make of it. */
export class FlowConditions {
  readonly velocityValue: FaceFormula;
  readonly pressureValue: FaceFormula;
  /** The shares, from 0 to 1, by which the values are held. */
  readonly normalFraction: FaceFormula;
  readonly tangentialFraction: FaceFormula;
  readonly pressureFraction: FaceFormula;
  /** 1 or 0: see `VelocityCoefficients`. */
  readonly freeFlux: FaceFormula;
  readonly shearOnly: FaceFormula;
  /** 1 where `pressureValue` is a total pressure. */
  private readonly total: FaceFormula;
  private readonly velocityGradient: FaceFormula;
  private readonly pressureGradient: FaceFormula;
  private readonly pressureByAngle: FaceFormula;

  constructor(private readonly flow: FlowVariables) {
    const { contributions } = flow;
    const { velocity, pressure } = flow.patches;
    const adjust = (values: Float64Array): void => {
      if (!flow.compressible && !flow.domain.moving && !flow.problem.frozen)
        flow.regions.balance(flow.domain.host, velocity.present, values);
    };
    const givenVelocity = velocity.values((each) => each.value, {
      name: 'UPatch',
      components: 3,
      adjust,
    });
    this.velocityValue = (face) =>
      contributions
        .all('boundaryVelocity')
        .map((term) => term(face, givenVelocity(face)))
        .reduce(orElse, givenVelocity(face));
    this.velocityGradient = velocity.values((each) => each.gradient, { components: 3 });
    const givenPressure = pressure.values((each) => each.value, {
      name: 'pPatch',
      level: flow.pressureLevel,
    });
    this.pressureValue = (face) =>
      f`${givenPressure(face)} + ${frozen(face.far(flow.hydrostaticPressure))}`;
    this.pressureGradient = pressure.values((each) => each.gradient);
    this.freeFlux = velocity.values((each) => each.freeFlux);
    this.shearOnly = velocity.values((each) => each.shearOnly);
    this.total = pressure.values((each) => each.total);
    this.pressureByAngle = pressure.values((each) => each.blendByAngle);

    const byAngle = velocity.values((each) => each.blendByAngle);
    const normal = velocity.byDirection((each) => each.normalFraction);
    const tangential = velocity.byDirection((each) => each.tangentialFraction);
    const held = pressure.byDirection((each) => each.fraction);
    this.normalFraction = (face) => normal(face, () => this.inflowShare(face, byAngle));
    this.tangentialFraction = (face) => {
      const slip = contributions.property('slipShare')?.(face) ?? 0;
      return f`${tangential(face, () => this.inflowShare(face, byAngle))} * (1 - ${slip})`;
    };
    this.pressureFraction = (face) =>
      held(face, () => this.inflowShare(face, this.pressureByAngle));
  }

  /** The share by which fluid enters, for the conditions of the fields that it carries. */
  readonly entering: FaceFormula = (face) => {
    const velocity = face.far(this.flow.velocity);
    const speed = f`max(mag(${velocity}), ${1e-12 * this.flow.typical.speed})`;
    const across = f`(${velocity} & ${face.normal}) - ${this.flow.frameFlux(face)} / ${face.size}`;
    return frozen(f`clamp(-${across} / ${speed} / ${grazing}, 0, 1)`);
  };

  velocityChange(face: Face, inner: Value): Value {
    const { normal, distance } = face;
    const free = f`${this.velocityGradient(face)} * ${distance}`;
    const pull = f`${this.velocityValue(face)} - ${inner} - ${free}`;
    const tangential = this.tangentialFraction(face);
    const more = f`${this.normalFraction(face)} - ${tangential}`;
    return f`${free} + ${tangential} * ${pull} + ${more} * (${pull} & ${normal}) * ${normal}`;
  }

  /** Where neither pressure nor its gradient is given, it balances the forces on the half cell. */
  pressureChange(face: Face, inner: Value): Value {
    const { flow } = this;
    const share = f`${this.total(face)} * ${this.inflowShare(face, this.pressureByAngle)}`;
    const dynamic = isZero(share) ? 0 : f`${share} * ${this.dynamicPressure(face)}`;
    const slope = this.pressureGradient(face);
    const accelerating = f`frozen(${flow.density}) * ${flow.wallAcceleration(face)} * ${face.distance}`;
    const drag = isZero(flow.drag())
      ? 0
      : f`(${face.normal} & ${flow.drag()} & ${face.far(flow.velocity)}) * ${face.distance}`;
    const free = f`(${slope} ? ${slope} * ${face.distance} : ${flow.balancedJump(face)} - ${drag}) - ${accelerating}`;
    const held = this.pressureFraction(face);
    const given = this.pressureValue(face);
    const acting = flow.contributions.property('actingPressure')?.(face, given) ?? given;
    const mixed = f`${held} * (${acting} - ${inner} - ${dynamic}) + (1 - ${held}) * ${free}`;
    return flow.contributions
      .all('boundaryPressureChange')
      .map((term) => term(face, inner))
      .reduce(orElse, mixed);
  }

  private dynamicPressure(face: Face): Value {
    const { contributions, density, velocity } = this.flow;
    return (
      contributions.property('dynamicPressure')?.(face) ??
      f`0.5 * frozen(${density}) * magSqr(${face.far(velocity)})`
    );
  }

  /**
   * Over a narrow range of angles a condition passes from one kind to the other, not at once: a
   * residual with a jump in it need not have a zero.
   */
  private inflowShare(face: Face, byAngle: FaceFormula): Value {
    const inner = face.inner(this.flow.velocity);
    const still = 1e-12 * this.flow.typical.speed;
    const guide = f`mag(${inner}) > ${still} ? ${inner} : ${this.velocityValue(face)}`;
    const cosine = f`(${guide} & ${face.normal}) / max(mag(${guide}), ${still})`;
    return frozen(
      f`${byAngle(face)} ? 0.5 - 0.5 * ${cosine} : clamp(-${cosine} / ${grazing}, 0, 1)`,
    );
  }
}
