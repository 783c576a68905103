import type { AdapterDescription, Counters, Tuning } from '../backend.ts';
import { DeviceError } from '../errors.ts';
import { QuickReader } from './quick-reader.ts';
import type { ShaderPlan } from './shader-source.ts';
import { shaderSource } from './shader-source.ts';

export interface GpuOptions {
  /** Spreads arrays over bindings of at most this size, even if the device allows more. */
  readonly bindingBytes?: number;
  readonly tuning?: Partial<Tuning>;
}

export interface Pipeline {
  readonly pipeline: GPUComputePipeline;
  readonly layout: GPUBindGroupLayout;
}

/** A software adapter pays for each workgroup; a real one needs many of them to fill its cores. */
const softwareTuning = { workgroupSize: 256, reductionRun: 64 };
export const hardwareTuning = { workgroupSize: 128, reductionRun: 16 };

/** Every element type divides this many words, so that no element lies across two buffers. */
const elementMultiple = 48;

/** What all scopes on one device share: pipelines, counters, and the first error seen. */
export class GpuContext {
  readonly counters: Counters = { dispatches: 0, readbacks: 0, liveBytes: 0, peakBytes: 0 };
  readonly tuning: Tuning;
  readonly partWords: number;
  readonly skipLayout: GPUBindGroupLayout;
  readonly quickReader = new QuickReader(this);

  private readonly pipelines = new Map<string, Pipeline>();
  private readonly checks = new Set<Promise<void>>();
  private readonly waiters = new Set<(error: DeviceError) => void>();
  private failure?: DeviceError;

  constructor(
    readonly device: GPUDevice,
    readonly adapter: AdapterDescription,
    options: GpuOptions,
  ) {
    const { maxStorageBufferBindingSize, maxBufferSize } = device.limits;
    const bindingBytes = Math.min(
      options.bindingBytes ?? Infinity,
      maxStorageBufferBindingSize,
      maxBufferSize,
    );
    this.partWords = Math.floor(bindingBytes / 4 / elementMultiple) * elementMultiple;
    const tuning = adapter.software ? softwareTuning : hardwareTuning;
    this.tuning = { ...tuning, ...options.tuning, bindingWords: this.partWords };
    this.skipLayout = this.bindGroupLayout(['uniform']);
    void device.lost.then(({ message }) => this.lose(message));
  }

  /** Does some WebGPU calls, and has their errors surface from the next `settle`. */
  checked<T>(calls: () => T): T {
    const filters = ['validation', 'internal', 'out-of-memory'] as const;
    for (const filter of filters) this.device.pushErrorScope(filter);
    try {
      return calls();
    } finally {
      for (const filter of [...filters].reverse()) {
        const check = this.device
          .popErrorScope()
          .then((error) => error && this.report(filter, error))
          .catch((error: unknown) => this.lose(String(error)))
          .then(() => void this.checks.delete(check));
        this.checks.add(check);
      }
    }
  }

  /** Waits for some work, and fails if anything before it did. After a loss, work may never end. */
  async settle(work: Promise<unknown>): Promise<void> {
    await new Promise<void>((resolve, reject) => {
      this.waiters.add(reject);
      if (this.failure) reject(this.failure);
      const finished = work.catch(async (error: unknown) => {
        await Promise.all(this.checks);
        this.lose(String(error));
      });
      void Promise.all([finished, ...this.checks]).then(() => {
        this.waiters.delete(reject);
        resolve();
      });
    });
  }

  pipeline(name: string, plan: ShaderPlan): Pipeline {
    const code = shaderSource(plan);
    let found = this.pipelines.get(code);
    if (!found) {
      found = this.compile(name, code, plan);
      this.pipelines.set(code, found);
    }
    return found;
  }

  /** The text of every shader compiled so far. */
  sources(): { name: string; code: string }[] {
    return [...this.pipelines].map(([code, { pipeline }]) => ({ name: pipeline.label, code }));
  }

  private compile(label: string, code: string, plan: ShaderPlan): Pipeline {
    const storage = plan.arrays.flatMap(({ parts, access }) =>
      Array<GPUBufferBindingType>(parts).fill(access === 'read' ? 'read-only-storage' : 'storage'),
    );
    const allowed = this.device.limits.maxStorageBuffersPerShaderStage;
    if (storage.length > allowed) {
      throw new DeviceError(
        'memory',
        `The mesh is too large for this adapter: its arrays need ${storage.length} bindings ` +
          `at once, and the adapter has ${allowed}. Use a coarser mesh, or --backend cpu.`,
      );
    }
    const layout = this.bindGroupLayout(['uniform', ...storage]);
    const pipeline = this.device.createComputePipeline({
      label,
      layout: this.device.createPipelineLayout({ bindGroupLayouts: [layout, this.skipLayout] }),
      compute: { module: this.device.createShaderModule({ label, code }), entryPoint: 'main' },
    });
    return { pipeline, layout };
  }

  private bindGroupLayout(types: readonly GPUBufferBindingType[]): GPUBindGroupLayout {
    return this.device.createBindGroupLayout({
      entries: types.map((type, binding) => ({
        binding,
        visibility: GPUShaderStage.COMPUTE,
        buffer: { type },
      })),
    });
  }

  private report(filter: GPUErrorFilter, { message }: GPUError): void {
    if (filter === 'out-of-memory') {
      this.fail(new DeviceError('memory', `The device ran out of memory: ${message}`));
    } else if (/\blost\b/i.test(message)) {
      // Deno reports calls on a lost device as validation errors before it resolves `lost`.
      this.lose(message);
    } else {
      this.fail(new DeviceError('faulty', `WebGPU rejected the work: ${message}`));
    }
  }

  private lose(message: string): void {
    this.fail(new DeviceError('lost', `The device was lost: ${message || 'no reason given'}`));
  }

  private fail(error: DeviceError): void {
    this.failure ??= error;
    for (const reject of this.waiters) reject(this.failure);
    this.waiters.clear();
  }
}
