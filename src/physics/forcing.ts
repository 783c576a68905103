import type { Domain } from '../fv/domain.ts';
import type { Readout } from '../fv/readout.ts';
import { boundaryReadout, readAll } from '../fv/readout.ts';
import type { Value } from '../symbolic/value.ts';
import type { PatchFlow } from './boundary-forms.ts';
import type { FlowDefinition } from './flow/definition.ts';
import { patchFlowOf } from './flow/units.ts';
import { PatchData } from './patch-data.ts';

/** Keeps boundary conditions and sources on the backend in step with the time and the flow. */
export class Forcing {
  /** Each is called with the time of a new step. */
  readonly withTime: ((time: number) => void)[] = [];
  private readonly patches: Pick<PatchData<unknown>, 'varies' | 'update'>[] = [];
  private nearBoundary?: readonly [Readout<Float64Array>, Readout<Float64Array>];
  private time: number;

  constructor(
    private readonly problem: FlowDefinition,
    private readonly domain: Domain,
  ) {
    this.time = problem.initial.time;
  }

  patchData<Coefficients>(
    conditions: PatchData<Coefficients>['conditions'],
  ): PatchData<Coefficients> {
    const data = new PatchData(this.domain, conditions, this.time, (patch) =>
      patchFlowOf(this.problem, patch),
    );
    this.patches.push(data);
    return data;
  }

  /** Once all conditions are known. */
  watch(velocity: Value, pressure: Value): void {
    if (!this.patches.some((data) => data.varies('withFlow'))) return;
    const inCells = (value: Value): Readout<Float64Array> =>
      boundaryReadout(this.domain, () => value, value.length);
    this.nearBoundary = [inCells(velocity), inCells(pressure)];
  }

  moveTo(time: number): void {
    this.time = time;
    for (const data of this.patches) {
      if (data.varies('withTime') && !data.varies('withFlow'))
        data.update(time, (patch) => patchFlowOf(this.problem, patch));
    }
    for (const update of this.withTime) update(time);
  }

  /** Conditions that depend on a whole patch's flow are evaluated on the host, at one read-back. */
  async followFlow(): Promise<void> {
    if (!this.nearBoundary) return;
    const [velocity, pressure] = await readAll(this.domain, this.nearBoundary);
    const { patches, neighbour } = this.problem.mesh;
    const flow = (patch: number): PatchFlow => {
      const start = patches[patch].start - neighbour.length;
      const end = start + patches[patch].size;
      return {
        velocity: velocity.subarray(3 * start, 3 * end),
        pressure: pressure.subarray(start, end),
      };
    };
    for (const data of this.patches) if (data.varies('withFlow')) data.update(this.time, flow);
  }
}
