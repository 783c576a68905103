import { expect, test } from 'vitest';
import { renderShaders } from '../../src/web/render/shaders.ts';
import { allShaderSources } from '../support/shaders.ts';
import { launchChromium, startUi } from './browser.ts';

/** Runs in the page. Errors and warnings alike, as either would reach a user's console. */
async function compileAll(shaders) {
  const device = await (await navigator.gpu.requestAdapter()).requestDevice();
  const complaints = shaders.map(async ({ name, code }) => {
    const { messages } = await device.createShaderModule({ code }).getCompilationInfo();
    return messages.map(({ lineNum, message }) => `${name}:${lineNum}: ${message}`);
  });
  return (await Promise.all(complaints)).flat();
}

test('every shader variant compiles in Chromium', async () => {
  const shaders = await allShaderSources();
  expect(shaders.map(({ name }) => name)).toEqual(
    expect.arrayContaining(Object.keys(renderShaders)),
  );
  const [browser, ui] = await Promise.all([launchChromium(), startUi()]);
  try {
    const page = await browser.newPage();
    await page.goto(ui.address);
    expect(await page.evaluate(compileAll, shaders)).toEqual([]);
    const faulty = [{ name: 'faulty', code: 'fn f() -> f32 { return missing; }' }];
    expect(await page.evaluate(compileAll, faulty)).toEqual([expect.stringMatching(/^faulty:1:/)]);
  } finally {
    await Promise.all([browser.close(), ui.stop()]);
  }
});
