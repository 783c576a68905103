import type { Backend } from './backend.ts';
import { CpuBackend } from './cpu/cpu-backend.ts';
import { DeviceError } from './errors.ts';
import { openGpu } from './gpu/open-gpu.ts';
import { selfTest } from './self-test.ts';

export interface BackendRequest {
  readonly choice: 'auto' | 'gpu' | 'cpu';
  readonly device?: GPUDevice;
}

/** Opens a backend and says why it is that one. Only `auto` ever falls back to the CPU. */
export async function selectBackend({
  choice,
  device,
}: BackendRequest): Promise<{ backend: Backend; reason: string }> {
  if (choice === 'cpu') return { backend: new CpuBackend(), reason: 'The CPU was asked for.' };
  let backend: Backend | undefined;
  try {
    backend = await openGpu({ device });
    await selfTest(backend);
    const reason = choice === 'gpu' ? 'The GPU was asked for.' : 'A WebGPU adapter is present.';
    return { backend, reason };
  } catch (error) {
    backend?.dispose();
    if (choice === 'gpu' || !(error instanceof DeviceError)) throw error;
    return { backend: new CpuBackend(), reason: error.message };
  }
}
