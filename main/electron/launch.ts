// What the app was started to do.
import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { builtFile } from '../host/installation.ts';

const COMMAND_LINE_WORDS = ['new', 'run', 'explore', 'install-desktop', 'help', '--help', '-h', '--version', '-V'];

export interface Launch {
  image?: string;
  folder?: string;
}

/** The words meant for Backplane. Unpackaged, Electron's own come first, up to the app's folder. */
export function ownWords(): string[] {
  const words = process.argv.slice(1);
  const isAppFolder = (word: string) => resolve(word) === builtFile('..');
  const start = process.defaultApp ? words.findIndex(isAppFolder) + 1 : 0;
  return words.slice(start).filter((word) => word !== '--no-sandbox');
}

export const isForCommandLine = (words: string[]): boolean =>
  COMMAND_LINE_WORDS.includes(words[0]) || words.includes('--browser');

/** The packaged app is also the `backplane` command, with Electron standing in for Node. Gives its exit status. */
export function runCommandLine(words: string[]): number {
  // Ctrl-C reaches the command too, and is its business.
  process.on('SIGINT', () => {});
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: '1' };
  return spawnSync(process.execPath, [builtFile('node', 'cli.cjs'), ...words], { stdio: 'inherit', env }).status ?? 1;
}

/** Other switches are Chromium's. A file manager may give the image as a URL. */
export function parseLaunch(words: string[]): Launch {
  const launch: Launch = {};
  for (let at = 0; at < words.length; at++) {
    const word = words[at];
    if (word === '--mount') launch.folder = resolve(words[++at] ?? '');
    else if (word.startsWith('--mount=')) launch.folder = resolve(word.slice('--mount='.length));
    else if (word.startsWith('file://')) launch.image = fileURLToPath(word);
    else if (!word.startsWith('-')) launch.image = resolve(word);
  }
  return launch;
}
