// The native menus. Most items only pass a command to the renderer, which runs it as its own buttons do.
import { Menu, type MenuItemConstructorOptions } from 'electron';
import type { MenuCommand } from '../../preload/contract/workstation.ts';
import type { Workstation } from '../host/workstation/workstation.ts';

const isMac = process.platform === 'darwin';
const separator = { type: 'separator' } as const;

export function installMenu(workstation: Workstation): void {
  const { documents } = workstation;
  const { recentImages, mountedFolder } = documents.status;
  const item = (id: MenuCommand, label: string, accelerator?: string): MenuItemConstructorOptions => ({
    id,
    label,
    accelerator,
    click: () => workstation.emit('menuCommand', id),
  });
  const recent = recentImages.map((path) => ({
    label: path.replaceAll('&', '&&'),
    click: () => documents.openImage({ path }).catch(workstation.report),
  }));
  const template: MenuItemConstructorOptions[] = [
    ...(isMac ? [{ role: 'appMenu' } as const] : []),
    {
      label: '&File',
      submenu: [
        item('new-node', '&New Node'),
        item('open', '&Open…', 'CmdOrCtrl+O'),
        { id: 'recent', label: 'Open &Recent', enabled: recent.length > 0, submenu: recent },
        separator,
        item('save', '&Save Node', 'CmdOrCtrl+S'),
        item('save-as', 'Save Node &As…', 'CmdOrCtrl+Shift+S'),
        separator,
        item('mount', '&Mount a Folder…'),
        { ...item('unmount', '&Unmount'), enabled: mountedFolder !== undefined },
        item('import', '&Import…'),
        item('export', '&Export…'),
        separator,
        // Ctrl-Q is the node's quit key.
        isMac ? { role: 'close' } : { role: 'quit', accelerator: 'Ctrl+Shift+Q' },
      ],
    },
    { role: 'editMenu' },
    {
      label: '&View',
      submenu: [
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'resetZoom' },
        separator,
        { role: 'togglefullscreen' },
      ],
    },
    {
      label: '&Shell',
      submenu: [
        item('new-shell', '&New Shell', 'CmdOrCtrl+Shift+N'),
        item('host-shell', 'New &Host Shell'),
        item('join-line', '&Join a Serial Line…'),
      ],
    },
    isMac ? { role: 'windowMenu' } : { label: '&Help', submenu: [{ role: 'about' }, { role: 'toggleDevTools' }] },
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}
