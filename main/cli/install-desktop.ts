// `backplane install-desktop`: what an installer does, for a Linux build that was only unpacked. It follows the
// freedesktop.org specifications for desktop entries, MIME types and icon themes, and writes only the user's own files.
import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import icon from '../../assets/icons/icon.svg?raw';
import { builtFile, sandboxSwitches } from '../host/installation.ts';
import { Refusal, refusalAbout } from '../host/refusal.ts';
import { ExitStatus } from './exit-status.ts';

const MIME_TYPE = 'application/x-backplane-node';
const LAUNCHER = 'backplane.desktop';

const MIME_DESCRIPTION = `<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="${MIME_TYPE}">
    <comment>Backplane node image</comment>
    <sub-class-of type="application/zip"/>
    <icon name="backplane"/>
    <glob pattern="*.dnode"/>
  </mime-type>
</mime-info>
`;

/** Quoted only if need be, because the plain xdg-open script does not understand quotes. */
function execWord(word: string): string {
  const quoted = /^[\p{L}\p{N}_/.,:+@-]+$/u.test(word) ? word : `"${word.replace(/["`$\\]/g, '\\$&')}"`;
  return quoted.replaceAll('\\', '\\\\').replaceAll('%', '%%');
}

function launcher(): string {
  const command = process.versions.electron
    ? [process.env.APPIMAGE ?? process.execPath, ...sandboxSwitches()]
    : [process.execPath, builtFile('node', 'cli.cjs')];
  return `[Desktop Entry]
Type=Application
Name=Backplane
Comment=Write and debug device drivers on an emulated Apollo Domain node
Exec=${command.map(execWord).join(' ')} %f
Icon=backplane
Categories=Development;Emulator;
MimeType=${MIME_TYPE};
StartupWMClass=Backplane
`;
}

function install(path: string, text: string): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  } catch (error) {
    throw refusalAbout(path, error);
  }
  console.log(`Wrote ${path}`);
}

export async function installDesktop(): Promise<number> {
  if (process.platform !== 'linux') throw new Refusal('install-desktop is for Linux; elsewhere, use the installer');
  const data = process.env.XDG_DATA_HOME || join(homedir(), '.local', 'share');
  install(join(data, 'applications', LAUNCHER), launcher());
  install(join(data, 'mime', 'packages', 'backplane.xml'), MIME_DESCRIPTION);
  install(join(data, 'icons', 'hicolor', 'scalable', 'apps', 'backplane.svg'), icon);
  // xdg-mime writes its list of defaults here, and does not make the folder.
  mkdirSync(process.env.XDG_CONFIG_HOME || join(homedir(), '.config'), { recursive: true });
  // This cache only adds Backplane to "Open with" lists, so its tool may be absent.
  spawnSync('update-desktop-database', [join(data, 'applications')]);
  for (const [tool, ...words] of [
    ['update-mime-database', join(data, 'mime')],
    ['xdg-mime', 'default', LAUNCHER, MIME_TYPE],
  ]) {
    if (spawnSync(tool, words).status !== 0) {
      throw new Refusal(`${tool} is missing or failed; install shared-mime-info and xdg-utils, and try again`);
    }
  }
  return ExitStatus.finished;
}
