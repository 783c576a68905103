// `npm test`: installs what the tests need, builds, and runs them under Deno, which has WebGPU.
// Arguments go to Vitest: `npm test -- test/mesh` runs one folder.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { denoEnvironment, findDeno } from '../bin/deno.js';
import { installPackages, provideAdapter, provideChromium, root, runNode } from './setup.js';

installPackages();
// Tests of the GPU and of the app never skip: without their tools, nothing runs.
if ([provideAdapter(), provideChromium()].includes(false)) process.exit(1);
runNode('scripts/build.js');

const report = join(root, 'build', 'test-report.json');
rmSync(report, { force: true });
const vitest = ['node_modules/vitest/vitest.mjs', 'run', ...process.argv.slice(2)];
const reporters = ['--reporter=default', '--reporter=json', `--outputFile.json=${report}`];
const { status } = spawnSync(findDeno(), ['run', '-A', '--no-lock', ...vitest, ...reporters], {
  cwd: root,
  stdio: 'inherit',
  env: denoEnvironment(),
});

const results = existsSync(report) ? JSON.parse(readFileSync(report, 'utf8')) : {};
const passed = results.numPassedTests ?? 0;
// A test that did not run has failed, and so has a run that broke outside any test.
const failed = Math.max((results.numTotalTests ?? 0) - passed, status === 0 ? 0 : 1);
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed === 0 ? 0 : 1;
