// Where the built files and the user's own state lie. Every Node bundle is a file in dist/node.
import { homedir } from 'node:os';
import { join } from 'node:path';

export const builtFile = (...names: string[]): string => join(__dirname, '..', ...names);

/** Holds autosaves and the list of recent images. */
export function stateFolder(): string {
  const { BACKPLANE_HOME, LOCALAPPDATA, XDG_STATE_HOME } = process.env;
  if (BACKPLANE_HOME) return BACKPLANE_HOME;
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Backplane');
  if (process.platform === 'win32') return join(LOCALAPPDATA || homedir(), 'Backplane');
  return join(XDG_STATE_HOME || join(homedir(), '.local', 'state'), 'backplane');
}

/** Chromium refuses to start as root with its sandbox on. Nobody else goes without it. */
export const sandboxSwitches = (): string[] => (process.getuid?.() === 0 ? ['--no-sandbox'] : []);
