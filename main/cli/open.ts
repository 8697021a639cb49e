// `backplane [IMAGE]`: the workstation, in Electron if there is one and otherwise in a browser.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { ImageFile } from '../host/image-file.ts';
import { builtFile, sandboxSwitches } from '../host/installation.ts';
import { checkFolder } from '../host/mounted-folder.ts';
import { Workstation } from '../host/workstation/workstation.ts';
import { startServer } from '../web/server.ts';
import { ExitStatus } from './exit-status.ts';

const DOWNLOAD_TIMEOUT_MILLISECONDS = 5 * 60_000;

interface OpenFlags {
  mount?: string;
  browser?: boolean;
}

export async function openCommand(image: string | undefined, { mount, browser }: OpenFlags): Promise<number> {
  const folder = mount === undefined ? undefined : checkFolder(mount);
  if (image !== undefined) await ImageFile.open(image);
  if (!browser) {
    const electron = hasDisplay() ? findElectron() : undefined;
    if (electron) return runElectron(electron, image, folder);
    const reason = hasDisplay() ? 'Electron is not installed and could not be downloaded' : 'There is no display';
    console.log(`${reason}, so Backplane is serving its browser version.`);
  }
  return serveToBrowser(image, folder);
}

const hasDisplay = () => process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

/** Electron's package downloads its runtime at first use. Its own look-up is loud when that fails, so this is ours. */
function findElectron(): string | undefined {
  const override = process.env.ELECTRON_OVERRIDE_DIST_PATH;
  if (override) return [join(override, 'electron')].find(existsSync);
  try {
    const folder = dirname(createRequire(builtFile('node', 'cli.cjs')).resolve('electron/package.json'));
    const pathFile = join(folder, 'path.txt');
    if (!existsSync(pathFile)) {
      spawnSync(process.execPath, [join(folder, 'install.js')], {
        stdio: ['ignore', 'inherit', 'ignore'],
        timeout: DOWNLOAD_TIMEOUT_MILLISECONDS,
      });
    }
    return [join(folder, 'dist', readFileSync(pathFile, 'utf8'))].find(existsSync);
  } catch {
    return undefined;
  }
}

async function runElectron(electron: string, image: string | undefined, folder: string | undefined): Promise<number> {
  const words = [builtFile('..'), ...sandboxSwitches()];
  if (image !== undefined) words.push(resolve(image));
  if (folder !== undefined) words.push(`--mount=${folder}`);
  const child = spawn(electron, words, { stdio: 'inherit', env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined } });
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => child.kill(signal));
  const [status] = await once(child, 'exit');
  return status ?? ExitStatus.failed;
}

async function serveToBrowser(image: string | undefined, folder: string | undefined): Promise<number> {
  const workstation = new Workstation();
  await workstation.start({ image, folder });
  const server = await startServer(builtFile('renderer'), (channel) => workstation.connect(channel));
  const stopped = new Promise((stop) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, stop);
  });
  console.log(`Open ${server.url} (Ctrl-C here stops it).`);
  if (process.stdout.isTTY && hasDisplay()) showInBrowser(server.url);
  await stopped;
  server.close();
  if (await workstation.close({ keepUnsavedWork: true })) console.log('Unsaved work will come back at the next start.');
  return ExitStatus.finished;
}

function showInBrowser(url: string): void {
  const opener = { darwin: 'open', win32: 'explorer' }[process.platform as string] ?? 'xdg-open';
  // The address has been printed, so a missing opener loses nothing.
  spawn(opener, [url], { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref();
}
