import { spawn } from 'node:child_process';
import { createReadStream } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename, extname, join, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { InputError } from '../foam/errors.ts';
import { isCaseContent, servedCase, type CaseListing } from '../web/files/case-listing.ts';

export interface ServeOptions {
  /** By default the usual port, or any free one when that is taken. */
  readonly port?: number;
  readonly open: boolean;
  readonly appFolder: string;
  readonly signal: AbortSignal;
}

/** The two folders that may be read, with links resolved. */
interface Roots {
  readonly app: string;
  readonly case: string | undefined;
}

const loopback = '127.0.0.1';
const usualPort = 4680;

const contentTypes: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.md': 'text/plain; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.webp': 'image/webp',
  '.woff2': 'font/woff2',
};

/** Serves the app, and the case read-only, until the signal aborts. */
export async function serveApp(
  caseFolder: string | undefined,
  options: ServeOptions,
): Promise<void> {
  const roots: Roots = {
    app: await realpath(options.appFolder),
    case: caseFolder === undefined ? undefined : await findCase(caseFolder),
  };
  const server = createServer((request, response) => {
    respond(roots, request, response).catch(() => response.destroy());
  });
  const address = `http://${loopback}:${await listen(server, options.port)}/`;
  console.log(`Millrace is at ${address}\nPress Ctrl-C to stop.`);
  if (options.open) openBrowser(address);

  if (!options.signal.aborted) {
    await new Promise((resolve) => options.signal.addEventListener('abort', resolve));
  }
  server.close();
  server.closeAllConnections();
}

/** Insists on `system`, so that a slip such as `millrace ui ~` does not serve a home folder. */
async function findCase(folder: string): Promise<string> {
  const system = await stat(join(folder, 'system')).catch(() => undefined);
  if (!system?.isDirectory()) {
    throw new InputError({ file: folder, text: 'not a case folder: it has no system folder' });
  }
  return realpath(folder);
}

async function listen(server: Server, port: number | undefined): Promise<number> {
  const attempt = (number: number): Promise<void> =>
    new Promise((resolve, reject) =>
      server.once('error', reject).listen(number, loopback, resolve),
    );
  try {
    await attempt(port ?? usualPort);
  } catch (error) {
    if (port !== undefined) {
      const taken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
      const cause = taken ? 'the port is in use' : (error as Error).message;
      throw new InputError({ file: `--port ${port}`, text: `${cause}; choose another` });
    }
    await attempt(0);
  }
  return (server.address() as AddressInfo).port;
}

async function respond(
  roots: Roots,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  response.setHeader('Cache-Control', 'no-cache');
  response.setHeader('X-Content-Type-Options', 'nosniff');
  response.setHeader('Cross-Origin-Resource-Policy', 'same-origin');
  // Another site can point a name of its own at the loopback address; its requests carry that name.
  if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(request.headers.host ?? '')) {
    return sendText(response, 403, 'Open the address that millrace ui printed.');
  }
  if (request.method !== 'GET' && request.method !== 'HEAD') {
    return sendText(response, 405, 'This server only reads.');
  }
  if (roots.case !== undefined && request.url === '/') {
    response.setHeader('Location', `/?${servedCase.parameter}`);
    return sendText(response, 302, '');
  }

  const path = requestedPath(request.url ?? '/');
  if (path === undefined) return sendText(response, 400, 'Malformed address.');
  if (roots.case !== undefined && path === servedCase.listing) {
    return sendText(response, 200, JSON.stringify(await listCase(roots.case)));
  }
  if (roots.case !== undefined && path.startsWith(servedCase.folder)) {
    const inCase = path.slice(servedCase.folder.length);
    const file = isCaseContent(inCase) ? await resolveInside(roots.case, inCase) : undefined;
    // Never a type that a browser would run: a case is data.
    return sendFile(response, file, 'application/octet-stream');
  }
  const inApp = path === '' ? 'index.html' : path;
  const type = contentTypes[extname(inApp)] ?? 'application/octet-stream';
  return sendFile(response, await resolveInside(roots.app, inApp), type);
}

function requestedPath(url: string): string | undefined {
  try {
    return decodeURIComponent(url.split('?')[0]).slice(1);
  } catch {
    return undefined;
  }
}

/** Where a path really leads; undefined when that is nowhere, or outside the root. */
async function resolveInside(root: string, path: string): Promise<string | undefined> {
  const real = await realpath(join(root, path)).catch(() => undefined);
  return real?.startsWith(root + sep) ? real : undefined;
}

async function listCase(root: string): Promise<CaseListing> {
  const files: string[] = [];
  const withheld: string[] = [];
  const visit = async (prefix: string, ancestors: readonly string[]): Promise<void> => {
    for (const name of await readdir(join(root, prefix))) {
      const path = prefix + name;
      if (!isCaseContent(path)) continue;
      const real = await resolveInside(root, path);
      if (real === undefined) {
        withheld.push(path);
        continue;
      }
      const entry = await stat(real);
      if (entry.isFile()) files.push(path);
      if (entry.isDirectory() && !ancestors.includes(real)) {
        await visit(`${path}/`, [...ancestors, real]);
      }
    }
  };
  await visit('', []);
  return { name: basename(root), files, withheld };
}

function sendText(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(text);
}

async function sendFile(
  response: ServerResponse,
  file: string | undefined,
  type: string,
): Promise<void> {
  if (file === undefined || !(await stat(file)).isFile()) {
    return sendText(response, 404, 'Not found.');
  }
  response.writeHead(200, { 'Content-Type': type });
  await pipeline(createReadStream(file), response);
}

function openBrowser(address: string): void {
  const openers: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer' };
  const explain = (): void => console.log('No browser could be started: open the address above.');
  try {
    spawn(openers[process.platform] ?? 'xdg-open', [address], { stdio: 'ignore', detached: true })
      .on('error', explain)
      .unref();
  } catch {
    explain();
  }
}
