// The node as a document, its links with the host, and dropped files.
import { bridge, host } from '../connection/host.ts';
import { ask, inform, inWorkingDirectory, pick, useDesk, workingDirectory } from '../store.ts';
import { commandsChanged, defineCommands } from './registry.ts';

async function openRecent(): Promise<void> {
  const path = await pick('Open which node?', useDesk.getState().status?.recentImages ?? [], (label) => ({ label }));
  if (path) await host.call.openImage({ path });
}

async function exportFiles(): Promise<void> {
  const name = await ask({ kind: 'text', title: 'Export which file or directory?', suggestion: workingDirectory() });
  if (name) await host.call.exportFiles({ pathname: inWorkingDirectory(name) });
}

/** Leads a card's line to a host program, or takes it back. */
async function joinLine(): Promise<void> {
  const lines = await host.call.listLines();
  if (lines.length === 0) throw new Error('This node has no card with a serial line.');
  const choices = lines.map(({ card }) => card);
  const card = lines.length === 1 ? choices[0] : await ask({ kind: 'question', title: 'Which line?', choices });
  if (card === undefined) return;
  if (lines[choices.indexOf(card)].open) {
    const title = `The line of ${card} is in use. Disconnect it?`;
    if (await ask({ kind: 'question', title, choices: ['Disconnect'] })) await host.call.closeLine({ card });
    return;
  }
  const command = await ask({ kind: 'text', title: `Run which host command on the line of ${card}?`, suggestion: '' });
  if (command) await host.call.joinLine({ card, command });
}

defineCommands('File', [
  { id: 'new-node', label: 'New Node', run: () => host.call.newNode() },
  { id: 'open', label: 'Open Node…', keys: ['Mod+O'], run: () => host.call.openImage() },
  { id: 'open-recent', label: 'Open Recent…', browserOnly: true, run: openRecent },
]);
defineCommands('File', [
  { id: 'save', label: 'Save Node', keys: ['Mod+Alt+S', 'Mod+S'], run: () => host.call.saveImage() },
  {
    id: 'save-as',
    label: 'Save Node As…',
    keys: ['Mod+Shift+S'],
    run: () => host.call.saveImage({ chooseName: true }),
  },
]);
defineCommands('File', [
  { id: 'mount', label: 'Mount a Folder…', run: () => host.call.mountFolder() },
  {
    id: 'unmount',
    label: 'Unmount',
    enabled: () => useDesk.getState().status?.mountedFolder !== undefined,
    run: () => host.call.unmountFolder(),
  },
  { id: 'import', label: 'Import…', run: () => host.call.importFiles({ directory: workingDirectory() }) },
  { id: 'export', label: 'Export…', run: exportFiles },
]);
defineCommands('Node', [
  {
    id: 'new-shell',
    label: 'New Shell',
    keys: ['Mod+Shift+N', 'Alt+S'],
    toolbar: 'Shell',
    run: () => host.call.openShell(),
  },
  { id: 'host-shell', label: 'New Host Shell', run: () => host.call.openHostShell() },
  { id: 'join-line', label: 'Join a Serial Line to a Host Program…', run: joinLine },
]);
useDesk.subscribe(commandsChanged);

/** An image is opened, and any other file is copied to the working directory. */
export async function takeDroppedFile(file: File): Promise<void> {
  const readBytes = async () => new Uint8Array(await file.arrayBuffer());
  if (file.name.toLowerCase().endsWith('.dnode')) {
    const path = bridge?.pathOf(file);
    await host.call.openImage(path ? { path } : { bytes: await readBytes() });
    return;
  }
  const pathname = inWorkingDirectory(`./${file.name}`).replace('/./', '/');
  const title = `${pathname} exists on the node. Replace it?`;
  if ((await host.call.describeFile({ pathname })) && !(await ask({ kind: 'question', title, choices: ['Replace'] }))) {
    return;
  }
  await host.call.writeFile({ pathname, bytes: await readBytes() });
  inform(`Imported ${pathname}.`);
}
