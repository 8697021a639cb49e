// The page's own dialog: a question, a line of text, a choice from a list, or a path on the host.
import { useEffect, useRef, useState } from 'react';
import type { OpenDialog } from '../store.ts';
import { Choices } from './Choices.tsx';
import { HostFolderList } from './HostFolderList.tsx';

/** Chromium focuses the old control but leaves the caret in the dialog's field, so that typing would go nowhere. */
function giveKeyboardBack(previous: Element | null): void {
  const isTaken = document.activeElement !== previous && document.activeElement !== document.body;
  if (isTaken || !(previous instanceof HTMLElement)) return;
  previous.blur();
  previous.focus({ preventScroll: true });
}

export function Dialog({ dialog: { request, settle } }: { dialog: OpenDialog }) {
  const element = useRef<HTMLDialogElement>(null);
  const isQuestion = request.kind === 'question';
  const wantsText = 'suggestion' in request;
  const [text, setText] = useState(wantsText ? request.suggestion : '');
  const buttons = isQuestion ? request.choices : wantsText ? ['OK'] : [];
  useEffect(() => {
    const previous = document.activeElement;
    element.current?.showModal();
    return () => giveKeyboardBack(previous);
  }, []);

  // Closing first lets whatever follows take the keyboard.
  function answer(value: string | undefined): void {
    element.current?.close();
    settle(value);
  }

  return (
    <dialog
      className={isQuestion ? 'dialog question' : 'dialog'}
      ref={element}
      aria-label={request.title}
      onCancel={() => answer(undefined)}
    >
      <h2>{request.title}</h2>
      {request.kind === 'list' && <Choices choices={request.choices} onChoose={(index) => answer(String(index))} />}
      {wantsText && (
        <input
          aria-label="Name"
          spellCheck={false}
          value={text}
          onChange={(event) => setText(event.target.value)}
          onKeyDown={(event) => {
            if (event.key !== 'Enter' || text === '') return;
            event.preventDefault();
            answer(text);
          }}
        />
      )}
      {wantsText && request.kind !== 'text' && <HostFolderList request={request} path={text} onChoose={setText} />}
      <footer>
        {buttons.map((choice, index) => (
          <button
            key={choice}
            className={index === 0 ? 'primary' : undefined}
            type="button"
            disabled={!isQuestion && text === ''}
            onClick={() => answer(isQuestion ? choice : text)}
          >
            {choice}
          </button>
        ))}
        <button type="button" onClick={() => answer(undefined)}>
          Cancel
        </button>
      </footer>
    </dialog>
  );
}
