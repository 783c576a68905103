// Loads, iterates and draws the cubic cavity at 64³ in the built app, and reports the longest that
// the page's main thread went without running a timer. Exits with 1 if that exceeds 200 ms.
// Usage: npm run build && node scripts/run.js bench/app-responsiveness.ts
import type { Page } from 'playwright-core';
import { drawn, ending, launchChromium, startUi } from '../test/web/browser.ts';

const limitMilliseconds = 200;
const iterations = 3;

declare global {
  /** The longest gap between heartbeats since it was last asked for, in milliseconds. */
  function takeLongestPause(): number;
}

/** Runs in the page. A gap counts every cause: scripts, layout, collection, waits for the GPU. */
function startHeartbeat(): void {
  let last = performance.now();
  let longest = 0;
  setInterval(() => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  }, 4);
  globalThis.takeLongestPause = () => {
    const taken = longest;
    longest = 0;
    return taken;
  };
}

function stagesOf(page: Page): Record<string, () => Promise<void>> {
  const press = (name: string | RegExp) => page.getByRole('button', { name, exact: true }).click();
  const explore = async () => {
    await page.getByTestId('view').hover();
    await page.getByTestId('view').press('ArrowLeft');
    await page.getByLabel('Position of the cut plane').press('PageUp');
    await drawn(page);
  };
  return {
    async 'load and draw'() {
      await page.getByLabel('Resolution of Cubic cavity').selectOption({ label: '262,144 cells' });
      await press(/^Cubic cavity/);
      await drawn(page);
    },
    async [`${iterations} iterations, turning and cutting`]() {
      await press('Run');
      for (let iteration = 1; iteration <= iterations; iteration++) {
        await page.getByText(new RegExp(`Iteration [${iteration}-9], largest`)).waitFor();
        await explore();
      }
    },
    async 'stop and write'() {
      await press('Stop');
      const status = await ending(page);
      if (status !== 'interrupted') throw new Error(`The run ended as ${status}.`);
      await drawn(page);
    },
    async 'vectors, edges and patches'() {
      for (const layer of ['Vectors', 'Mesh edges', 'Patches by name']) await press(layer);
      await explore();
    },
    async 'download the case'() {
      await Promise.all([page.waitForEvent('download'), press(/as a zip/)]);
    },
  };
}

const [browser, ui] = await Promise.all([launchChromium(), startUi()]);
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  page.setDefaultTimeout(20 * 60_000);
  await page.goto(ui.address);
  await page.getByText('WebGPU:').waitFor();
  await page.evaluate(startHeartbeat);
  console.log('| Stage | Took | Longest pause |\n|---|---|---|');
  for (const [name, stage] of Object.entries(stagesOf(page))) {
    const start = performance.now();
    await stage();
    const seconds = (performance.now() - start) / 1000;
    const pause = await page.evaluate(() => takeLongestPause());
    console.log(`| ${name} | ${seconds.toFixed(1)} s | ${pause.toFixed(0)} ms |`);
    if (pause > limitMilliseconds) process.exitCode = 1;
  }
} finally {
  await Promise.all([browser.close(), ui.stop()]);
}
