// The native menus: the page's commands, and the items that only Electron can give.
import { Menu, type MenuItemConstructorOptions } from 'electron';
import type { MenuName, PageMenu } from '../../preload/contract/areas/workstation.ts';
import type { Workstation } from '../host/workstation/workstation.ts';

type Group = MenuItemConstructorOptions[];

const isMac = process.platform === 'darwin';

const literally = (label: string) => label.replaceAll('&', '&&');

function withNativeItems(name: MenuName, groups: Group[], { documents, report }: Workstation): Group[] {
  switch (name) {
    case 'File': {
      const submenu = documents.status.recentImages.map((path) => ({
        label: literally(path),
        click: () => documents.openImage({ path }).catch(report),
      }));
      const recent = { id: 'recent', label: 'Open &Recent', enabled: submenu.length > 0, submenu };
      const withRecent = groups.map((group) => (group.some(({ id }) => id === 'open') ? [...group, recent] : group));
      // Ctrl-Q is the node's quit key.
      return [...withRecent, isMac ? [] : [{ role: 'quit', accelerator: 'Ctrl+Shift+Q' }]];
    }
    case 'Edit':
      return [
        [{ role: 'undo' }, { role: 'redo' }],
        [{ role: 'cut' }, { role: 'copy' }, { role: 'paste' }, { role: 'selectAll' }],
        ...groups,
      ];
    case 'View': {
      const unshifted = { role: 'zoomIn', accelerator: 'CmdOrCtrl+=' } as const;
      return [
        ...groups,
        [unshifted, { role: 'zoomIn', visible: false }, { role: 'zoomOut' }, { role: 'resetZoom' }],
        // F11 is the debugger's.
        [{ role: 'togglefullscreen', accelerator: isMac ? 'Ctrl+Cmd+F' : 'Alt+Enter' }],
      ];
    }
    case 'Help':
      return [...groups, [{ role: 'about' }, { role: 'toggleDevTools' }]];
    default:
      return groups;
  }
}

function install(menus: PageMenu[], workstation: Workstation): void {
  const itemFor = ({ id, label, key, enabled, checked }: PageMenu['groups'][number][number]): Group[number] => ({
    id,
    label: literally(label),
    enabled,
    accelerator: key,
    registerAccelerator: false,
    ...(checked !== undefined && { type: 'checkbox', checked }),
    click() {
      workstation.emit('menuCommand', id);
      // A click flips the tick, though only the page knows whether it should.
      if (checked !== undefined) install(menus, workstation);
    },
  });
  const template = menus.flatMap(({ name, groups }): Group => {
    const items = withNativeItems(
      name,
      groups.map((group) => group.map(itemFor)),
      workstation,
    )
      .filter((group) => group.length > 0)
      .flatMap((group): Group => [{ type: 'separator' }, ...group]);
    return items.length > 0 ? [{ label: `&${name}`, submenu: items.slice(1) }] : [];
  });
  Menu.setApplicationMenu(Menu.buildFromTemplate(isMac ? [{ role: 'appMenu' }, ...template] : template));
}

export function keepMenus(workstation: Workstation): void {
  let menus: PageMenu[] = [{ name: 'File', groups: [] }];
  workstation.documents.events.on('statusChanged', () => install(menus, workstation));
  workstation.events.on('menusChanged', (changed) => {
    menus = changed;
    install(menus, workstation);
  });
  install(menus, workstation);
}
