// Everything that a menu, a key, the toolbar or the list of commands can ask for. One entry serves them all.
import { create } from 'zustand';
import type { MenuName } from '../../preload/contract/areas/workstation.ts';
import { report, useDesk } from '../store.ts';

export interface Command {
  id: string;
  label: string;
  /** As `nameOfKey` writes them, with `Mod` for Ctrl or the Mac's Cmd. The first that can work here is shown. */
  keys?: string[];
  /** The label of a button for it at the top of the screen. */
  toolbar?: string;
  /** Electron's own Edit menu has the same item. */
  browserOnly?: boolean;
  /** A disabled command leaves its keys to the next that has them. Call `commandsChanged` when the answer changes. */
  enabled?(): boolean;
  checked?(): boolean;
  /** If it throws or rejects, the message goes to the output window. */
  run(): unknown;
}

const groups: { menu: MenuName | undefined; commands: Command[] }[] = [];

/** Adds a group of items to the end of a menu. With no menu they are reached by key and from the list of commands. */
export const defineCommands = (menu: MenuName | undefined, commands: Command[]): void =>
  void groups.push({ menu, commands });

export const groupsOf = (name: MenuName): Command[][] =>
  groups.filter(({ menu }) => menu === name).map(({ commands }) => commands);

export const allCommands = (): Command[] => groups.flatMap(({ commands }) => commands);

export const isEnabled = (command: Command): boolean => command.enabled?.() ?? true;

/** Which commands are enabled and which are checked, as one text that changes when any of that does. */
export const useCommandStates = create<string>(() => '');

export function commandsChanged(): void {
  useCommandStates.setState(
    JSON.stringify(allCommands().map((command) => [isEnabled(command), command.checked?.()])),
    true,
  );
}

export async function runCommand(id: string): Promise<void> {
  const command = allCommands().find((each) => each.id === id);
  if (!command || !isEnabled(command)) return;
  useDesk.setState({ notice: undefined });
  try {
    await command.run();
  } catch (error) {
    report(error);
  }
}
