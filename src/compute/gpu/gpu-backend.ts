import type {
  AdapterDescription,
  Backend,
  Counters,
  DeviceArray,
  Launch,
  Step,
  Tuning,
} from '../backend.ts';
import { DeviceError } from '../errors.ts';
import type { Bindings, Kernel, ParamTypes } from '../kernel.ts';
import type { GpuContext } from './gpu-context.ts';
import { GpuStep } from './gpu-step.ts';
import { paramLayout } from './shader-source.ts';

interface GpuArray extends DeviceArray {
  /** Consecutive pieces, each within the binding limit. */
  readonly parts: readonly GPUBuffer[];
}

/** Windows resets a device whose submission lasts 2 s. This is far below that on any real GPU. */
const threadsPerSubmission = 16_000_000;

/** Uploads go in pieces of this many words, which bounds the f32 copy and the staging memory. */
const uploadWords = 1 << 20;
const rounded = new Float32Array(uploadWords);

/** The most bindings that a kernel has before any array is spread over several. */
const kernelBindings = 8;

export class GpuBackend implements Backend {
  readonly kind = 'gpu';
  readonly adapter: AdapterDescription;
  readonly tuning: Tuning;
  readonly counters: Counters;

  private readonly device: GPUDevice;
  private readonly buffers = new Set<GPUBuffer>();
  private readonly children = new Set<GpuBackend>();
  private readonly skipGroups = new Map<DeviceArray, GPUBindGroup>();
  private readonly neverSkip: DeviceArray;

  constructor(
    readonly context: GpuContext,
    private readonly onDispose: () => void,
  ) {
    ({ device: this.device, adapter: this.adapter } = context);
    ({ tuning: this.tuning, counters: this.counters } = context);
    this.neverSkip = this.zeros(4);
  }

  zeros(length: number): GpuArray {
    const { STORAGE, UNIFORM, COPY_SRC, COPY_DST } = GPUBufferUsage;
    const { partWords } = this.context;
    const parts = Array.from({ length: Math.max(1, Math.ceil(length / partWords)) }, (_, part) => {
      // A binding must hold at least one element, even when the array has none.
      const words = Math.max(16, Math.min(partWords, length - part * partWords));
      return this.createBuffer(4 * words, STORAGE | UNIFORM | COPY_SRC | COPY_DST);
    });
    return { length, parts };
  }

  upload(data: Float64Array | Int32Array): DeviceArray {
    const array = this.zeros(data.length);
    this.write(array, data);
    return array;
  }

  write(array: DeviceArray, data: Float64Array | Int32Array, offset = 0): void {
    const { partWords } = this.context;
    this.context.checked(() => {
      for (let done = 0; done < data.length;) {
        const within = (offset + done) % partWords;
        const buffer = (array as GpuArray).parts[Math.floor((offset + done) / partWords)];
        const piece = data.subarray(done, done + Math.min(uploadWords, partWords - within));
        const words = piece instanceof Int32Array ? piece : rounded.subarray(0, piece.length);
        if (words !== piece) words.set(piece);
        this.device.queue.writeBuffer(buffer, 4 * within, words as GPUAllowSharedBufferSource);
        if (words.length === uploadWords) this.device.queue.submit([]);
        done += piece.length;
      }
    });
  }

  bind<B extends Bindings, P extends ParamTypes, Variant>(
    kernel: Kernel<B, P, Variant>,
    { count, variant, arrays, params }: Launch<B, P, Variant>,
  ): Step<P> {
    const bound = Object.entries(kernel.bindings(variant)).flatMap(([name, binding]) => {
      const array = arrays[name] as GpuArray | undefined;
      if (!binding) return [];
      if (!array) throw new Error(`The kernel ${kernel.name} needs the array ${name}.`);
      return [{ ...binding, name, array, parts: array.parts.length }];
    });
    const { workgroupSize } = this.tuning;
    const { UNIFORM, COPY_DST } = GPUBufferUsage;
    const uniforms = this.createBuffer(4 * paramLayout(kernel.params).words, UNIFORM | COPY_DST);

    return this.context.checked(() => {
      const { pipeline, layout } = this.context.pipeline(kernel.name, {
        body: kernel.shader(variant),
        cooperative: kernel.cooperative ?? false,
        arrays: bound,
        params: kernel.params,
        workgroupSize,
        partWords: this.context.partWords,
      });
      const buffers = [uniforms, ...bound.flatMap(({ array }) => array.parts)];
      const step = new GpuStep(this.device.queue, kernel.params, {
        pipeline,
        bindGroup: this.bindGroup(layout, buffers),
        uniforms,
        written: bound.filter(({ access }) => access !== 'read').map(({ array }) => array),
        count,
        groups: kernel.cooperative ? count : Math.ceil(count / workgroupSize),
      });
      step.set(params);
      return step;
    });
  }

  run(steps: readonly Step[], unless: DeviceArray = this.neverSkip): void {
    const queued = (steps as readonly GpuStep<ParamTypes>[]).filter(({ plan }) => plan.count > 0);
    this.counters.dispatches += queued.length;
    this.context.checked(() => {
      for (let next = 0; next < queued.length;) {
        const encoder = this.device.createCommandEncoder();
        const pass = encoder.beginComputePass();
        for (let threads = 0; next < queued.length && threads < threadsPerSubmission; next++) {
          const step = queued[next];
          const flag = step.plan.written.includes(unless) ? this.neverSkip : unless;
          step.encode(pass, this.skipGroup(flag));
          threads += step.plan.groups * this.tuning.workgroupSize;
        }
        pass.end();
        this.device.queue.submit([encoder.finish()]);
      }
    });
  }

  async read(...arrays: DeviceArray[]): Promise<Float64Array[]> {
    this.counters.readbacks++;
    const { quickReader, partWords } = this.context;
    const sources = (arrays as GpuArray[]).flatMap(({ parts }) => parts);
    const joined = (pieces: Float32Array[]): Float64Array[] =>
      (arrays as GpuArray[]).map(({ length, parts }) => {
        const values = new Float64Array(length);
        pieces.splice(0, parts.length).forEach((words, part) => {
          values.set(words.subarray(0, length - part * partWords), part * partWords);
        });
        return values;
      });
    if (quickReader.suits(sources)) return joined(await quickReader.read(sources));

    const { MAP_READ, COPY_DST } = GPUBufferUsage;
    const copies = sources.map(({ size }) => this.createBuffer(size, MAP_READ | COPY_DST));
    try {
      const mapped = this.context.checked(() => {
        const encoder = this.device.createCommandEncoder();
        sources.forEach((source, i) =>
          encoder.copyBufferToBuffer(source, 0, copies[i], 0, source.size),
        );
        this.device.queue.submit([encoder.finish()]);
        return Promise.all(copies.map((copy) => copy.mapAsync(GPUMapMode.READ)));
      });
      await this.context.settle(mapped);
      return joined(copies.map((copy) => new Float32Array(copy.getMappedRange())));
    } finally {
      for (const copy of copies) this.destroyBuffer(copy);
    }
  }

  checkCapacity(totalBytes: number, largestBytes: number): void {
    // WebGPU does not tell how much memory there is. What it does tell is how much can be bound.
    const parts = Math.ceil(largestBytes / (4 * this.context.partWords));
    const spare = this.device.limits.maxStorageBuffersPerShaderStage - kernelBindings;
    if (2 * (parts - 1) <= spare) return;
    const megabytes = (bytes: number): string => `${Math.ceil(bytes / 1e6)} MB`;
    throw new DeviceError(
      'memory',
      `The mesh needs ${megabytes(totalBytes)} of device memory, ${megabytes(largestBytes)} of it ` +
        `in one array, which is more than this adapter can bind. ` +
        'Use a coarser mesh, or --backend cpu.',
    );
  }

  scope(): Backend {
    const child: GpuBackend = new GpuBackend(this.context, () => this.children.delete(child));
    this.children.add(child);
    return child;
  }

  dispose(): void {
    for (const child of this.children) child.dispose();
    for (const buffer of this.buffers) this.destroyBuffer(buffer);
    this.onDispose();
  }

  private skipGroup(flag: DeviceArray): GPUBindGroup {
    let group = this.skipGroups.get(flag);
    if (!group) {
      group = this.bindGroup(this.context.skipLayout, (flag as GpuArray).parts);
      this.skipGroups.set(flag, group);
    }
    return group;
  }

  private bindGroup(layout: GPUBindGroupLayout, buffers: readonly GPUBuffer[]): GPUBindGroup {
    const entries = buffers.map((buffer, binding) => ({ binding, resource: { buffer } }));
    return this.device.createBindGroup({ layout, entries });
  }

  private createBuffer(size: number, usage: GPUBufferUsageFlags): GPUBuffer {
    const buffer = this.context.checked(() => this.device.createBuffer({ size, usage }));
    this.buffers.add(buffer);
    this.counters.liveBytes += size;
    this.counters.peakBytes = Math.max(this.counters.peakBytes, this.counters.liveBytes);
    return buffer;
  }

  private destroyBuffer(buffer: GPUBuffer): void {
    if (!this.buffers.delete(buffer)) return;
    this.counters.liveBytes -= buffer.size;
    buffer.destroy();
  }
}
