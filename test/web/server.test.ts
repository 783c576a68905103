import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { serveApp } from '../../src/cli/ui.ts';

const folder = mkdtempSync(join(tmpdir(), 'millrace-ui-'));
const options = { port: 0, open: false, appFolder: join(folder, 'app') };
const stopping = new AbortController();
let served;
let port;

beforeAll(async () => {
  const files = {
    'app/index.html': 'the app',
    'pipe/system/controlDict': 'controls',
    'pipe/0/é #1.html': '<script></script>',
    'pipe/.git/config': 'private',
    'pipe-2/notes': 'private',
    notes: 'private',
  };
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  symlinkSync(join(folder, 'pipe-2'), join(folder, 'pipe/shared'));
  symlinkSync('controlDict', join(folder, 'pipe/system/linked'));
  symlinkSync('.', join(folder, 'pipe/0/loop'));

  const log = vi.spyOn(console, 'log').mockImplementation(() => undefined);
  served = serveApp(join(folder, 'pipe'), { ...options, signal: stopping.signal });
  await vi.waitUntil(() => log.mock.calls.length > 0, 20_000);
  port = Number(/127\.0\.0\.1:(\d+)/.exec(log.mock.calls[0][0])[1]);
});

afterAll(async () => {
  stopping.abort();
  await served;
  rmSync(folder, { recursive: true });
});

/** Over a bare socket, as `fetch` would tidy the path before sending it. */
async function ask(path, { method = 'GET', host = `127.0.0.1:${port}` } = {}) {
  const socket = connect(port, '127.0.0.1');
  socket.write(`${method} ${path} HTTP/1.0\r\nHost: ${host}\r\n\r\n`);
  const [head, body] = Buffer.concat(await socket.toArray())
    .toString()
    .split('\r\n\r\n');
  return { status: Number(head.split(' ')[1]), head, body };
}

test('serves the app, and sends a plain visit on to the case', async () => {
  expect((await ask('/')).head).toMatch(/location: \/\?local/i);
  expect(await ask('/?local')).toMatchObject({ status: 200, body: 'the app' });
});

test('lists the case, and names the links that lead out of it', async () => {
  const { name, files, withheld } = JSON.parse((await ask('/case.json')).body);
  expect([name, withheld]).toEqual(['pipe', ['shared']]);
  expect(files.sort()).toEqual(['0/é #1.html', 'system/controlDict', 'system/linked']);
});

test('serves a file of the case as data, whatever its name', async () => {
  const { head, body } = await ask(`/case/0/${encodeURIComponent('é #1.html')}`);
  expect(body).toBe('<script></script>');
  expect(head).toMatch(/content-type: application\/octet-stream/i);
});

test.each([
  '/../notes',
  '/..%2fnotes',
  '/case/../notes',
  '/case/%2e%2e/pipe-2/notes',
  '/case/shared/notes',
  '/case/.git/config',
  '/case/system',
  '/case/system/controlDict%00',
  `/${folder}/notes`,
])('does not serve %s', async (path) => {
  expect((await ask(path)).status).toBe(404);
});

test('refuses writes, other host names and malformed addresses', async () => {
  expect((await ask('/case/system/controlDict', { method: 'PUT' })).status).toBe(405);
  expect((await ask('/case.json', { host: 'localhost.invalid' })).status).toBe(403);
  expect((await ask('/%zz')).status).toBe(400);
});

test('refuses a folder that is no case, and a port that is taken', async () => {
  const { signal } = stopping;
  await expect(serveApp(folder, { ...options, signal })).rejects.toThrow(/not a case folder/);
  await expect(serveApp(undefined, { ...options, port, signal })).rejects.toThrow(/in use/);
});
