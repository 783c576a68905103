import { diagonalShare } from '../../fv/convection.ts';
import type { Face, FaceFormula } from '../../fv/face.ts';
import { f, total } from '../../symbolic/formula.ts';
import type { Value } from '../../symbolic/value.ts';
import { isZero, named } from '../../symbolic/value.ts';
import { lazily } from '../lazily.ts';
import type { FlowConditions } from './conditions.ts';
import type { FlowVariables } from './variables.ts';

/** What resists a change of velocity on either side of a face, for a unit volume. */
export interface FaceResistances {
  /** The drag along the line between the centres. */
  readonly own: Value;
  readonly far: Value;
  /** All else, as one value for both sides. */
  readonly common: Value;
}

/** a_P / V of the steady momentum equation, as Rhie-Chow's term and the interpolations need it. */
export class MomentumDiagonal {
  constructor(
    private readonly flow: FlowVariables,
    private readonly conditions: FlowConditions,
  ) {}

  /**
   * Without drag. It stands for the response to the shortest waves, so it is half of Gershgorin's bound
   * on the operator: the mean of the diagonal and of the sum of the neighbours' magnitudes. The two are
   * equal for upwind and for diffusion, but central convection has neighbours and no diagonal. It uses
   * the interpolated velocity and not the flux, so the residual depends on the state alone.
   */
  readonly transport = lazily((): Value => {
    const { flow, conditions } = this;
    const { domain, typical } = flow;
    const { convection, creeping } = flow.problem.schemes;
    const upwind = diagonalShare(convection);
    const coefficient: FaceFormula = (face) => {
      const share = face.onBoundary ? conditions.tangentialFraction(face) : 1;
      const viscous = f`${share} * ${flow.faceViscosity(face)} * ${face.conductance}`;
      const convective = creeping ? 0 : f`${flow.density} * ${flow.halfFlux(face)}`;
      const diagonal = f`${viscous} + ${upwind} * ${convective}`;
      return upwind === 1 ? diagonal : f`0.5 * (${diagonal} + max(${diagonal}, ${convective}))`;
    };
    return domain.derive(domain.field('momentumDiagonal'), () => {
      const least = (1e-12 * typical.density * typical.speed) / domain.topology.frame.length;
      const sum = domain.overFaces('add', coefficient, ['link', 'boundary']);
      const own = f`max(${sum} / ${domain.volume}, ${least})`;
      const resistance = total(flow.contributions.all('resistance').map((each) => each(own)));
      return named(
        'momentumDiagonal',
        f`${own} + ${resistance}`,
        'momentumDiagonal = a_P / volume, of convection, viscosity and resistance',
      );
    });
  });

  /** Between two cells, or under a boundary face. The two sides' drags act in series. */
  readonly onFace: FaceFormula = (face) => {
    const transport = this.transport();
    if (face.onBoundary) return f`${transport} + ${this.dragAlong(face.normal, this.flow.drag())}`;
    const { own, far, common } = this.sides(face);
    return f`${common} + lerp(${far}, ${own}, ${face.weight})`;
  };

  get inCell(): Value {
    const drag = this.flow.drag();
    return f`${this.transport()} + ${isZero(drag) ? 0 : f`tr(${drag}) / 3`}`;
  }

  /** Undefined where the drag cannot differ across the face. */
  porousSides(face: Face): FaceResistances | undefined {
    return face.kind === 'link' && !isZero(this.flow.drag()) ? this.sides(face) : undefined;
  }

  private sides(face: Face): FaceResistances {
    const drag = this.flow.drag();
    const direction = f`${face.span} / max(mag(${face.span}), 1e-30)`;
    return {
      own: this.dragAlong(direction, drag),
      far: this.dragAlong(direction, face.far(drag)),
      common: f`1 / ${face.mean(f`1 / ${this.transport()}`)}`,
    };
  }

  private dragAlong(direction: Value, drag: Value): Value {
    return isZero(drag) ? f`0` : f`max(${direction} & ${drag} & ${direction}, 0)`;
  }
}
