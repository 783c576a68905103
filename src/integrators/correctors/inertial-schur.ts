import type { BlockSystem, Equation } from '../../fv/block-system.ts';
import type { Face } from '../../fv/face.ts';
import { f } from '../../symbolic/formula.ts';
import { thread } from '../../symbolic/node.ts';
import type { Value } from '../../symbolic/value.ts';
import { frozen, linearised } from '../../symbolic/value.ts';
import type { Corrector } from './corrector.ts';
import type { Flow } from '../../physics/flow/flow.ts';

/**
 * Makes the coupled matrix exact for short time steps. Rhie-Chow's cell gradients reach past the
 * neighbours and so are lagged; pressure would then act on a flux twice, directly and through the
 * cells' velocities, and each iteration would mend only half of an error.
 *
 * As far as inertia governs a face, the momentum equation gives that gradient's change as the
 * residual less the velocity's change. So that share of velocity leaves the continuity row, and the
 * residual of momentum enters its right-hand side. The converged answer is the same.
 */
export class InertialSchur {
  constructor(
    private readonly flow: Flow,
    private readonly continuity: Equation,
  ) {}

  equations(equations: readonly Equation[]): Equation[] {
    const { continuity } = this;
    const { velocity } = this.flow;
    const flux = (face: Face): Value => {
      const inertial = this.inertialFlux(face, velocity.value);
      return f`${continuity.flux(face)} - ${linearised(0, inertial)}`;
    };
    return equations.map((each) => (each === continuity ? { ...each, flux } : each));
  }

  wrap(system: BlockSystem, inner: Corrector): Corrector {
    const { domain, velocity, pressure, rhieChow } = this.flow;
    const vector = system.matrix.vector(system.residual);
    const row = vector.at(thread);
    const diagonal = f`${domain.volume} * ${rhieChow.diagonal}`;
    const predicted = domain.field('predicted', 3);
    const predict = domain.pass(
      'predictVelocity',
      predicted.assign(f`${system.partOf(velocity, row)} / ${diagonal}`),
    );
    const [column] = system.columnsOf(pressure);
    const outflow = domain.overFaces('add', (face) => this.inertialFlux(face, predicted.value));
    const amend = domain.pass(
      'predictedFlux',
      vector.store(thread, row.with(column, f`${[row[column]]} - ${outflow}`[0])),
    );
    return {
      ...inner,
      prepare() {
        predict.run();
        amend.run();
        return inner.prepare();
      },
    };
  }

  /** Inertia's share of what a velocity brings to the continuity row. */
  private inertialFlux(face: Face, velocity: Value): Value {
    const { temporal, rhieChow, spanDensity, compressible, typical } = this.flow;
    const share = f`${rhieChow.mobility(face)} * ${spanDensity(face)} * ${temporal.newCoefficient}`;
    const weight = compressible ? f`${spanDensity(face)} / ${typical.density}` : 1;
    const onFace = face.onBoundary
      ? velocity
      : f`${velocity} + ${this.flow.facePressure.velocityWeight(face)} * ${face.jump(velocity)}`;
    return f`${frozen(f`${share} * ${weight}`)} * (${onFace} & ${face.area})`;
  }
}
