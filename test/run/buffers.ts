import { loadCase } from '../../src/index.ts';
import { cavity } from './small-cases.ts';

/** Solves again and again on one device, and counts its buffers at the WebGPU interface. */
export async function countBuffers(solves: number): Promise<{ made: number; left: number }> {
  const device = await (await navigator.gpu.requestAdapter())?.requestDevice();
  if (!device) throw new Error('WebGPU found no adapter.');
  const live = new Set<GPUBuffer>();
  let made = 0;
  const createBuffer = device.createBuffer.bind(device);
  device.createBuffer = (descriptor) => {
    const buffer = createBuffer(descriptor);
    const destroy = buffer.destroy.bind(buffer);
    buffer.destroy = () => {
      live.delete(buffer);
      return destroy();
    };
    made++;
    live.add(buffer);
    return buffer;
  };

  for (let solve = 0; solve < solves; solve++) {
    const scheme = solve % 2 === 0 ? 'steadyState' : 'backward';
    const simulation = await loadCase(
      cavity({ cells: 3, scheme, controls: { stopAt: 'writeNow' } }),
    );
    await simulation.solve({ backend: 'gpu', device });
  }
  device.destroy();
  return { made, left: live.size };
}
