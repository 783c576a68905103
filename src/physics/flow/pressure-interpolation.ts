import type { Face, FaceFormula } from '../../fv/face.ts';
import { linearChange, skewChange } from '../../fv/fluxes.ts';
import { gradientOfJumps } from '../../fv/gradient.ts';
import { f } from '../../symbolic/formula.ts';
import type { Value } from '../../symbolic/value.ts';
import { frozen, isZero, lift } from '../../symbolic/value.ts';
import { lazily } from '../lazily.ts';
import type { MomentumDiagonal } from './momentum-diagonal.ts';
import type { FlowVariables } from './variables.ts';

/** Pressure on faces and its gradient in cells, both net of the forces that it balances. */
export class PressureInterpolation {
  constructor(
    private readonly flow: FlowVariables,
    private readonly diagonal: MomentumDiagonal,
  ) {}

  /** The jump of pressure that no force balances. */
  readonly netJump: FaceFormula = (face) =>
    f`${face.jump(this.flow.pressure)} - ${this.flow.balancedJump(face)}`;

  /**
   * The jump that the slope on the cell's own side would give, which differs from the other side's
   * where density or drag does. Each side first takes what its own drag needs. Then both must answer
   * the rest with one velocity, so they share it by what resists them. Half would fling a cell of air
   * away from water, or a free cell away from a porous one.
   */
  readonly ownJump: FaceFormula = (face) => {
    const { effectiveDensity, spanDensity, velocity } = this.flow;
    const heavier = effectiveDensity ? f`${effectiveDensity} / ${spanDensity(face)}` : lift(1);
    const sides = this.diagonal.porousSides(face);
    if (!sides) return f`${heavier} * ${this.netJump(face)}`;

    const drag = this.flow.drag();
    const farHeavier = effectiveDensity
      ? f`${face.far(effectiveDensity)} / ${spanDensity(face)}`
      : 1;
    const own = f`${sides.own} + ${sides.common} * ${heavier}`;
    const far = f`${sides.far} + ${sides.common} * ${farHeavier}`;
    const mean = f`lerp(${far}, ${own}, ${face.weight})`;
    const onFace = f`${velocity} + ${this.velocityWeight(face)} * ${face.jump(velocity)}`;
    const across = f`(${face.span} & ${face.normal}) * ${face.normal}`;
    const kink = f`(1 - ${face.weight}) * (${across} & (${far} * ${drag} - ${own} * ${face.far(drag)})) / ${mean}`;
    // Only the slope across the face differs. That along it is the one that the drag answers.
    const resisted = f`${drag} & ${velocity}`;
    const along = frozen(
      f`${across} - ${face.span} & lerp(${resisted}, ${face.far(resisted)}, ${this.tangentialWeight(face)})`,
    );
    return f`${along} + ${frozen(f`${own} / ${mean}`)} * (${this.netJump(face)} - ${along}) - (${frozen(kink)} & ${onFace})`;
  };

  /** The far side's share in a face's velocity. The side with more drag decides what passes. */
  readonly velocityWeight: FaceFormula = (face) => {
    const sides = this.diagonal.porousSides(face);
    if (!sides) return face.weight;
    const [own, far] = [sides.own, sides.far].map((drag) => f`${drag} + ${sides.common}`);
    return frozen(f`${face.weight} * ${far} / lerp(${own}, ${far}, ${face.weight})`);
  };

  /** The face's pressure less the cell's. Times the area, it pushes on the cell. */
  readonly change: FaceFormula = (face) =>
    f`${face.weight} * ${this.ownJump(face)} + ${skewChange(face, this.gradient, this.tangentialWeight(face))}`;

  /** The velocity on a face between cells, less the cell's. */
  readonly velocityChange: FaceFormula = (face) => {
    const { velocity, carried } = this.flow;
    const linear = linearChange(face, carried);
    const sides = this.diagonal.porousSides(face);
    if (!sides) return linear;
    // Velocity is not smooth where drag jumps, and the cells beside the jump have that in their gradients.
    const smooth = f`${sides.common} / (${sides.common} + max(${sides.own}, ${sides.far}))`;
    const skew = f`frozen(${smooth}) * (${linear} - ${face.weight} * ${face.jump(velocity)})`;
    return f`${this.velocityWeight(face)} * ${face.jump(velocity)} + ${skew}`;
  };

  readonly gradient = lazily((): Value => {
    const { domain, pressure, problem } = this.flow;
    const link = domain.faces.get('link') as Face;
    const isPlain = isZero(f`${this.ownJump(link)} - ${link.jump(pressure)}`);
    const jumps = isPlain ? undefined : this.ownJump;
    return gradientOfJumps(domain, pressure.value, problem.schemes.pressureGradient, jumps);
  });

  /** The far side's share in the slope along a face. Both have the same, and that with less drag knows it better. */
  private tangentialWeight(face: Face): Value {
    const sides = this.diagonal.porousSides(face);
    if (!sides) return face.weight;
    const [own, far] = [sides.own, sides.far].map((drag) => f`${drag} + ${sides.common}`);
    return frozen(f`${face.weight} * ${own} / lerp(${far}, ${own}, ${face.weight})`);
  }
}
