import type { DeviceArray, Step } from '../../compute/backend.ts';
import { fromFrame } from '../../fv/frame.ts';
import { boundaryFaceCount } from '../../fv/fv-mesh.ts';
import { restrictKernel } from '../../linear/transfer.ts';
import type { BoundaryRecords } from './boundary-records.ts';
import { patchFlowOf } from './boundary-records.ts';
import type { FlowEquations } from './equations.ts';
import type { FlowProblem, PatchFlow } from './problem.ts';
import { sourceRecords } from './source-records.ts';
import type { Units } from './units.ts';

/** Keeps the boundary conditions and sources on the backends in step with the time and the flow. */
export class Forcing {
  private readonly nearBoundary?: { readonly step: Step; readonly values: DeviceArray };
  private time: number;

  /** The first of `targets` holds the state. */
  constructor(
    private readonly problem: FlowProblem,
    private readonly records: BoundaryRecords,
    private readonly targets: readonly FlowEquations[],
    private readonly units: Units,
  ) {
    this.time = problem.initial.time;
    this.upload();
    if (!records.varies('withFlow')) return;

    const { backend, state, mesh } = targets[0];
    const { faceCells, internalFaceCount } = mesh.topology;
    const count = boundaryFaceCount(mesh.topology);
    const starts = new Int32Array(count + 1).map((_, face) => face);
    const owners = starts
      .subarray(0, count)
      .map((face) => faceCells[2 * (internalFaceCount + face)]);
    const values = backend.zeros(4 * count);
    const lists = { starts: backend.upload(starts), items: backend.upload(owners) };
    const arrays = { ...lists, fine: state, coarse: values };
    const step = backend.bind(restrictKernel, { count, variant: 'vec4f', arrays, params: {} });
    this.nearBoundary = { step, values };
  }

  moveTo(time: number): void {
    const { problem, records, targets, units } = this;
    this.time = time;
    if (records.varies('withTime') && !this.nearBoundary) {
      records.refresh(time, (patch) => patchFlowOf(problem, patch));
      this.upload();
    }
    if (problem.sources.some(({ varies }) => varies === 'withTime')) {
      const sources = sourceRecords(problem.sources, time, targets[0].mesh.topology, units);
      for (const target of targets) target.setSources(sources);
    }
  }

  /** Conditions that depend on a whole patch's flow are evaluated on the host, at one read-back. */
  async followFlow(): Promise<void> {
    if (!this.nearBoundary) return;
    const { backend } = this.targets[0];
    backend.run([this.nearBoundary.step]);
    const [values] = await backend.read(this.nearBoundary.values);
    this.records.refresh(this.time, (patch) => this.patchFlow(values, patch));
    this.upload();
  }

  private patchFlow(values: Float64Array, patch: number): PatchFlow {
    const { units } = this;
    const { frame, patchStarts } = this.targets[0].mesh.topology;
    const { size } = this.problem.mesh.patches[patch];
    const flow = { velocity: new Float64Array(3 * size), pressure: new Float64Array(size) };
    for (let i = 0, at = 4 * patchStarts[patch]; i < size; i++, at += 4) {
      fromFrame(frame, values, at, units.speed, flow.velocity, 3 * i);
      flow.pressure[i] = units.pressureLevel + units.pressure * values[at + 3];
    }
    return flow;
  }

  private upload(): void {
    const words = this.records.balanced();
    for (const target of this.targets) target.setConditions(words);
  }
}
