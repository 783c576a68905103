import type { FaceFormula } from '../../fv/face.ts';
import { f } from '../../symbolic/formula.ts';
import { Parameter } from '../../symbolic/node.ts';
import type { Pass } from '../../symbolic/pass.ts';
import type { Value } from '../../symbolic/value.ts';
import { lift, linearised } from '../../symbolic/value.ts';
import { lazily } from '../lazily.ts';
import type { FlowVariables } from './variables.ts';

/** The time derivative that a steady run has in its Jacobian alone. It damps, and leaves the answer be. */
export class PseudoTime {
  /** The inverse of each cell's step. Zero in a transient problem. */
  readonly rate: Value = lift(0);
  /** The part of it that all cells share. */
  readonly shared = new Parameter(0, false, 'inversePseudoStep');
  private readonly local = new Parameter(0, false, 'inverseLocalCourant');
  private readonly measure?: () => Pass;

  constructor(private readonly flow: FlowVariables) {
    const { domain, temporal, problem } = flow;
    if (temporal.scheme || problem.frozen) return;
    const cellRate = domain.field('cellRate');
    this.rate = f`${this.shared} + (${this.local} ? ${this.local} * ${cellRate} : 0)`;
    this.measure = lazily(() => domain.pass('cellRate', cellRate.assign(this.cellRate())));
  }

  /** Takes the local steps from the present state. `courant` may be infinite. */
  set(courant: number, sharedRate: number): void {
    this.local.set(1 / courant);
    this.shared.set(sharedRate);
    if (courant < Infinity) this.measure?.().run();
  }

  ddt(value: Value): Value {
    return linearised(0, f`${this.rate} * ${value}`);
  }

  /**
   * The rate at which convection and diffusion renew a cell. Diffusion keeps a boundary layer from
   * separating before its turbulence has grown. It counts up to the typical speed, or it would freeze a plug.
   */
  private cellRate(): Value {
    const { domain, halfFlux, faceViscosity, density, typical } = this.flow;
    const renewal: FaceFormula = (face) =>
      f`${halfFlux(face)} + min(${faceViscosity(face)} / ${density} * ${face.conductance}, ${typical.speed} * ${face.size})`;
    return f`${domain.overFaces('add', renewal, ['link', 'boundary'])} / ${domain.volume}`;
  }
}
