import { once } from 'node:events';
import { open as openFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { JobError } from '@spindrift/core';
import type { Site } from './build.node.js';

const LOOPBACK = '127.0.0.1';

const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.json': 'application/json',
  '.txt': 'text/plain; charset=utf-8',
};

const HEADERS = {
  // Isolation lets the threads share one large array.
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'X-Frame-Options': 'DENY',
  'Cache-Control': 'no-cache',
};

async function answer(site: Site, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const refuse = (status: number, reason: string): void =>
    void response.writeHead(status, { ...HEADERS, 'Content-Type': TYPES['.txt'] }).end(`${reason}\n`);
  // A foreign page can make its own name resolve to this machine, but cannot change that name in its requests.
  // Any port will do, so that the page can be reached through a tunnel.
  if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/i.test(request.headers.host ?? ''))
    return refuse(403, 'This server answers only to 127.0.0.1 and localhost.');
  if (request.method !== 'GET' && request.method !== 'HEAD') return refuse(405, 'This server only gives files.');
  const address = (request.url ?? '').replace(/\?.*/s, '').slice(1) || 'index.html';
  const content = site.get(address);
  const file = typeof content === 'string' ? await openFile(content).catch(() => undefined) : undefined;
  if (content === undefined || (typeof content === 'string' && !file)) return refuse(404, 'There is no such file.');
  response.writeHead(200, { ...HEADERS, 'Content-Type': TYPES[extname(address)] ?? 'application/octet-stream' });
  if (file) await pipeline(file.createReadStream(), response);
  else response.end(content);
}

/** On loopback only. The port 0 takes any free one. `opens` also shows the page in the user's browser, if there is one. */
export async function serveSite(
  site: Site,
  { port = 0, opens = false } = {},
): Promise<{ address: string; close(): void }> {
  const server = createServer(
    (request, response) => void answer(site, request, response).catch(() => response.destroy()),
  );
  await once(server.listen(port, LOOPBACK), 'listening').catch(({ code }: NodeJS.ErrnoException) => {
    throw new JobError(
      [],
      `cannot listen on port ${port}: ${code === 'EADDRINUSE' ? 'it is in use' : code}; give another`,
    );
  });
  const address = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
  if (opens) {
    const { default: open } = await import('open');
    (await open(address).catch(() => undefined))?.on('error', () => undefined);
  }
  return { address, close: () => server.close().closeAllConnections() };
}
