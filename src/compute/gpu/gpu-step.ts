import type { DeviceArray, Step } from '../backend.ts';
import type { Params, ParamTypes } from '../kernel.ts';
import { groupsPerDimension, paramLayout } from './shader-source.ts';

export interface DispatchPlan {
  readonly pipeline: GPUComputePipeline;
  readonly bindGroup: GPUBindGroup;
  readonly uniforms: GPUBuffer;
  readonly written: readonly DeviceArray[];
  readonly count: number;
  readonly groups: number;
}

export class GpuStep<P extends ParamTypes> implements Step<P> {
  private readonly offsets: Map<string, number>;
  private readonly integers: Uint32Array<ArrayBuffer>;
  private readonly reals: Float32Array;

  constructor(
    private readonly queue: GPUQueue,
    private readonly types: P,
    readonly plan: DispatchPlan,
  ) {
    const { offsets, words } = paramLayout(types);
    this.offsets = offsets;
    this.integers = new Uint32Array(words);
    this.reals = new Float32Array(this.integers.buffer);
    this.integers[0] = plan.count;
  }

  set(params: Partial<Params<P>>): void {
    for (const [name, offset] of this.offsets) {
      const value: number | readonly number[] | undefined = params[name];
      if (value === undefined) continue;
      const words = this.types[name] === 'u32' ? this.integers : this.reals;
      words.set(typeof value === 'number' ? [value] : value, offset);
    }
    this.queue.writeBuffer(this.plan.uniforms, 0, this.integers);
  }

  encode(pass: GPUComputePassEncoder, skipGroup: GPUBindGroup): void {
    const { pipeline, bindGroup, groups } = this.plan;
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, bindGroup);
    pass.setBindGroup(1, skipGroup);
    pass.dispatchWorkgroups(
      Math.min(groups, groupsPerDimension),
      Math.ceil(groups / groupsPerDimension),
    );
  }
}
