// An xterm that fills its place and draws a feed.
import { FitAddon } from '@xterm/addon-fit';
import { type ITerminalOptions, Terminal } from '@xterm/xterm';
import { useEffect, useRef } from 'react';
import type { Draw, TextFeed } from '../connection/text-feed.ts';
import { usePadFont } from '../desk/pad-font.ts';
import { useWindows } from '../desk/windows.ts';
import { FloodGate } from './flood-gate.ts';

export const FONT_FAMILY = '"IBM Plex Mono", monospace';

const COMMON_OPTIONS: ITerminalOptions = {
  fontFamily: FONT_FAMILY,
  scrollback: 10_000,
  minimumContrastRatio: 4.5,
};

/** The escape sequences that make a link and set the clipboard. A serial line reaches its screen unfiltered. */
const UNWANTED_COMMANDS = [8, 52];

/** xterm needs the window's colours as values. */
function coloursAt(place: Element): ITerminalOptions['theme'] {
  const style = getComputedStyle(place);
  const [background, foreground, selectionBackground] = ['--paper', '--ink', '--selection'].map((name) =>
    style.getPropertyValue(name),
  );
  return { background, foreground, selectionBackground, cursor: foreground, cursorAccent: background };
}

interface ScreenProps {
  feed: TextFeed;
  /** Sets up a new xterm. Keep it the same from render to render: a new one starts the screen again. It may
   * give its own way to draw. */
  prepare(terminal: Terminal): Draw | undefined;
}

export function Screen({ feed, prepare }: ScreenProps) {
  const place = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const element = place.current;
    if (!element) return undefined;
    const terminal = new Terminal({ ...COMMON_OPTIONS, theme: coloursAt(element) });
    const stopFollowingTheme = useWindows.subscribe(({ theme }, before) => {
      if (theme !== before.theme) terminal.options.theme = coloursAt(element);
    });
    for (const code of UNWANTED_COMMANDS) terminal.parser.registerOscHandler(code, () => true);
    const fit = new FitAddon();
    terminal.loadAddon(fit);
    terminal.open(element);
    const draw = prepare(terminal) ?? ((text, drawn) => terminal.write(text, drawn));
    const refit = () => {
      terminal.options.fontSize = Number.parseFloat(getComputedStyle(element).fontSize);
      fit.fit();
    };
    refit();
    const observer = new ResizeObserver(refit);
    observer.observe(element);
    const stopFollowingFont = usePadFont.subscribe(refit);
    const gate = new FloodGate(draw);
    const hide = feed.show(gate.draw);
    return () => {
      hide();
      gate.stop();
      stopFollowingTheme();
      stopFollowingFont();
      observer.disconnect();
      terminal.dispose();
    };
  }, [feed, prepare]);
  return <div className="screen" ref={place} />;
}
