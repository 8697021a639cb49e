// The file browser's window, and opening a thing in whichever window suits it.
import * as z from 'zod/mini';
import { host } from '../connection/host.ts';
import { openDdf } from '../ddf/ddf-windows.tsx';
import { defineWindowKind } from '../desk/window-kinds.tsx';
import { openFile } from '../editor/edit-windows.ts';
import { FileBrowser } from './FileBrowser.tsx';

const browserWindow = defineWindowKind({
  kind: 'files',
  title: 'Files',
  glyph: '//',
  place: 'topLeft',
  state: z.object({ directory: z.string() }),
  Body: (props) => <FileBrowser {...props} onOpen={openEntry} />,
});

export const browse = (directory: string): void => void browserWindow.open({ directory });

export async function openEntry(pathname: string): Promise<void> {
  const entry = await host.call.describeFile({ pathname });
  if (entry?.kind === 'directory') browse(entry.path);
  else if (entry?.isDdf) await openDdf(entry.path);
  else await openFile(pathname);
}
