import type { Layer, LayerChanges, LayerName } from '../scene/types.ts';
import {
  createPipelines,
  depthFormat,
  sampleCount,
  styleStride,
  type Pipelines,
} from './pipelines.ts';
import { packStyle, unitChannels, type Draw, type Frame } from './style.ts';

type LayerBuffers = Partial<Record<keyof Layer, GPUBuffer>>;

/** Draws layers on a canvas, with a device of its own so that a solver's loss is not the view's. */
export class Renderer {
  private readonly layers = new Map<LayerName, LayerBuffers>();
  private targets?: { colour: GPUTexture; depth: GPUTexture };

  private constructor(
    private readonly canvas: OffscreenCanvas,
    private readonly context: GPUCanvasContext,
    private readonly device: GPUDevice,
    private readonly pipelines: Pipelines,
  ) {}

  static async create(canvas: OffscreenCanvas): Promise<Renderer> {
    const adapter = await navigator.gpu.requestAdapter({ powerPreference: 'high-performance' });
    const context = canvas.getContext('webgpu');
    if (!adapter || !context) throw new Error('The browser offers no WebGPU adapter to draw with.');
    const { maxBufferSize } = adapter.limits;
    const device = await adapter.requestDevice({ requiredLimits: { maxBufferSize } });
    const format = navigator.gpu.getPreferredCanvasFormat();
    context.configure({ device, format, alphaMode: 'opaque' });
    return new Renderer(canvas, context, device, await createPipelines(device, format));
  }

  /** Resolves with the cause, if ever this renderer can no longer draw. */
  failure(): Promise<string> {
    return new Promise((resolve) => {
      void this.device.lost.then(({ message }) => resolve(`The GPU device was lost. ${message}`));
      this.device.addEventListener('uncapturederror', (event) => resolve(event.error.message));
    });
  }

  /** Replaces the arrays given, and keeps a layer's others. */
  update(changes: LayerChanges): void {
    for (const [name, layer] of Object.entries(changes) as [LayerName, Layer][]) {
      const buffers = this.layers.get(name) ?? {};
      for (const [key, array] of Object.entries(layer) as [keyof Layer, Float32Array][]) {
        buffers[key]?.destroy();
        buffers[key] = array.length > 0 ? this.upload(array) : undefined;
      }
      this.layers.set(name, buffers);
    }
  }

  /** Resolves once the device is done, so that frames never queue up behind a busy solver. */
  async draw(frame: Frame): Promise<void> {
    this.submit(frame);
    await Promise.race([this.device.queue.onSubmittedWorkDone(), this.device.lost]);
  }

  /** A canvas keeps its picture only until the browser shows it, so this draws afresh. */
  capture(frame: Frame): Promise<Blob> {
    this.submit(frame);
    return this.canvas.convertToBlob();
  }

  private upload(array: Float32Array | Uint32Array): GPUBuffer {
    const buffer = this.device.createBuffer({
      size: array.byteLength,
      usage: GPUBufferUsage.VERTEX | GPUBufferUsage.INDEX | GPUBufferUsage.COPY_DST,
    });
    this.device.queue.writeBuffer(buffer, 0, array.buffer, array.byteOffset, array.byteLength);
    return buffer;
  }

  private submit(frame: Frame): void {
    const { colour, depth } = this.targetsFor(frame);
    const encoder = this.device.createCommandEncoder();
    const pass = encoder.beginRenderPass({
      colorAttachments: [
        {
          view: colour.createView(),
          resolveTarget: this.context.getCurrentTexture().createView(),
          clearValue: [...unitChannels(frame.background), 1],
          loadOp: 'clear',
          storeOp: 'discard',
        },
      ],
      depthStencilAttachment: {
        view: depth.createView(),
        depthClearValue: 1,
        depthLoadOp: 'clear',
        depthStoreOp: 'discard',
      },
    });
    const { styles, bindings, byPart } = this.pipelines;
    frame.draws.forEach((draw, index) => {
      this.device.queue.writeBuffer(styles, index * styleStride, packStyle(frame, draw));
      pass.setPipeline(byPart[draw.part]);
      pass.setBindGroup(0, bindings, [index * styleStride]);
      encodeDraw(pass, draw.part, this.layers.get(draw.layer) ?? {});
    });
    pass.end();
    this.device.queue.submit([encoder.finish()]);
  }

  private targetsFor({ width, height }: Frame): { colour: GPUTexture; depth: GPUTexture } {
    if (this.targets?.colour.width === width && this.targets.colour.height === height) {
      return this.targets;
    }
    this.targets?.colour.destroy();
    this.targets?.depth.destroy();
    Object.assign(this.canvas, { width, height });
    const usage = GPUTextureUsage.RENDER_ATTACHMENT;
    const create = (format: GPUTextureFormat): GPUTexture =>
      this.device.createTexture({ size: [width, height], format, sampleCount, usage });
    this.targets = {
      colour: create(navigator.gpu.getPreferredCanvasFormat()),
      depth: create(depthFormat),
    };
    return this.targets;
  }
}

function encodeDraw(pass: GPURenderPassEncoder, part: Draw['part'], buffers: LayerBuffers): void {
  if (part === 'strokes') {
    if (!buffers.segments) return;
    pass.setVertexBuffer(0, buffers.segments);
    pass.draw(4, buffers.segments.size / 32);
    return;
  }
  const indices = part === 'edges' ? buffers.edges : buffers.triangles;
  if (!indices || !buffers.positions || !buffers.values) return;
  pass.setVertexBuffer(0, buffers.positions);
  pass.setVertexBuffer(1, buffers.values);
  pass.setIndexBuffer(indices, 'uint32');
  pass.drawIndexed(indices.size / 4);
}
