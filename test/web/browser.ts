import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, type Browser, type Page } from 'playwright-core';

/** Software WebGPU, so that the tests give the same result with or without a graphics card. */
export const softwareGpu = [
  '--enable-unsafe-webgpu',
  '--use-webgpu-adapter=swiftshader',
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
  '--use-angle=swiftshader',
];

export function findChromium(): string {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = ['chromium', 'chromium-browser', 'google-chrome', 'chrome.exe'].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  const onMac = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';
  const found = process.env.CHROMIUM ?? [...onPath, onMac].find((path) => existsSync(path));
  if (found) return found;
  throw new Error('No Chromium was found. Install it, or set CHROMIUM to its path or to Chrome’s.');
}

export function launchChromium(flags: readonly string[] = softwareGpu): Promise<Browser> {
  return chromium.launch({ executablePath: findChromium(), args: ['--disable-quic', ...flags] });
}

export interface RunningUi {
  readonly address: string;
  stop(): Promise<void>;
}

/** Starts the built `millrace ui` on a free port. Run from the project's folder. */
export function startUi(...parameters: string[]): Promise<RunningUi> {
  const command = ['bin/millrace.js', 'ui', ...parameters, '--port', '0', '--no-open'];
  const child = spawn('node', command, { stdio: ['ignore', 'pipe', 'inherit'] });
  const exited = new Promise<void>((resolve) => child.once('exit', () => resolve()));
  const stop = (): Promise<void> => (child.kill('SIGINT'), exited);
  return new Promise((resolve, reject) => {
    void exited.then(() => reject(new Error('millrace ui ended. Has npm run build been run?')));
    child.stdout.on('data', (text) => {
      const address = /http:\S+/.exec(String(text))?.[0];
      if (address) resolve({ address, stop });
    });
  });
}

/** Waits until the status is neither `idle` nor `running`, and gives it. */
export async function ending(page: Page): Promise<string | null> {
  const selector = '[data-testid=status]:not([data-status=idle], [data-status=running])';
  return page.locator(selector).getAttribute('data-status');
}

/** Waits until the canvas shows the present fields with the present settings. */
export async function drawn(page: Page): Promise<void> {
  await page.locator('[data-testid=view][aria-busy=false]').waitFor();
}
