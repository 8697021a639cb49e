// A process window: a read-only transcript over an input pad.
import type { Terminal } from '@xterm/xterm';
import { useCallback, useEffect, useRef, useState } from 'react';
import * as z from 'zod/mini';
import { nameOfKey } from '../commands/keys.ts';
import { host } from '../connection/host.ts';
import { useBanner } from '../desk/banner.ts';
import { offerControls } from '../desk/pad-controls.ts';
import type { WindowProps } from '../desk/window-kinds.tsx';
import { useWindows } from '../desk/windows.ts';
import { report, type Shell } from '../store.ts';
import { textOfTranscript } from './controls.ts';
import { FindBar } from './FindBar.tsx';
import { type InputHandle, InputPad } from './InputPad.tsx';
import { fileLinks } from './links.ts';
import { Screen } from './Screen.tsx';
import { Valve } from './valve.ts';

export const processState = z.object({
  terminal: z.int(),
  /** The process's, which the node forgets when that ends. */
  name: z.optional(z.string()),
  hold: z.optional(z.boolean()),
  autohold: z.optional(z.boolean()),
  jump: z.optional(z.boolean()),
  closesAtEnd: z.optional(z.boolean()),
});
export type ProcessState = z.output<typeof processState>;

const HIDE_CURSOR = '\x1b[?25l';
const KEYS_THAT_STAY = ['Control', 'Meta', 'Shift', 'Alt', 'Tab'];

/** True if the key was one that scrolls. */
function scrollByKey(screen: Terminal | undefined, name: string): boolean {
  if (name === 'PageUp' || name === 'PageDown') screen?.scrollPages(name === 'PageUp' ? -1 : 1);
  else if (name === 'Ctrl+Up' || name === 'Ctrl+Down') screen?.scrollLines(name === 'Ctrl+Up' ? -1 : 1);
  else if (name === 'Ctrl+Home') screen?.scrollToTop();
  else if (name === 'Ctrl+End') screen?.scrollToBottom();
  else return false;
  return true;
}

export function ProcessPad({ id, state, setState, shell }: WindowProps<ProcessState> & { shell: Shell }) {
  const { terminal, workingDirectory, ended, feed } = shell;
  const { hold, autohold, jump } = state;
  const input = useRef<InputHandle>(undefined);
  const [pane, setPane] = useState<{ screen: Terminal; valve: Valve }>();
  const [findRequest, setFindRequest] = useState<object>();
  const changeState = useRef(setState);
  changeState.current = setState;

  const prepare = useCallback(
    (screen: Terminal) => {
      screen.options = { convertEol: true, disableStdin: true, cursorInactiveStyle: 'none' };
      screen.write(HIDE_CURSOR);
      screen.textarea?.setAttribute('aria-label', 'Transcript');
      screen.registerLinkProvider(fileLinks(screen, terminal));
      // After a selection the keyboard is here. Copying stays; a quit is passed on; typing goes to the input pad.
      screen.attachCustomKeyEventHandler((event) => {
        const name = nameOfKey(event);
        const isCopy = /^(Ctrl|Cmd)\+C$/.test(name) && screen.hasSelection();
        if (event.type !== 'keydown' || isCopy || KEYS_THAT_STAY.includes(event.key) || scrollByKey(screen, name))
          return false;
        if (name === 'Ctrl+C' || name === 'Ctrl+Q') host.call.signal({ terminal }).catch(report);
        input.current?.focus();
        return false;
      });
      screen.element?.addEventListener('click', () => {
        if (!screen.hasSelection() && useWindows.getState().current === id) input.current?.focus();
      });
      const valve = new Valve({
        write: (text, drawn) => screen.write(text, drawn),
        rows: () => screen.rows,
        onAutohold: () => changeState.current({ hold: true }),
      });
      setPane({ screen, valve });
      return valve.draw;
    },
    [terminal, id],
  );

  useEffect(() => pane?.valve.set({ hold, autohold, jump }), [pane, hold, autohold, jump]);

  useEffect(() => {
    if (!pane) return undefined;
    const { screen, valve } = pane;
    const cursor = {};
    const shown = () => textOfTranscript(screen, cursor);
    const withdraw = offerControls(id, {
      shown,
      atCursor: () => (screen.hasSelection() || !input.current ? shown() : input.current.pad),
      sight: () => ({ top: screen.buffer.active.viewportY, lines: screen.rows }),
      scrollTo: (top) => screen.scrollToLine(Math.max(0, top)),
      openFind: () => setFindRequest({}),
      get inputPad() {
        return input.current?.pad;
      },
    });
    return () => {
      withdraw();
      valve.stop();
    };
  }, [pane, id]);

  function onSend(): void {
    pane?.valve.startPage();
    pane?.screen.clearSelection();
    if (!hold) pane?.screen.scrollToBottom();
  }

  function closeFind(): void {
    setFindRequest(undefined);
    (input.current ?? pane?.screen)?.focus();
  }

  const letters = [autohold && 'A', hold && 'H', !ended && 'I', !jump && 'S'].filter(Boolean).join('');
  useBanner({ detail: ended ? undefined : workingDirectory, letters });

  return (
    <>
      {findRequest && pane && <FindBar screen={pane.screen} request={findRequest} onClose={closeFind} />}
      <div className="transcript">
        <Screen feed={feed} prepare={prepare} />
        {hold && (
          <button type="button" className="primary release" onClick={() => setState({ hold: false })}>
            Held: release
          </button>
        )}
      </div>
      {!ended && (
        <InputPad ref={input} shell={shell} onSend={onSend} onKey={(name) => scrollByKey(pane?.screen, name)} />
      )}
    </>
  );
}
