import type { Step } from '../../compute/backend.ts';
import { combine } from '../../compute/combine.ts';
import type { BlockSystem } from '../../fv/block-system.ts';
import { f } from '../../symbolic/formula.ts';
import { thread, zero } from '../../symbolic/node.ts';
import type { Flow } from '../../physics/flow/flow.ts';
import type { DrivingForce } from '../../physics/flow/driving-force.ts';
import type { Corrector } from './corrector.ts';

/**
 * Makes the driving acceleration one more unknown, with the mean velocity for its equation. A second
 * solve gives the flow's response to a unit acceleration, and enough of it is added to meet the mean.
 */
export class MeanVelocity {
  /** The correction of the acceleration by the last solve. */
  change = 0;

  constructor(
    private readonly flow: Flow,
    readonly force: DrivingForce,
  ) {}

  wrap(system: BlockSystem, inner: Corrector): Corrector {
    const { domain, velocity, density } = this.flow;
    const { backend } = domain;
    const { matrix } = system;
    const correction = matrix.createVector();
    const weight = f`${domain.volume} * ${this.force.direction}`;
    const force = velocity.pick(f`${density} * ${weight}`);
    const driven = Array.from({ length: matrix.format.size }, (_, i) => force[i] ?? zero);
    const drive = domain.pass('unitForce', matrix.vector(system.residual).store(thread, driven));
    const keep = combine(backend, correction, { x: inner.correction });
    const addResponse = combine(backend, correction, { keep: 1, x: inner.correction });
    const [planned, response] = [correction, inner.correction].map(
      (vector) => f`${weight} & ${system.partOf(velocity, matrix.rowsOf(vector)(thread))}`,
    );
    const shortfall = f`${this.force.speed} * mag(${weight}) - (${weight} & ${velocity}) - ${planned}`;
    const integrals = domain.totals('meanVelocity', { sums: [shortfall, response] });

    return {
      correction,
      prepare: () => inner.prepare(),
      solve: async (accuracy, followUp) => {
        const first = await inner.solve(accuracy);
        backend.run([keep]);
        drive.run();
        const second = await inner.solve(accuracy, {
          steps: integrals.steps(),
          arrays: [integrals.array],
        });
        const [[missing, gained]] = second.followUp;
        this.change = missing / gained;
        addResponse.set({ a: this.change });
        backend.run([addResponse as Step, ...(followUp?.steps ?? [])]);
        return {
          iterations: first.iterations + second.iterations,
          reduction: Math.max(first.reduction, second.reduction),
          followUp: await backend.read(...(followUp?.arrays ?? [])),
        };
      },
    };
  }
}
