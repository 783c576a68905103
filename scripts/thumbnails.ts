// Solves shipped cases in the built app, and saves their pictures for its gallery.
// Usage: npm run build && node scripts/run.js scripts/thumbnails.ts [case ...]
import { mkdirSync, writeFileSync } from 'node:fs';
import type { Page } from 'playwright-core';
import { examples } from '../src/case/examples.ts';
import { drawn, ending, launchChromium, startUi } from '../test/web/browser.ts';

const folder = 'src/web/thumbnails';
/** In CSS pixels. The picture has twice as many, for dense screens. */
const card = { width: 286, height: 136 };

/** Leaves only the canvas, in a card's shape, with part of its margin outside the window. */
const cardOnly = `
  .viewport { position: fixed !important; inset: -10px; z-index: 99 }
  .viewport > :not(canvas) { display: none }`;

async function solveAndSave(page: Page, address: string, name: string): Promise<void> {
  const press = (label: string) => page.getByRole('button', { name: label, exact: true }).click();
  await page.goto(`${address}?case=${name}&resolution=0.5`);
  await press('Solver');
  // On meshes this small the CPU is quick, and far quicker than a software adapter.
  await page.getByLabel('Backend').selectOption({ label: 'CPU' });
  await press('Run');
  const status = await ending(page);
  if (status !== 'converged' && status !== 'endTime')
    throw new Error(`${name} ended as ${status}.`);
  await press('View');
  await page.getByLabel('Density of streamlines').fill('0.75');
  await page.addStyleTag({ content: cardOnly });
  await page.waitForFunction(
    () => document.querySelector('canvas')?.clientWidth === innerWidth + 20,
  );
  await drawn(page);

  const devTools = await page.context().newCDPSession(page);
  const { data } = await devTools.send('Page.captureScreenshot', { format: 'webp', quality: 80 });
  writeFileSync(`${folder}/${name}.webp`, Buffer.from(data, 'base64'));
}

const asked = process.argv.slice(2);
const [browser, ui] = await Promise.all([launchChromium(), startUi()]);
try {
  mkdirSync(folder, { recursive: true });
  const viewport = { width: 2 * card.width, height: 2 * card.height };
  const page = await browser.newPage({ viewport, colorScheme: 'dark' });
  page.setDefaultTimeout(0);
  for (const name of asked.length > 0 ? asked : examples.map((example) => example.name)) {
    await solveAndSave(page, ui.address, name);
    console.log(`Saved ${folder}/${name}.webp`);
  }
} finally {
  await Promise.all([browser.close(), ui.stop()]);
}
