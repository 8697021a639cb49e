// A host program on a pseudo-terminal. node-pty is optional, so it is loaded only when somebody asks for one.
import { createRequire } from 'node:module';
import type { IPty } from 'node-pty';
import { builtFile } from './installation.ts';
import { Refusal } from './refusal.ts';

function loadNodePty(): typeof import('node-pty') {
  try {
    return createRequire(builtFile('node', 'cli.cjs'))('node-pty');
  } catch {
    throw new Refusal('This needs the optional package node-pty, which is not installed or was not built.');
  }
}

/** The user's own shell. Call this only on the user's own action: never for a guest or an image. */
export function startHostShell(folder: string): IPty {
  const shell = process.platform === 'win32' ? (process.env.COMSPEC ?? 'cmd.exe') : process.env.SHELL || '/bin/sh';
  const { ELECTRON_RUN_AS_NODE: _, ...env } = process.env;
  return loadNodePty().spawn(shell, [], { name: 'xterm-256color', cwd: folder, env });
}
