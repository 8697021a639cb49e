// The strip along the top: the menus, unless Electron shows them natively, and the toolbar.
import * as Menubar from '@radix-ui/react-menubar';
import { Fragment, useEffect, useRef } from 'react';
import { MENU_NAMES, type MenuName } from '../../preload/contract/areas/workstation.ts';
import { bridge, host } from '../connection/host.ts';
import { refocus } from '../desk/windows.ts';
import { report, useDesk } from '../store.ts';
import { shownKey } from './keys.ts';
import { allCommands, type Command, groupsOf, isEnabled, runCommand, useCommandStates } from './registry.ts';

function PageMenu({ name }: { name: MenuName }) {
  const chosen = useRef<string>(undefined);

  // The command runs once the menu has gone, so that it finds the keyboard in the window that it is to act on.
  function onClosed(event: Event): void {
    event.preventDefault();
    if (document.querySelector('.menu')) return;
    refocus();
    const id = chosen.current;
    chosen.current = undefined;
    if (id) void runCommand(id);
  }

  const itemFor = (command: Command) => {
    const Item = command.checked ? Menubar.CheckboxItem : Menubar.Item;
    return (
      <Item
        key={command.id}
        data-command={command.id}
        disabled={!isEnabled(command)}
        {...(command.checked && { checked: command.checked() })}
        onSelect={() => {
          chosen.current = command.id;
        }}
      >
        <span>{command.label}</span>
        <kbd>{shownKey(command)}</kbd>
      </Item>
    );
  };

  return (
    <Menubar.Menu>
      <Menubar.Trigger>{name}</Menubar.Trigger>
      <Menubar.Portal>
        <Menubar.Content className="menu" loop onCloseAutoFocus={onClosed}>
          {groupsOf(name).map((group, index) => (
            <Fragment key={group[0].id}>
              {index > 0 && <Menubar.Separator />}
              {group.map(itemFor)}
            </Fragment>
          ))}
        </Menubar.Content>
      </Menubar.Portal>
    </Menubar.Menu>
  );
}

function sendNativeMenus(): void {
  const itemFor = (command: Command) => {
    const { id, label } = command;
    return { id, label, key: shownKey(command), enabled: isEnabled(command), checked: command.checked?.() };
  };
  const menus = MENU_NAMES.map((name) => ({
    name,
    groups: groupsOf(name).map((group) => group.filter(({ browserOnly }) => !browserOnly).map(itemFor)),
  }));
  host.call.setMenus({ menus }).catch(report);
}

export function TopBar() {
  const states = useCommandStates();
  const model = useDesk((desk) => desk.model);
  const folder = useDesk(({ status }) => status?.mountedFolder);
  useEffect(() => {
    if (bridge && states) sendNativeMenus();
  }, [states]);

  return (
    <header className="top-bar">
      {!bridge && (
        <Menubar.Root className="menu-bar" aria-label="Menus" loop>
          {MENU_NAMES.map((name) => groupsOf(name).length > 0 && <PageMenu key={name} name={name} />)}
        </Menubar.Root>
      )}
      <nav aria-label="Toolbar">
        {allCommands()
          .filter(({ toolbar }) => toolbar)
          .map((command) => (
            <button
              key={command.id}
              type="button"
              title={[command.label, shownKey(command)].filter(Boolean).join('  ')}
              disabled={!isEnabled(command)}
              onClick={() => runCommand(command.id)}
            >
              {command.toolbar}
            </button>
          ))}
      </nav>
      <span className="node-summary" title={folder}>
        {folder && `/host is ${folder}`}
      </span>
      <b>{model?.toUpperCase()}</b>
    </header>
  );
}
