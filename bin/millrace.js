#!/usr/bin/env node
// Node has no WebGPU, so the command itself runs under Deno. This file starts it and stands by.
import { spawn } from 'node:child_process';
import { constants } from 'node:os';
import { fileURLToPath } from 'node:url';
import { denoEnvironment, findDeno, heapFlag } from './deno.js';

/** A terminal and npx each deliver the same Ctrl-C. Only a later one means "stop at once". */
const echoMilliseconds = 1000;

const commandLine = process.argv.slice(2);
const program = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));

/** Only `ui` may listen on loopback and open a browser. */
function permissions() {
  const always = ['--allow-read', '--allow-write', '--allow-env', '--allow-sys=hostname'];
  return commandLine[0] === 'ui' ? [...always, '--allow-net=127.0.0.1', '--allow-run'] : always;
}

function start() {
  // The user's own deno.json or package.json must not change how the command runs.
  const isolation = ['--no-config', '--no-lock', '--no-npm', '--no-remote', '--no-prompt'];
  const options = [...isolation, ...permissions(), heapFlag()];
  return spawn(findDeno(), ['run', ...options, program, ...commandLine], {
    // The command ends when this pipe closes, as it does however this process dies.
    stdio: ['pipe', 'inherit', 'inherit'],
    env: { ...denoEnvironment(), DENO_NO_PACKAGE_JSON: '1', MILLRACE_LAUNCHER: '1' },
  });
}

function forwardSignals(child) {
  let firstSignalTime;
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(signal, () => {
      firstSignalTime ??= Date.now();
      if (signal === 'SIGINT' && Date.now() - firstSignalTime > echoMilliseconds) process.exit(130);
      // Windows has no signals: its console tells every process itself, and kill() is final.
      if (process.platform !== 'win32') child.kill(signal);
    });
  }
  process.on('exit', () => child.kill('SIGKILL'));
}

function fail(error) {
  console.error(`millrace: cannot start: ${error.message}`);
  process.exit(1);
}

try {
  const child = start();
  forwardSignals(child);
  child.on('error', fail);
  child.on('exit', (code, signal) => {
    if (signal === 'SIGKILL') console.error('millrace: killed, perhaps for lack of memory.');
    process.exit(code ?? 128 + constants.signals[signal]);
  });
} catch (error) {
  fail(error);
}
