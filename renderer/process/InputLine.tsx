// The editable line under a transcript. Nothing reaches the node until Enter; the transcript shows a line only
// when a program reads it.
import { type KeyboardEvent, type RefObject, useState } from 'react';
import { host } from '../connection/host.ts';
import { report, type Shell, useDesk } from '../store.ts';

interface InputLineProps {
  shell: Shell;
  field: RefObject<HTMLTextAreaElement | null>;
}

export function InputLine({ shell: { terminal, name, prompt, typedAhead }, field }: InputLineProps) {
  const key = `input.${terminal}`;
  const [line, setLine] = useState(() => useDesk.getState().windowState[key] ?? '');

  function change(text: string): void {
    setLine(text);
    host.call.keepWindowState({ key, text: text || undefined }).catch(report);
  }

  function send(text: string): void {
    if (text !== '') host.call.type({ terminal, text }).catch(report);
    change('');
  }

  function onKeyDown(event: KeyboardEvent<HTMLTextAreaElement>): void {
    const { selectionStart, selectionEnd } = event.currentTarget;
    const control = event.ctrlKey && !event.shiftKey && !event.altKey ? event.key.toLowerCase() : undefined;
    if (event.key === 'Enter' && !event.shiftKey && !event.nativeEvent.isComposing) {
      send(`${line}\n`);
    } else if (control === 'q' || (control === 'c' && selectionStart === selectionEnd)) {
      host.call.signal({ terminal }).catch(report);
      change('');
    } else if (control === 'z' || control === 'd') {
      send(line);
      host.call.endOfFile({ terminal }).catch(report);
    } else {
      return;
    }
    event.preventDefault();
  }

  return (
    <div className="input-pad">
      {typedAhead !== '' && <pre className="typed-ahead">{typedAhead}</pre>}
      <div className="input-line">
        <span className="prompt">{prompt}</span>
        <textarea
          ref={field}
          data-autofocus
          aria-label={`Input for ${name}`}
          rows={Math.min(8, line.split('\n').length)}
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
