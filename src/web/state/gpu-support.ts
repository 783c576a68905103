import { signal } from '@preact/signals';

export type GpuSupport =
  | { readonly available: true; readonly description: string; readonly software: boolean }
  | { readonly available: false; readonly cause: string; readonly remedy: string };

/** Undefined until the browser has answered. */
export const gpuSupport = signal<GpuSupport | undefined>(undefined);

export async function probeGpu(): Promise<GpuSupport> {
  if (!isSecureContext) {
    return {
      available: false,
      cause: 'Browsers offer WebGPU only to pages on HTTPS or on localhost.',
      remedy: 'Open this page over HTTPS, or start it on your own machine with millrace ui.',
    };
  }
  if (!navigator.gpu) {
    return {
      available: false,
      cause: 'This browser does not have WebGPU.',
      remedy: 'Open this page in a current Chrome or Edge.',
    };
  }
  const adapter = await navigator.gpu.requestAdapter({ powerPreference: 'high-performance' });
  if (!adapter) {
    return {
      available: false,
      cause: 'This browser has WebGPU, but offers no graphics adapter.',
      remedy:
        'Turn on graphics acceleration in its settings, and see what chrome://gpu says. On Linux, ' +
        'also enable chrome://flags/#enable-unsafe-webgpu and chrome://flags/#enable-vulkan.',
    };
  }
  const { vendor, architecture, description, isFallbackAdapter } = adapter.info;
  return {
    available: true,
    description: description || `${vendor} ${architecture}`.trim() || 'GPU',
    software: isFallbackAdapter,
  };
}
