import { channels, colourRows } from './colour-maps.ts';
import { renderShaders } from './shaders.ts';
import { styleBytes, type Draw } from './style.ts';

export const sampleCount = 4;
export const depthFormat = 'depth32float';

/** The spacing of styles in their buffer: the largest alignment that an adapter may ask for. */
export const styleStride = 256;
const mostDraws = 16;

export interface Pipelines {
  readonly byPart: Readonly<Record<Draw['part'], GPURenderPipeline>>;
  readonly styles: GPUBuffer;
  readonly bindings: GPUBindGroup;
}

const surfaceBuffers: GPUVertexBufferLayout[] = [
  { arrayStride: 12, attributes: [{ shaderLocation: 0, offset: 0, format: 'float32x3' }] },
  { arrayStride: 4, attributes: [{ shaderLocation: 1, offset: 0, format: 'float32' }] },
];

const strokeBuffers: GPUVertexBufferLayout[] = [
  {
    arrayStride: 32,
    stepMode: 'instance',
    attributes: [
      { shaderLocation: 0, offset: 0, format: 'float32x4' },
      { shaderLocation: 1, offset: 16, format: 'float32x4' },
    ],
  },
];

const blend: GPUBlendState = {
  color: { srcFactor: 'src-alpha', dstFactor: 'one-minus-src-alpha' },
  alpha: { srcFactor: 'one', dstFactor: 'one-minus-src-alpha' },
};

export async function createPipelines(
  device: GPUDevice,
  format: GPUTextureFormat,
): Promise<Pipelines> {
  const { layout, styles, bindings } = createBindings(device);
  const surface = device.createShaderModule({ code: renderShaders.surface });
  const strokes = device.createShaderModule({ code: renderShaders.strokes });
  const create = (
    vertex: GPUVertexState,
    entryPoint: string,
    primitive: GPUPrimitiveState,
  ): Promise<GPURenderPipeline> =>
    device.createRenderPipelineAsync({
      layout,
      vertex,
      fragment: { module: vertex.module, entryPoint, targets: [{ format, blend }] },
      primitive,
      depthStencil: { format: depthFormat, depthWriteEnabled: true, depthCompare: 'less-equal' },
      multisample: { count: sampleCount },
    });

  const surfaceVertex = { module: surface, buffers: surfaceBuffers };
  const strokeVertex = { module: strokes, buffers: strokeBuffers };
  const byPart = {
    faces: await create(surfaceVertex, 'surfaceFragment', {}),
    farFaces: await create(surfaceVertex, 'surfaceFragment', { cullMode: 'front' }),
    edges: await create(surfaceVertex, 'edgeFragment', { topology: 'line-list' }),
    strokes: await create(strokeVertex, 'strokeFragment', { topology: 'triangle-strip' }),
  };
  return { byPart, styles, bindings };
}

function createBindings(
  device: GPUDevice,
): Omit<Pipelines, 'byPart'> & { layout: GPUPipelineLayout } {
  const visibility = GPUShaderStage.VERTEX | GPUShaderStage.FRAGMENT;
  const groupLayout = device.createBindGroupLayout({
    entries: [
      { binding: 0, visibility, buffer: { hasDynamicOffset: true } },
      { binding: 1, visibility, texture: {} },
    ],
  });
  const styles = device.createBuffer({
    size: mostDraws * styleStride,
    usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST,
  });
  const bindings = device.createBindGroup({
    layout: groupLayout,
    entries: [
      { binding: 0, resource: { buffer: styles, size: styleBytes } },
      { binding: 1, resource: createColourTexture(device).createView() },
    ],
  });
  const layout = device.createPipelineLayout({ bindGroupLayouts: [groupLayout] });
  return { layout, styles, bindings };
}

function createColourTexture(device: GPUDevice): GPUTexture {
  const width = 256;
  const rows = Object.values(colourRows);
  const texels = new Uint8Array(4 * width * rows.length);
  rows.forEach((colourAt, row) => {
    for (let column = 0; column < width; column++) {
      texels.set(channels(colourAt((column + 0.5) / width)), 4 * (row * width + column));
    }
  });
  const size = [width, rows.length];
  const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
  const texture = device.createTexture({ size, format: 'rgba8unorm', usage });
  device.queue.writeTexture({ texture }, texels, { bytesPerRow: 4 * width }, size);
  return texture;
}
