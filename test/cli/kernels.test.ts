import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test, vi } from 'vitest';
import { scripts } from '../../package.json';
import { FolderStore } from '../../src/cli/folder/folder-store.ts';
import { runCommandLine } from '../../src/cli/program.ts';
import { hardwareTuning } from '../../src/compute/gpu/gpu-context.ts';
import { openGpu } from '../../src/compute/gpu/open-gpu.ts';
import { load } from '../../src/run/load.ts';
import { solverSettings } from '../../src/run/options.ts';
import { withSolver } from '../support/flows.ts';

const root = mkdtempSync(join(tmpdir(), 'millrace-kernels-'));
afterAll(() => rmSync(root, { recursive: true }));

/** The shipped case with fewer cells. No shader may depend on their number. */
const cavity = join(root, 'cavity');
cpSync('cases/cubic-cavity', cavity, { recursive: true });
const dictionary = join(cavity, 'system/blockMeshDict');
writeFileSync(dictionary, readFileSync(dictionary, 'utf8').replace('(40 40 40)', '(8 8 8)'));

async function kernels(...flags) {
  let text = '';
  const spies = [process.stdout, process.stderr].map((stream) =>
    vi.spyOn(stream, 'write').mockImplementation((piece) => !!(text += piece)),
  );
  const code = await runCommandLine(['kernels', cavity, ...flags]);
  for (const spy of spies) spy.mockRestore();
  return { code, text };
}

const filesIn = (folder) =>
  Object.fromEntries(
    readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]),
  );

test('shaders/generated is current', async () => {
  const [only] = /(?<=--only )\S+/.exec(scripts.shaders);
  const folder = join(root, 'generated');
  expect((await kernels('--only', only, '--output', folder)).code).toBe(0);
  expect(filesIn('shaders/generated'), 'Run "npm run shaders".').toEqual(filesIn(folder));
});

test('prints the text that a GPU compiles, and leaves the case as it was', async () => {
  const before = readdirSync(cavity, { recursive: true });
  const { code, text } = await kernels();
  expect([code, readdirSync(cavity, { recursive: true })]).toEqual([0, before]);

  const gpu = await openGpu({ tuning: hardwareTuning });
  const compiled = vi.spyOn(gpu.context.device, 'createShaderModule');
  const { problem } = (await load(new FolderStore(cavity))).solved;
  await withSolver(problem, gpu, solverSettings('coupled', {}), async (solver) => {
    await solver.iterate();
    await solver.fields();
  });
  const sources = compiled.mock.calls.map(([module]) => module.code);
  gpu.dispose();
  const printed = text.split(/^\/\/ ==== .*\n(?:\/\/ params.*\n)*\n/m).slice(1);
  expect(printed.length).toBeGreaterThan(20);
  expect(printed.filter((module) => !sources.includes(module.slice(0, -1)))).toEqual([]);
});

test('chooses kernels by name, and refuses a name that the case lacks', async () => {
  const { text } = await kernels('--list', '--only', 'assemble, gradient');
  expect(text.match(/\S+\.wgsl/g)).toEqual(['gradient.wgsl', 'assemble-U-p.wgsl']);
  expect(await kernels('--only', 'gradiant')).toEqual({
    code: 2,
    text: expect.stringMatching(/no kernel "gradiant"\. Did you mean "?gradient.*assemble U-p/),
  });
});
