// An xterm that fills its place and draws a feed.
import { FitAddon } from '@xterm/addon-fit';
import { type ITerminalOptions, Terminal } from '@xterm/xterm';
import { useEffect, useRef } from 'react';
import type { TextFeed } from '../connection/text-feed.ts';

export const FONT = { family: '"IBM Plex Mono", monospace', size: 14 };

const COMMON_OPTIONS: ITerminalOptions = {
  fontFamily: FONT.family,
  fontSize: FONT.size,
  scrollback: 10_000,
  minimumContrastRatio: 4.5,
  theme: { background: '#fdfaf0', foreground: '#16181d', cursor: '#16181d', selectionBackground: '#b9d3f0' },
};

interface ScreenProps {
  feed: TextFeed;
  /** Sets up a new xterm. Keep it the same from render to render: a new one starts the screen again. */
  prepare(terminal: Terminal): void;
}

export function Screen({ feed, prepare }: ScreenProps) {
  const place = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (!place.current) return undefined;
    const terminal = new Terminal(COMMON_OPTIONS);
    const fit = new FitAddon();
    terminal.loadAddon(fit);
    terminal.open(place.current);
    prepare(terminal);
    fit.fit();
    const observer = new ResizeObserver(() => fit.fit());
    observer.observe(place.current);
    const hide = feed.show((text, drawn) => terminal.write(text, drawn));
    return () => {
      hide();
      observer.disconnect();
      terminal.dispose();
    };
  }, [feed, prepare]);
  return <div className="screen" ref={place} />;
}
