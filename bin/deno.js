import { createRequire } from 'node:module';
import { tmpdir, totalmem } from 'node:os';
import { dirname, join } from 'node:path';

/**
 * The Deno binary in its platform's own npm package. That is there even when npm has skipped
 * install scripts, and starting it directly spares a second Node process.
 */
export function findDeno() {
  const { platform, arch } = process;
  const target = platform === 'linux' ? `linux-${arch}-glibc` : `${platform}-${arch}`;
  try {
    const wrapper = createRequire(import.meta.url).resolve('deno/package.json');
    const binaries = createRequire(wrapper).resolve(`@deno/${target}/package.json`);
    return join(dirname(binaries), platform === 'win32' ? 'deno.exe' : 'deno');
  } catch {
    throw new Error(
      `The package @deno/${target} is missing. Install Millrace again without --omit=optional. ` +
        'It runs on Windows, macOS and Linux with glibc, on x64 and arm64.',
    );
  }
}

export function denoEnvironment() {
  return {
    ...process.env,
    DENO_NO_UPDATE_CHECK: '1',
    // Mesa prints an error when this is unset, although it has no use for it here.
    XDG_RUNTIME_DIR: process.env.XDG_RUNTIME_DIR || tmpdir(),
  };
}

/** V8 would stop at 4 GB of heap, however much memory the machine has. */
export function heapFlag() {
  return `--v8-flags=--max-old-space-size=${Math.ceil(totalmem() / 2 ** 20)}`;
}
