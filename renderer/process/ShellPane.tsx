// A process window: a read-only transcript over an input line.
import type { Terminal } from '@xterm/xterm';
import { useCallback, useRef } from 'react';
import { host } from '../connection/host.ts';
import { useBanner } from '../desk/banner.ts';
import { report, type Shell } from '../store.ts';
import { InputLine } from './InputLine.tsx';
import { Screen } from './Screen.tsx';

const HIDE_CURSOR = '\x1b[?25l';
const KEYS_OF_THE_TRANSCRIPT = ['Control', 'Meta', 'Shift', 'Alt', 'Tab', 'PageUp', 'PageDown'];

export function ShellPane({ shell }: { shell: Shell }) {
  const { terminal, workingDirectory, ended, feed } = shell;
  const field = useRef<HTMLTextAreaElement>(null);

  const prepare = useCallback(
    (screen: Terminal) => {
      screen.options = { convertEol: true, disableStdin: true, cursorInactiveStyle: 'none' };
      screen.write(HIDE_CURSOR);
      screen.textarea?.setAttribute('aria-label', 'Transcript');
      // After a selection the keyboard is here. Copying stays; a quit is passed on; typing goes to the input line.
      screen.attachCustomKeyEventHandler(({ type, key, ctrlKey, metaKey }) => {
        if (KEYS_OF_THE_TRANSCRIPT.includes(key)) return key.startsWith('Page');
        if (type !== 'keydown' || ((ctrlKey || metaKey) && key === 'c' && screen.hasSelection())) return false;
        if (ctrlKey && (key === 'c' || key === 'q')) host.call.signal({ terminal }).catch(report);
        field.current?.focus();
        return false;
      });
      screen.element?.addEventListener('click', () => screen.hasSelection() || field.current?.focus());
    },
    [terminal],
  );

  useBanner({ detail: ended ? undefined : workingDirectory });

  return (
    <>
      <Screen feed={feed} prepare={prepare} />
      {!ended && <InputLine shell={shell} field={field} />}
    </>
  );
}
