// The editable pane under a transcript. Nothing reaches the node until Enter; the transcript shows a line only
// when a program reads it.
import { type KeyboardEvent, type Ref, useImperativeHandle, useRef, useState } from 'react';
import { nameOfKey } from '../commands/keys.ts';
import { host } from '../connection/host.ts';
import { keepWithNode } from '../desk/keeping.ts';
import type { PadControls } from '../desk/pad-controls.ts';
import { pick, report, type Shell, useDesk } from '../store.ts';
import { textOfField } from './controls.ts';
import { rememberLine, typedLines } from './history.ts';

const MOST_ROWS = 8;
const MOST_CANDIDATES = 200;

export interface InputHandle {
  pad: NonNullable<PadControls['inputPad']>;
  focus(): void;
}

interface InputPadProps {
  shell: Shell;
  ref: Ref<InputHandle | undefined>;
  onSend(): void;
  /** Gives the pad the first look at a key. True if it has used it. */
  onKey(name: string): boolean;
}

export function InputPad({ shell: { terminal, name, prompt, typedAhead }, ref, onSend, onKey }: InputPadProps) {
  const key = `input.${terminal}`;
  const field = useRef<HTMLTextAreaElement>(null);
  const [line, setLine] = useState(() => useDesk.getState().windowState[key] ?? '');
  const [candidates, setCandidates] = useState<string[]>([]);
  /** How far back in the history the pad is, and what it held before it went there. */
  const recall = useRef({ depth: 0, draft: '' });

  function change(text: string): void {
    setLine(text);
    setCandidates([]);
    keepWithNode(key, text || undefined);
  }

  /** At once, so that the next key or command finds it there. */
  function replace(text: string, cursor = text.length): void {
    if (field.current) field.current.value = text;
    field.current?.setSelectionRange(cursor, cursor);
    change(text);
  }

  function send(ending: string): void {
    const text = field.current?.value ?? '';
    if (text + ending !== '') host.call.type({ terminal, text: text + ending }).catch(report);
    rememberLine(text);
    recall.current.depth = 0;
    replace('');
    onSend();
  }

  function endOfFile(): void {
    send('');
    host.call.endOfFile({ terminal }).catch(report);
  }

  function quit(): void {
    host.call.signal({ terminal }).catch(report);
    replace('');
  }

  function recallLine(step: number): void {
    const lines = typedLines();
    const depth = recall.current.depth + step;
    if (depth < 0 || depth > lines.length) return;
    recall.current = { depth, draft: recall.current.depth === 0 ? line : recall.current.draft };
    replace(depth === 0 ? recall.current.draft : lines[lines.length - depth]);
  }

  async function takeBack(): Promise<void> {
    const text = await host.call.takeBackTyping({ terminal });
    const rest = field.current?.value ?? '';
    replace(rest === '' ? text.replace(/\n$/, '') : text + rest);
  }

  async function searchHistory(): Promise<void> {
    const chosen = await pick('Recall which line?', typedLines().reverse(), (label) => ({ label }));
    if (chosen !== undefined) replace(chosen);
  }

  async function complete(cursor: number): Promise<void> {
    const { start, replacement, candidates } = await host.call.completeWord({ terminal, line, cursor });
    const now = field.current?.value ?? '';
    // Keys may have come in the meantime.
    if (!now.startsWith(line.slice(0, cursor))) return;
    const moved = (field.current?.selectionStart ?? cursor) - cursor;
    replace(now.slice(0, start) + replacement + now.slice(cursor), start + replacement.length + moved);
    if (candidates.length > 1) setCandidates(candidates.slice(0, MOST_CANDIDATES));
  }

  function actionFor(keyName: string, { selectionStart, selectionEnd }: HTMLTextAreaElement) {
    const goUp = typedAhead === '' ? () => recallLine(1) : takeBack;
    const actions: Record<string, false | undefined | (() => unknown)> = {
      Enter: () => send('\n'),
      'Ctrl+Q': quit,
      'Ctrl+C': selectionStart === selectionEnd && quit,
      'Ctrl+Z': endOfFile,
      'Ctrl+D': endOfFile,
      'Ctrl+R': searchHistory,
      Up: !line.slice(0, selectionStart).includes('\n') && goUp,
      Down: !line.slice(selectionEnd).includes('\n') && (() => recallLine(-1)),
      // In an empty pad Tab moves on to the next control.
      Tab: line !== '' && (() => complete(selectionStart)),
      Escape: candidates.length > 0 && (() => setCandidates([])),
    };
    return actions[keyName];
  }

  function onKeyDown(event: KeyboardEvent<HTMLTextAreaElement>): void {
    if (event.nativeEvent.isComposing) return;
    const keyName = nameOfKey(event.nativeEvent);
    const action = onKey(keyName) ? () => {} : actionFor(keyName, event.currentTarget);
    if (!action) return;
    event.preventDefault();
    Promise.resolve(action()).catch(report);
  }

  useImperativeHandle(ref, () => {
    const element = field.current;
    if (!element) return undefined;
    const pad = Object.assign(textOfField(element, change), { send: () => send('\n'), endOfFile });
    return { pad, focus: () => element.focus() };
  });

  return (
    <div className="input-pad">
      {typedAhead !== '' && <pre className="typed-ahead">{typedAhead}</pre>}
      <div className="candidates" aria-live="polite">
        {candidates.map((candidate) => (
          <span key={candidate}>{/[^/]*\/?$/.exec(candidate)?.[0]}</span>
        ))}
      </div>
      <div className="input-line">
        <span className="prompt">{prompt}</span>
        <textarea
          ref={field}
          data-autofocus
          aria-label={`Input for ${name}`}
          rows={Math.min(MOST_ROWS, line.split('\n').length)}
          wrap="off"
          spellCheck={false}
          autoCapitalize="off"
          value={line}
          onChange={(event) => change(event.target.value)}
          onKeyDown={onKeyDown}
          onFocus={() => useDesk.setState({ currentTerminal: terminal })}
        />
      </div>
    </div>
  );
}
