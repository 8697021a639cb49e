import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { WebSocket } from 'ws';
import { startServer } from '../../main/web/server.ts';
import { scratchFolder } from '../support/outside.ts';

async function setUp() {
  const outer = scratchFolder();
  mkdirSync(join(outer, 'site'));
  writeFileSync(join(outer, 'site/index.html'), 'page');
  writeFileSync(join(outer, 'secret'), 'secret');
  const connect = vi.fn((channel) => {
    channel.listen((message) => channel.post(message));
    return () => {};
  });
  const server = await startServer(join(outer, 'site'), connect);
  onTestFinished(() => server.close());
  const { origin, hostname, port, pathname } = new URL(server.url);
  const status = async (path, headers = {}) => {
    const [response] = await once(get({ hostname, port, path, headers }), 'response');
    return response.resume().statusCode;
  };
  const open = async (path, options) => {
    const socket = new WebSocket(`ws://${hostname}:${port}${path}socket`, options);
    await once(socket, 'open');
    return socket;
  };
  return { origin, hostname, port, pathname, status, open, connect };
}

describe('the loopback server', () => {
  it('serves the page only with the token, to its own host and origin', async () => {
    const { hostname, port, pathname, status } = await setUp();
    expect(hostname).toBe('127.0.0.1');
    expect(await status(pathname)).toBe(200);
    expect(await status('/')).toBe(403);
    expect(await status(`/${'a'.repeat(pathname.length - 2)}/`)).toBe(403);
    expect(await status(pathname, { host: `elsewhere.example:${port}` })).toBe(403);
    expect(await status(pathname, { origin: 'http://elsewhere.example' })).toBe(403);
    expect(await status(`${pathname}../secret`)).toBe(404);
  });

  it('opens a socket only with the token, for its own page', async () => {
    const { origin, port, pathname, open, connect } = await setUp();
    await expect(open('/', { origin })).rejects.toThrow('403');
    await expect(open(pathname, {})).rejects.toThrow('403');
    await expect(open(pathname, { origin: 'http://127.0.0.1:1' })).rejects.toThrow('403');
    await expect(open(pathname, { origin: 'null' })).rejects.toThrow('403');
    // A page that has rebound its own name to loopback sends a Host and an Origin that agree.
    const rebound = { origin: `http://elsewhere.example:${port}`, headers: { host: `elsewhere.example:${port}` } };
    await expect(open(pathname, rebound)).rejects.toThrow('403');
    expect(connect).not.toHaveBeenCalled();
    await open(pathname, { origin });
    expect(connect).toHaveBeenCalledOnce();
  });

  it('drops a socket that sends rubbish, and an earlier page when a later one comes', async () => {
    const { origin, pathname, open } = await setUp();
    const first = await open(pathname, { origin });
    const firstClosed = once(first, 'close');
    const second = await open(pathname, { origin });
    expect((await firstClosed)[0]).toBe(4000);
    second.send(Uint8Array.of(0xc1));
    expect((await once(second, 'close'))[0]).toBe(1003);
  });
});
