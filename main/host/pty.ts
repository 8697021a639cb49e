// Host programs on pseudo-terminals. Start one only on the user's own action: never for a guest or an image.
// node-pty is optional, so it is loaded only then.
import { createRequire } from 'node:module';
import type { IPty, IPtyForkOptions } from 'node-pty';
import { messageOf } from '../../preload/contract/rpc.ts';
import { builtFile } from './installation.ts';
import type { NodeWorker } from './node-worker.ts';
import { Refusal } from './refusal.ts';

function loadNodePty(): typeof import('node-pty') {
  try {
    return createRequire(builtFile('node', 'cli.cjs'))('node-pty');
  } catch {
    throw new Refusal('This needs the optional package node-pty, which is not installed or was not built.');
  }
}

/** The user's own shell, running `command` if there is one. */
export function startHostShell(options: IPtyForkOptions, command?: string): IPty {
  const isWindows = process.platform === 'win32';
  const shell = isWindows ? (process.env.COMSPEC ?? 'cmd.exe') : process.env.SHELL || '/bin/sh';
  const words = command === undefined ? [] : [isWindows ? '/c' : '-c', command];
  const { ELECTRON_RUN_AS_NODE: _, ...env } = process.env;
  return loadNodePty().spawn(shell, words, { name: 'xterm-256color', env, ...options });
}

/**
 * Joins a card's line to a host command, as if the card were that program's terminal, until the line is closed.
 * What a program wrote before it ended still arrives. Gives a function that ends the program.
 */
export async function joinLine(worker: NodeWorker, name: string, command: string, cwd: string): Promise<() => void> {
  loadNodePty();
  const card = await worker.call.openLine({ card: name }).catch((error) => {
    throw new Refusal(messageOf(error));
  });
  const program = startHostShell({ cwd, name: 'dumb', encoding: null }, command);
  program.onData((data) => {
    program.pause();
    const resume = () => program.resume();
    worker.call.sendOnLine({ card, bytes: new Uint8Array(Buffer.from(data)) }).then(resume, resume);
  });
  const listeners = [
    worker.on('lineOutput', (output) => output.card === card && program.write(Buffer.from(output.bytes))),
    worker.on('lineClosed', (closed) => closed.card === card && end()),
  ];
  let running = true;
  function end(): void {
    for (const stopListening of listeners) stopListening();
    if (running) program.kill();
    running = false;
  }
  program.onExit(() => {
    const endedByItself = running;
    running = false;
    if (endedByItself) worker.call.closeLine({ card }).catch(() => {});
  });
  return end;
}
