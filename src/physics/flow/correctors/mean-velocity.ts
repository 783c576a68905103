import type { DeviceArray, Step } from '../../../compute/backend.ts';
import type { CombineStep } from '../../../compute/combine.ts';
import { combine } from '../../../compute/combine.ts';
import { Reducer } from '../../../compute/reductions.ts';
import { toFrame } from '../../../fv/frame.ts';
import type { HostMesh } from '../../../fv/fv-mesh.ts';
import type { Accuracy, FollowUp, LinearResult } from '../../../linear/krylov.ts';
import type { FlowEquations } from '../equations.ts';
import type { MeanVelocityForcing } from '../problem.ts';
import type { Units } from '../units.ts';
import type { Corrector } from './corrector.ts';

/**
 * Makes the driving acceleration one more unknown, with the mean velocity for its equation. A second
 * solve gives the flow's response to a unit acceleration, and enough of it is added to meet the mean.
 */
export class MeanVelocityCorrector implements Corrector {
  readonly correction: DeviceArray;
  /** In the solver's units, and its correction by the last solve. */
  acceleration = 0;
  change = 0;

  /** The wanted mean speed times the volume that it is taken over. */
  private readonly target: number;
  private readonly addForce: CombineStep;
  private readonly keepAndDrive: Step[];
  private readonly addResponse: CombineStep;
  private readonly integrals: FollowUp;

  constructor(
    private readonly equations: FlowEquations,
    private readonly inner: Corrector,
    { cells, velocity }: MeanVelocityForcing,
    { topology, volumes }: HostMesh,
    units: Units,
  ) {
    const { backend, residual, state } = equations;
    const speed = Math.hypot(...velocity);
    const selected = cells?.map((cell) => topology.solverCells[cell]) ?? topology.solverCells;
    const unitForce = new Float64Array(residual.length);
    for (const cell of selected) {
      toFrame(topology.frame, velocity, 0, volumes[cell] / speed, unitForce, 4 * cell);
    }
    this.target = (selected.reduce((sum, cell) => sum + volumes[cell], 0) * speed) / units.speed;

    const drive = backend.upload(unitForce);
    this.correction = backend.zeros(residual.length);
    this.addForce = combine(backend, residual, { keep: 1, x: drive });
    this.keepAndDrive = [
      combine(backend, this.correction, { x: inner.correction }),
      combine(backend, residual, { x: drive }),
    ];
    this.addResponse = combine(backend, this.correction, { keep: 1, x: inner.correction });
    const measured = [state, this.correction, inner.correction];
    const reducers = measured.map(() => new Reducer(backend, topology.cellCount));
    this.integrals = {
      steps: reducers.flatMap((reducer, i) => reducer.products(drive, measured[i])),
      arrays: reducers.map(({ totals }) => totals),
    };
  }

  assemble(): void | Promise<void> {
    return this.inner.assemble();
  }

  async solve(accuracy: Accuracy, followUp?: FollowUp): Promise<LinearResult> {
    const { backend } = this.equations;
    this.addForce.set({ a: this.acceleration });
    backend.run([this.addForce]);
    const first = await this.inner.solve(accuracy);
    backend.run(this.keepAndDrive);
    const second = await this.inner.solve(accuracy, this.integrals);

    const [present, planned, response] = second.followUp.map(
      (totals) => totals[4] + totals[5] + totals[6],
    );
    this.change = (this.target - present - planned) / response;
    this.addResponse.set({ a: this.change });
    backend.run([this.addResponse, ...(followUp?.steps ?? [])]);
    return {
      iterations: first.iterations + second.iterations,
      reduction: Math.max(first.reduction, second.reduction),
      followUp: await backend.read(...(followUp?.arrays ?? [])),
    };
  }
}
