// A field whose text is sent with Enter. If the node refuses it, the text stays, to be corrected.
import { type KeyboardEvent, useState } from 'react';
import { report } from '../store.ts';

interface TextEntryProps {
  label: string;
  placeholder?: string;
  initial?: string;
  onEnter(text: string): unknown;
  /** Makes it an editor that takes the keyboard, and is dismissed by Escape, by leaving it, or by success. */
  onDone?(): void;
}

const takeKeyboard = (input: HTMLInputElement | null) => {
  input?.focus();
  input?.select();
};

export function TextEntry({ label, placeholder, initial = '', onEnter, onDone }: TextEntryProps) {
  const [text, setText] = useState(initial);
  const [isRefused, setRefused] = useState(false);

  async function onKeyDown({ key }: KeyboardEvent): Promise<void> {
    if (key === 'Escape') onDone?.();
    if (key !== 'Enter') return;
    try {
      await onEnter(text.trim());
      setText(initial);
      onDone?.();
    } catch (error) {
      setRefused(true);
      report(error);
    }
  }

  return (
    <input
      className="debugger-entry"
      aria-label={label}
      aria-invalid={isRefused}
      placeholder={placeholder}
      spellCheck={false}
      value={text}
      ref={onDone && takeKeyboard}
      onChange={({ target }) => {
        setText(target.value);
        setRefused(false);
      }}
      onKeyDown={onKeyDown}
      onBlur={onDone}
    />
  );
}
