// The file browser's window, and opening a thing in whichever window suits it.
import * as z from 'zod/mini';
import { host } from '../connection/host.ts';
import { openDdf } from '../ddf/ddf-windows.tsx';
import { defineWindowKind } from '../desk/window-kinds.tsx';
import { openFile } from '../editor/edit-windows.ts';
import { processWindows, shellLine } from '../process/process-windows.tsx';
import { FileBrowser } from './FileBrowser.tsx';
import { directoryOf } from './pathnames.ts';

const browserWindow = defineWindowKind({
  kind: 'files',
  title: 'Files',
  glyph: '//',
  place: 'topLeft',
  state: z.object({ directory: z.string() }),
  Body: (props) => <FileBrowser {...props} onOpen={openEntry} />,
});

export const browse = (directory: string): void => void browserWindow.open({ directory });

/** Starts the program that has the document's signature, in a pad of its own. False if there is none. */
async function startApplication(document: string): Promise<boolean> {
  const application = await host.call.findApplication({ pathname: document });
  if (!application) return false;
  const terminal = await host.call.openShell({
    name: application.title,
    workingDirectory: directoryOf(document),
    commands: shellLine([application.path, document]),
  });
  processWindows.open({ terminal, name: application.title });
  return true;
}

export async function openEntry(pathname: string): Promise<void> {
  const entry = await host.call.describeFile({ pathname });
  if (entry?.kind === 'directory') browse(entry.path);
  else if (entry?.isDdf) await openDdf(entry.path);
  else if (!entry || !(await startApplication(entry.path))) await openFile(pathname);
}
