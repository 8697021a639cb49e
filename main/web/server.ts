// Serves the renderer and its contract on loopback. Whoever has the address has the user's files, so the address
// holds a random token; the Host check stops DNS rebinding, and the Origin check stops other sites' pages.
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import { type WebSocket, WebSocketServer } from 'ws';
import type { Channel } from '../../preload/contract/rpc.ts';
import { packMessage, SOCKET_NAME, TAKEN_OVER, unpackMessage } from '../../preload/contract/transport.ts';
import { LARGEST_IMAGE } from '../core/image/outline.ts';

const LOOPBACK = '127.0.0.1';
const UNSUPPORTED_DATA = 1003;

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.woff': 'font/woff',
  '.woff2': 'font/woff2',
};

const GUARD_HEADERS = {
  'Cache-Control': 'no-store',
  'Content-Security-Policy': "frame-ancestors 'none'",
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
};

export interface LoopbackServer {
  url: string;
  close(): void;
}

/** `connect` gets each page's channel, and returns what to call when the page has gone. */
export async function startServer(folder: string, connect: (channel: Channel) => () => void): Promise<LoopbackServer> {
  // The built renderer is one flat folder. No request's text is ever joined to a path.
  const files = new Map(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]));
  const prefix = Buffer.from(`/${randomBytes(24).toString('base64url')}/`);
  const server = createServer().listen(0, LOOPBACK);
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;

  /** What follows the token, or undefined for a request that is not let in. */
  function admit({ url = '', headers: { host, origin } }: IncomingMessage): string | undefined {
    if (host !== `${LOOPBACK}:${port}` && host !== `localhost:${port}`) return undefined;
    if (origin !== undefined && origin !== `http://${host}`) return undefined;
    const start = Buffer.from(url).subarray(0, prefix.length);
    if (start.length !== prefix.length || !timingSafeEqual(start, prefix)) return undefined;
    return url.slice(prefix.length).split('?')[0];
  }

  server.on('request', (request: IncomingMessage, response: ServerResponse) => {
    const reply = (status: number, body: Buffer | string, type = 'text/plain') =>
      response.writeHead(status, { ...GUARD_HEADERS, 'Content-Type': type }).end(body);
    const admitted = admit(request);
    const name = admitted || 'index.html';
    const file = files.get(name);
    if (admitted === undefined) reply(403, 'Use the whole address that Backplane printed.\n');
    else if (file) reply(200, file, CONTENT_TYPES[extname(name)]);
    else reply(404, 'Not found.\n');
  });

  const sockets = new WebSocketServer({ noServer: true, maxPayload: LARGEST_IMAGE });
  server.on('upgrade', (request: IncomingMessage, stream, head) => {
    stream.on('error', () => stream.destroy());
    if (admit(request) !== SOCKET_NAME || request.headers.origin === undefined) {
      stream.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n');
      return;
    }
    for (const earlier of sockets.clients) earlier.close(TAKEN_OVER);
    sockets.handleUpgrade(request, stream, head, (socket) => {
      socket.on('error', () => socket.terminate());
      socket.on('close', connect(channelOn(socket)));
    });
  });

  return {
    url: `http://${LOOPBACK}:${port}${prefix}`,
    close() {
      for (const socket of sockets.clients) socket.terminate();
      server.close().closeAllConnections();
    },
  };
}

function channelOn(socket: WebSocket): Channel {
  return {
    post: (message) => socket.send(packMessage(message)),
    listen: (receive) =>
      socket.on('message', (data: Buffer) => {
        try {
          receive(unpackMessage(new Uint8Array(data)));
        } catch {
          socket.close(UNSUPPORTED_DATA);
        }
      }),
  };
}
