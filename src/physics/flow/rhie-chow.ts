import type { Runner } from '../../fv/domain.ts';
import type { Face, FaceFormula } from '../../fv/face.ts';
import { f, total } from '../../symbolic/formula.ts';
import type { Operand, Value } from '../../symbolic/value.ts';
import { lift, named } from '../../symbolic/value.ts';
import { lazily } from '../lazily.ts';
import type { FlowConditions } from './conditions.ts';
import type { MomentumDiagonal } from './momentum-diagonal.ts';
import type { PressureInterpolation } from './pressure-interpolation.ts';
import type { MaxwellElement } from './terms.ts';
import type { FlowVariables } from './variables.ts';

const onFace = (face: Face, value: Value): Value => (face.onBoundary ? value : face.mean(value));

/**
 * The volume flux through a face:
 *   flux     = u_f . S + defect
 *   defect   = mobility (drive + density * the known part of ddt(defect))
 *   drive    = conductance * (grad(p)_f . d - jump of p), both net of balanced forces
 *   mobility = 1 / (1 / (V / a_P)_f + density * the time scheme's coefficient)
 * The defect relaxes in time as the velocity does, so a steady state knows nothing of the time step.
 */
export class RhieChow {
  constructor(
    private readonly flow: FlowVariables,
    private readonly conditions: FlowConditions,
    private readonly pressure: PressureInterpolation,
    private readonly steadyDiagonal: MomentumDiagonal,
    /** Of pseudo-time. It fades with the corrections, so a steady state knows nothing of it either. */
    private readonly sharedRate: Operand,
  ) {}

  /** The flux less that of the cell's own velocity, which sums to zero over a cell. */
  readonly excess: FaceFormula = (face) => {
    const { closed, velocity } = this.flow;
    const open = f`(${this.velocityChange(face)} & ${face.area}) + ${this.defect(face)}`;
    return named(
      'excessFlux',
      f`${closed(face)} ? -(${velocity} & ${face.area}) : ${open}`,
      'excessFlux = (U_f - U) . area + rhieChowFlux',
    );
  };

  readonly defect: FaceFormula = (face) => {
    const { temporal, problem, spanDensity } = this.flow;
    if (problem.frozen) return lift(0);
    if (!temporal.scheme) {
      const steady = f`${this.mobility(face)} * ${this.drive(face)}`;
      return named('rhieChowFlux', steady, 'rhieChowFlux = mobility * drive');
    }
    const { old, known } = this.past();
    const elastic = total(this.elastic().map(({ remembered }) => remembered(face)));
    const drive = f`${this.drive(face)} + ${spanDensity(face)} * ${known(face)} - ${elastic}`;
    return named(
      'rhieChowFlux',
      f`${temporal.betweenSteps} ? ${old(face)} : ${this.mobility(face)} * ${drive}`,
      'rhieChowFlux = mobility * (drive + density * the known part of its own time derivative)',
    );
  };

  readonly mobility: FaceFormula = (face) => {
    const { conditions } = this;
    const { temporal, spanDensity, closed } = this.flow;
    const elastic = total(this.elastic().map(({ diagonal }) => onFace(face, diagonal)));
    const transient = f`${spanDensity(face)} * (${temporal.newCoefficient} + ${this.sharedRate}) + ${elastic}`;
    const resistance = f`${this.steadyDiagonal.onFace(face)} + ${transient}`;
    const heldFlux = (): Value => f`${this.faceShare(face)} * ${conditions.normalFraction(face)}`;
    const open = face.onBoundary
      ? f`min(${conditions.pressureFraction(face)}, 1 - ${heldFlux()}) / ${resistance}`
      : f`1 / ${resistance}`;
    return named(
      'mobility',
      f`(1 - ${closed(face)}) * frozen(${open})`,
      'mobility = (volume / a_P)_f',
    );
  };

  /** a_P / V within a time step. */
  get diagonal(): Value {
    const { temporal, density, effectiveDensity = density } = this.flow;
    return total([
      this.steadyDiagonal.inCell,
      f`${effectiveDensity} * ${temporal.newCoefficient}`,
      ...this.elastic().map(({ diagonal }) => diagonal),
    ]);
  }

  /** A pass that changes the flux between time steps. */
  addToDefect(change: FaceFormula): Runner {
    const { old, replace } = this.past();
    return replace((face) => f`${old(face)} + ${change(face)}`);
  }

  private readonly past = lazily(() => this.flow.temporal.pastOnFaces('fluxDefect', this.defect));

  private readonly elastic = lazily(() =>
    this.flow.contributions.all('maxwellElement').map((element) => this.delayed(element())),
  );

  private drive(face: Face): Value {
    const { pressure, effectiveDensity, spanDensity } = this.flow;
    const [gradient, jump] = [this.pressure.gradient(), this.pressure.netJump(face)];
    if (!face.onBoundary) {
      const plain = effectiveDensity
        ? f`${spanDensity(face)} * ${face.mean(f`${gradient} / ${effectiveDensity}`)}`
        : face.mean(gradient);
      // Where drag jumps, so does the gradient, and each side's holds over that side's length.
      const sides = this.steadyDiagonal.porousSides(face);
      const mean = sides
        ? f`${sides.own} + ${sides.far} > 0 ? lerp(${face.far(gradient)}, ${gradient}, ${face.weight}) : ${plain}`
        : plain;
      return named(
        'drive',
        f`${face.conductance} * ((${face.span} & ${mean}) - ${jump})`,
        'drive = conductance * (span . grad(p)_f - jump of p)',
      );
    }
    const normalJump = f`${jump} - (${face.inner(pressure)} - ${pressure})`;
    return named(
      'drive',
      f`(${face.area} & ${gradient}) - ${face.conductance} * ${normalJump}`,
      'drive = area . grad(p) - conductance * jump of p, on the boundary',
    );
  }

  /** A Maxwell element resists the defect with the delay of its stress. */
  private delayed({ name, viscosity, time }: MaxwellElement): {
    diagonal: Value;
    remembered: FaceFormula;
  } {
    const { domain, temporal } = this.flow;
    const delay = f`1 + ${time} * ${temporal.newCoefficient}`;
    const coefficient: FaceFormula = (face) => f`${face.mean(viscosity)} * ${face.conductance}`;
    const diagonal = domain.derive(
      domain.field('elasticDiagonal'),
      () =>
        f`${domain.overFaces('add', coefficient, ['link', 'boundary'])} / (${domain.volume} * ${delay})`,
    );
    const past =
      temporal.scheme &&
      temporal.pastOnFaces(
        name,
        (face) => f`${onFace(face, diagonal)} * ${this.defect(face)} + ${remembered(face)}`,
      );
    const remembered: FaceFormula = (face) =>
      f`${onFace(face, f`${time} / ${delay}`)} * ${past?.known(face) ?? 0}`;
    return { diagonal, remembered };
  }

  private velocityChange(face: Face): Value {
    const { velocity } = this.flow;
    if (!face.onBoundary) return this.pressure.velocityChange(face);
    return f`${face.inner(velocity)} - ${velocity} + ${this.faceShare(face)} * ${face.normalJump(velocity)}`;
  }

  /** A free flux follows the cell's velocity and not the face's, as far as pressure is held. */
  private faceShare(face: Face): Value {
    const { conditions } = this;
    return f`1 - ${conditions.freeFlux(face)} * ${conditions.pressureFraction(face)}`;
  }
}
