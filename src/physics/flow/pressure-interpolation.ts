import type { Face, FaceFormula } from '../../fv/face.ts';
import { skewChange } from '../../fv/fluxes.ts';
import { gradientOfJumps } from '../../fv/gradient.ts';
import { f } from '../../symbolic/formula.ts';
import type { Value } from '../../symbolic/value.ts';
import { isZero } from '../../symbolic/value.ts';
import { lazily } from '../lazily.ts';
import type { FlowVariables } from './variables.ts';

/** Pressure on faces and its gradient in cells, both net of the forces that it balances. */
export class PressureInterpolation {
  constructor(private readonly flow: FlowVariables) {}

  /** The jump of pressure that no force balances. */
  readonly netJump: FaceFormula = (face) =>
    f`${face.jump(this.flow.pressure)} - ${this.flow.balancedJump(face)}`;

  /**
   * The jump that the slope on the cell's own side would give. Both sides of a face accelerate alike,
   * so each takes a share that goes by its density. Half would fling a cell of air away from water.
   */
  readonly ownJump: FaceFormula = (face) => {
    const { effectiveDensity, spanDensity } = this.flow;
    if (!effectiveDensity) return this.netJump(face);
    return f`${effectiveDensity} / ${spanDensity(face)} * ${this.netJump(face)}`;
  };

  /** The face's pressure less the cell's. Times the area, it pushes on the cell. */
  readonly change: FaceFormula = (face) =>
    f`${face.weight} * ${this.ownJump(face)} + ${skewChange(face, this.gradient)}`;

  readonly gradient = lazily((): Value => {
    const { domain, pressure, problem } = this.flow;
    const link = domain.faces.get('link') as Face;
    const isPlain = isZero(f`${this.ownJump(link)} - ${link.jump(pressure)}`);
    const jumps = isPlain ? undefined : this.ownJump;
    return gradientOfJumps(domain, pressure.value, problem.schemes.pressureGradient, jumps);
  });
}
