// What the menus, the toolbar and dropped files do.
import type { MenuCommand } from '../preload/contract/workstation.ts';
import { bridge, host } from './connection/host.ts';
import { ask, report, type Shell, useDesk } from './store.ts';

/** Of the shell that was last typed in. */
function workingDirectory(): string {
  const { shells, currentTerminal = 0 } = useDesk.getState();
  const shell: Shell | undefined = shells[currentTerminal] ?? Object.values(shells)[0];
  return shell?.workingDirectory ?? '/user';
}

const inWorkingDirectory = (name: string) =>
  /^[/~]/.test(name) ? name : `${workingDirectory().replace(/\/$/, '')}/${name}`;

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

export const COMMANDS: Record<MenuCommand, { label: string; run(): Promise<unknown> }> = {
  'new-node': { label: 'New node', run: () => host.call.newNode() },
  open: { label: 'Open', run: () => host.call.openImage() },
  save: { label: 'Save', run: () => host.call.saveImage() },
  'save-as': { label: 'Save as', run: () => host.call.saveImage({ chooseName: true }) },
  mount: { label: 'Mount', run: () => host.call.mountFolder() },
  unmount: { label: 'Unmount', run: () => host.call.unmountFolder() },
  import: { label: 'Import', run: () => host.call.importFiles({ directory: workingDirectory() }) },
  export: { label: 'Export', run: exportFiles },
  'new-shell': { label: 'New shell', run: () => host.call.openShell() },
  'host-shell': { label: 'Host shell', run: () => host.call.openHostShell() },
  'join-line': { label: 'Serial line', run: joinLine },
};

export function runCommand(name: MenuCommand): void {
  useDesk.setState({ notice: undefined });
  COMMANDS[name].run().catch(report);
}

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
  useDesk.setState({ notice: { kind: 'information', text: `Imported ${pathname}.` } });
}
