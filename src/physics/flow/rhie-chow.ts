import { diagonalShare } from '../../fv/convection.ts';
import type { Face, FaceFormula } from '../../fv/face.ts';
import { linearChange } from '../../fv/fluxes.ts';
import type { Clock } from '../../fv/time.ts';
import { f, total } from '../../symbolic/formula.ts';
import type { Value } from '../../symbolic/value.ts';
import { frozen, lift } from '../../symbolic/value.ts';
import type { Flow } from './flow.ts';

/** Central convection adds nothing to a_P. With none of it there, fast steady flows converge slowly. */
const leastConvection = 0.25;

/**
 * The volume flux through a face:
 *   flux   = u_f . S + defect
 *   defect = response (drive + density * the known part of ddt(defect))
 *   drive  = conductance * (grad(p)_f . d - jump of p), both net of balanced forces
 *   1 / response = 1 / (1 / rate)_f + density * inertia
 * The defect relaxes in time as the velocity does, so a steady state knows nothing of the time step.
 * A model may wrap any of the formulas.
 */
export class RhieChow {
  /** The flux less that of the cell's own velocity, which sums to zero over a cell. */
  excess: FaceFormula = (face) =>
    f`(${this.velocityChange(face)} & ${face.area}) + ${this.defect(face)}`;

  defect: FaceFormula = (face) => {
    const { clock, problem } = this.flow;
    if (problem.frozen) return lift(0);
    if (!clock.scheme) return f`${this.response(face)} * ${this.drive(face)}`;
    const { old, known } = (this.past ??= clock.pastOnFaces('fluxDefect', (each) =>
      this.defect(each),
    ));
    const stored = total(this.springs.map((spring) => spring.remembered(face)));
    const drive = f`${this.drive(face)} + ${this.flow.spanDensity(face)} * ${known(face)} - ${stored}`;
    return f`${clock.settled} ? ${old(face)} : ${this.response(face)} * ${drive}`;
  };

  drive: FaceFormula = (face) => {
    const { netGradient, netJump, pressure, layers, spanDensity } = this.flow;
    if (!face.onBoundary) {
      const mean = layers
        ? f`${spanDensity(face)} * ${face.mean(f`${netGradient} / ${layers}`)}`
        : face.mean(netGradient);
      return f`${face.conductance} * ((${face.span} & ${mean}) - ${netJump(face)})`;
    }
    const normalJump = f`${netJump(face)} - (${face.inner(pressure)} - ${pressure})`;
    return f`(${face.area} & ${netGradient}) - ${face.conductance} * ${normalJump}`;
  };

  response: FaceFormula = (face) => {
    const { conditions, clock } = this.flow;
    const elastic = total(
      this.springs.map(({ rate }) => (face.onBoundary ? rate : face.mean(rate))),
    );
    const inertia = f`${this.flow.spanDensity(face)} * ${clock.inertia} + ${elastic}`;
    if (!face.onBoundary)
      return frozen(f`1 / (1 / ${face.mean(f`1 / ${this.rate}`)} + ${inertia})`);
    const heldFlux = f`${this.faceShare(face)} * ${conditions.normalFraction(face)}`;
    return frozen(
      f`min(${conditions.pressureFraction(face)}, 1 - ${heldFlux}) / (${this.rate} + ${inertia})`,
    );
  };

  private readonly springs: { rate: Value; remembered: FaceFormula }[] = [];
  private past?: ReturnType<Clock['pastOnFaces']>;
  private storedRate?: Value;

  constructor(private readonly flow: Flow) {}

  /**
   * The rate at which convection, viscosity and resistance renew a cell's momentum, a_P / V. It uses
   * the interpolated velocity and not the flux, so the residual depends on the state alone.
   */
  get rate(): Value {
    const { flow } = this;
    const { domain, typical } = flow;
    const convecting = Math.max(diagonalShare(flow.problem.schemes.convection), leastConvection);
    const renewal: FaceFormula = (face) => {
      const share = face.onBoundary ? flow.conditions.tangentialFraction(face) : 1;
      const viscous = f`${share} * ${flow.faceViscosity(face)} * ${face.conductance}`;
      return flow.problem.schemes.creeping
        ? viscous
        : f`${viscous} + ${convecting} * ${flow.density} * ${this.passage(face)}`;
    };
    return (this.storedRate ??= domain.derive(domain.field('momentumRate'), () => {
      const least = (1e-12 * typical.density * typical.speed) / domain.topology.frame.length;
      const resistance = total(flow.resistances.map((each) => each()));
      const sum = domain.overFaces('add', renewal, ['link', 'boundary']);
      return f`max(${sum} / ${domain.volume}, ${least}) + ${resistance}`;
    }));
  }

  /** All that resists a change of a cell's velocity within one time step. */
  get resistance(): Value {
    const { clock, density, layers = density } = this.flow;
    return total([
      this.rate,
      f`${layers} * ${clock.inertia}`,
      ...this.springs.map(({ rate }) => rate),
    ]);
  }

  /** A viscosity whose stress takes `time` to follow the flow. It resists the defect with the same delay. */
  addMaxwellElement(name: string, viscosity: Value, time: Value): void {
    const { domain, clock } = this.flow;
    const delay = f`1 + ${time} * ${clock.inertia}`;
    const renewal: FaceFormula = (face) => f`${face.mean(viscosity)} * ${face.conductance}`;
    const rate = domain.derive(
      domain.field('elasticRate'),
      () =>
        f`${domain.overFaces('add', renewal, ['link', 'boundary'])} / (${domain.volume} * ${delay})`,
    );
    const onFace = (face: Face, value: Value): Value =>
      face.onBoundary ? value : face.mean(value);
    const past =
      clock.scheme &&
      clock.pastOnFaces(
        name,
        (face) => f`${onFace(face, rate)} * ${this.defect(face)} + ${remembered(face)}`,
      );
    const remembered: FaceFormula = (face) =>
      f`${onFace(face, f`${time} / ${delay}`)} * ${past?.known(face) ?? 0}`;
    this.springs.push({ rate, remembered });
  }

  /** The Courant number of a unit step. */
  courantRate(): Value {
    const { domain } = this.flow;
    return f`${domain.overFaces('add', (face) => this.passage(face), ['link', 'boundary'])} / ${domain.volume}`;
  }

  /** Half the size of the flux. */
  passage(face: Face): Value {
    return f`0.5 * abs((${face.mean(this.flow.velocity)} & ${face.area}) - ${this.flow.frameFlux(face)})`;
  }

  private velocityChange(face: Face): Value {
    const { velocity, carried } = this.flow;
    if (!face.onBoundary) return linearChange(face, carried);
    return f`${face.inner(velocity)} - ${velocity} + ${this.faceShare(face)} * ${face.normalJump(velocity)}`;
  }

  /** A free flux follows the cell's velocity and not the face's, as far as pressure is held. */
  private faceShare(face: Face): Value {
    const { conditions } = this.flow;
    return f`1 - ${conditions.freeFlux(face)} * ${conditions.pressureFraction(face)}`;
  }
}
