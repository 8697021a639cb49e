// The Display Manager's own three windows: input, alarm and output.
import { type KeyboardEvent, useEffect, useRef, useState } from 'react';
import { focusWindow, isCovered, refocus, titleOf, useWindows, windowById } from '../desk/windows.ts';
import { useDesk } from '../store.ts';
import { useCommandWindow } from './command-window.ts';
import { runDm } from './interpreter.ts';

function CommandWindow() {
  const { question, focusRequest } = useCommandWindow();
  const field = useRef<HTMLInputElement>(null);
  const history = useRef({ lines: [] as string[], depth: 0 });
  const [line, setLine] = useState('');
  useEffect(() => {
    if (focusRequest) field.current?.focus();
  }, [focusRequest]);

  function leave(answer: string | undefined): void {
    setLine('');
    history.current.depth = 0;
    if (question) {
      question.settle(answer);
    } else if (answer) {
      history.current.lines.unshift(answer);
      useDesk.setState({ notice: undefined });
      runDm(answer);
    }
    refocus();
  }

  function recall(step: number): void {
    const { lines, depth } = history.current;
    history.current.depth = Math.max(0, Math.min(depth + step, lines.length));
    setLine(lines[history.current.depth - 1] ?? '');
  }

  function onKeyDown(event: KeyboardEvent): void {
    const { key, nativeEvent } = event;
    if (key === 'Enter' && !nativeEvent.isComposing) leave(line);
    else if (key === 'Escape') leave(undefined);
    else if (key === 'ArrowUp' || key === 'ArrowDown') recall(key === 'ArrowUp' ? 1 : -1);
    else return;
    event.preventDefault();
  }

  return (
    <label className="command-window">
      {question?.prompt ?? 'Command: '}
      <input
        ref={field}
        spellCheck={false}
        value={line}
        onChange={({ target }) => setLine(target.value)}
        onKeyDown={onKeyDown}
      />
    </label>
  );
}

function Bell() {
  return (
    <svg width="14" height="14" viewBox="0 0 14 14" aria-hidden="true">
      <path fill="currentColor" d="M6 1h2v1l2 1 1 6 2 1v1H1v-1l2-1 1-6 2-1zM5 12h4l-1 2H6z" />
    </svg>
  );
}

function AlarmWindow() {
  const window = useWindows(({ alarms }) => windowById(alarms.find(isCovered)));
  const label = window ? `New output in ${titleOf(window)}` : 'No alarm';
  return (
    <button
      type="button"
      className="alarm-window"
      aria-label={label}
      title={label}
      disabled={!window}
      onClick={() => window && focusWindow(window.id)}
    >
      {window && <Bell />}
      {window && <Bell />}
    </button>
  );
}

function OutputWindow() {
  const notice = useDesk((desk) => desk.notice);
  const lost = useDesk((desk) => desk.lost);
  return (
    <output aria-label="Messages" className={`output-window${lost || notice?.kind === 'error' ? ' bad' : ''}`}>
      {lost ?? notice?.text}
    </output>
  );
}

export function BottomWindows() {
  return (
    <footer className="bottom-windows">
      <CommandWindow />
      <AlarmWindow />
      <OutputWindow />
    </footer>
  );
}
