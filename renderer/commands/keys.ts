// Names keys, and runs the command that has one. The page does this in Electron too, so that both hosts agree.
import { bridge } from '../connection/host.ts';
import { useDesk } from '../store.ts';
import { allCommands, type Command, isEnabled, runCommand } from './registry.ts';

const isMac = navigator.userAgent.includes('Macintosh');
/** A page never sees these. */
const KEPT_BY_BROWSERS = ['Mod+W', 'Mod+N', 'Mod+Shift+N', 'Mod+T'];

/** Such as `Ctrl+Alt+Shift+S`, `F6` or `Alt+Left`. */
export function nameOfKey({ key = '', code, metaKey, ctrlKey, altKey, shiftKey }: KeyboardEvent): string {
  // Alt on a Mac, or a layout that is not Latin, gives another character for a letter's key.
  const letter = (ctrlKey || metaKey || altKey) && /^[^ -~]$|^Dead$/.test(key) ? /^Key(.)$/.exec(code)?.[1] : undefined;
  const name = letter ?? (key.length === 1 ? key.toUpperCase().replace(' ', 'Space') : key.replace('Arrow', ''));
  // Shift is part of how a sign is typed.
  const shifted = shiftKey && /^[A-Z]/.test(name);
  return [metaKey && 'Cmd', ctrlKey && 'Ctrl', altKey && 'Alt', shifted && 'Shift', name].filter(Boolean).join('+');
}

/** A Mac types characters with Alt alone. */
export const forThisHost = (key: string) =>
  isMac ? key.replace('Mod', 'Cmd').replace(/^Alt/, 'Ctrl+Alt') : key.replace('Mod', 'Ctrl');

export function shownKey({ keys }: Command): string | undefined {
  const key = keys?.find((each) => bridge || !KEPT_BY_BROWSERS.includes(each));
  return key && forThisHost(key);
}

/** A terminal's program gets every key but those with which one leaves it. */
const staysInTerminal = ({ target }: KeyboardEvent, name: string) =>
  target instanceof Element && target.closest('.raw-keys') !== null && !/F[26]$|^Cmd|Ctrl\+(Alt|Shift)/.test(name);

/** `definedKey` gives what the user has put on a key, which comes before any command. */
export function listenToKeys(definedKey: (name: string) => (() => void) | undefined): void {
  const onKeyDown = (event: KeyboardEvent) => {
    const name = nameOfKey(event);
    if (event.isComposing || event.getModifierState?.('AltGraph')) return;
    if (useDesk.getState().dialog || staysInTerminal(event, name)) return;
    const command = allCommands().find(
      (each) => each.keys?.some((key) => forThisHost(key) === name) && isEnabled(each),
    );
    const run = definedKey(name) ?? (command && (() => runCommand(command.id)));
    if (!run) return;
    event.preventDefault();
    event.stopPropagation();
    run();
  };
  window.addEventListener('keydown', onKeyDown, { capture: true });
}
