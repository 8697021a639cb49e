// Searches a transcript as one types, starting from its end.
import { SearchAddon } from '@xterm/addon-search';
import type { Terminal } from '@xterm/xterm';
import { type KeyboardEvent, useEffect, useRef, useState } from 'react';

interface FindBarProps {
  screen: Terminal;
  /** Another value takes the keyboard again. */
  request: object;
  onClose(): void;
}

export function FindBar({ screen, request, onClose }: FindBarProps) {
  const field = useRef<HTMLInputElement>(null);
  const search = useRef<SearchAddon>(undefined);
  const [isMissing, setMissing] = useState(false);
  useEffect(() => {
    const addon = new SearchAddon();
    screen.loadAddon(addon);
    search.current = addon;
    return () => addon.dispose();
  }, [screen]);
  useEffect(() => {
    if (request) field.current?.select();
  }, [request]);

  function find(method: 'findNext' | 'findPrevious'): void {
    const text = field.current?.value ?? '';
    setMissing(!search.current?.[method](text) && text !== '');
  }

  function onKeyDown({ key, shiftKey }: KeyboardEvent): void {
    if (key === 'Enter') find(shiftKey ? 'findNext' : 'findPrevious');
    if (key === 'Escape') onClose();
  }

  return (
    <div className="toolbar">
      <input
        ref={field}
        className="grow"
        aria-label="Find in the transcript"
        aria-invalid={isMissing}
        placeholder="Find"
        spellCheck={false}
        onChange={() => find('findPrevious')}
        onKeyDown={onKeyDown}
      />
      {isMissing && <span role="alert">No match</span>}
      <button type="button" onClick={() => find('findPrevious')}>
        Earlier
      </button>
      <button type="button" onClick={() => find('findNext')}>
        Later
      </button>
      <button type="button" onClick={onClose}>
        Done
      </button>
    </div>
  );
}
