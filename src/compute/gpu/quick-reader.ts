/** A device, and the means to have its errors surface. */
interface CheckedDevice {
  readonly device: GPUDevice;
  checked<T>(calls: () => T): T;
  settle(work: Promise<unknown>): Promise<void>;
}

/** Enough for a solver's status and totals. */
const bufferBytes = 8192;
const mostBuffers = 32;

/**
 * Small read-backs under Deno. Its `mapAsync` waits for the device at once, and then sleeps 10 ms
 * before it resolves, which is longer than a whole iteration on a real GPU. So the range is asked
 * for straight away, and the promise is awaited only if that is refused, as the specification has it.
 * A buffer's first mapping is always awaited, since Deno learns the mode of mapping from it.
 */
export class QuickReader {
  private readonly buffers: GPUBuffer[] = [];
  private readonly idle: GPUBuffer[] = [];
  private readonly pending = new Set<Promise<unknown>>();

  constructor(private readonly context: CheckedDevice) {}

  suits(sources: readonly GPUBuffer[]): boolean {
    return 'Deno' in globalThis && sources.reduce((sum, { size }) => sum + size, 0) <= bufferBytes;
  }

  async read(sources: readonly GPUBuffer[]): Promise<Float32Array[]> {
    const { context, idle, buffers, pending } = this;
    const { device } = context;
    while (idle.length === 0 && buffers.length === mostBuffers && pending.size > 0) {
      await context.settle(Promise.race(pending));
    }
    const used = idle.pop();
    const buffer = used ?? this.createBuffer();
    const starts = [0];
    const mapped = context.checked(() => {
      const encoder = device.createCommandEncoder();
      for (const [i, source] of sources.entries()) {
        encoder.copyBufferToBuffer(source, 0, buffer, starts[i], source.size);
        starts.push(starts[i] + source.size);
      }
      device.queue.submit([encoder.finish()]);
      return buffer.mapAsync(GPUMapMode.READ);
    });

    const early = used && rangeIfMapped(buffer);
    await context.settle(early ? Promise.resolve() : mapped).catch((error: unknown) => {
      mapped.catch(() => undefined);
      throw error;
    });
    const range = early ?? buffer.getMappedRange();
    const words = sources.map((_, i) => new Float32Array(range.slice(starts[i], starts[i + 1])));
    buffer.unmap();
    const freed: Promise<unknown> = mapped
      .then(
        () => idle.push(buffer),
        () => undefined,
      )
      .finally(() => pending.delete(freed));
    pending.add(freed);
    return words;
  }

  dispose(): void {
    for (const buffer of this.buffers) buffer.destroy();
  }

  private createBuffer(): GPUBuffer {
    const { context } = this;
    const usage = GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST;
    const buffer = context.checked(() => context.device.createBuffer({ size: bufferBytes, usage }));
    this.buffers.push(buffer);
    return buffer;
  }
}

function rangeIfMapped(buffer: GPUBuffer): ArrayBuffer | undefined {
  try {
    return buffer.getMappedRange();
  } catch {
    return undefined;
  }
}
