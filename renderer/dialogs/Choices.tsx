// A list that narrows as one types. The keyboard stays in the field, and the arrows move through the list.
import { type KeyboardEvent, useId, useState } from 'react';
import type { Choice } from '../store.ts';

const MOST_SHOWN = 200;
const STEPS: Record<string, number | undefined> = { ArrowUp: -1, ArrowDown: 1, PageUp: -10, PageDown: 10 };

export function Choices({ choices, onChoose }: { choices: Choice[]; onChoose(index: number): void }) {
  const listId = useId();
  const [{ filter, row }, setSearch] = useState({ filter: '', row: 0 });
  const words = filter.toLowerCase().split(' ');
  const hasWords = (text: string) => words.every((word) => text.toLowerCase().includes(word));
  const shown = choices
    .map((choice, index) => ({ ...choice, index }))
    .filter(({ label, detail = '' }) => hasWords(`${detail}/${label}`))
    .sort((one, other) => Number(hasWords(other.label)) - Number(hasWords(one.label)))
    .slice(0, MOST_SHOWN);

  function onKeyDown(event: KeyboardEvent): void {
    const step = STEPS[event.key];
    if (step) setSearch({ filter, row: Math.max(0, Math.min(row + step, shown.length - 1)) });
    else if (event.key === 'Enter' && shown[row]) onChoose(shown[row].index);
    else return;
    event.preventDefault();
  }

  return (
    <>
      <input
        role="combobox"
        aria-label="Filter"
        aria-expanded
        aria-controls={listId}
        aria-activedescendant={`${listId}-${row}`}
        spellCheck={false}
        value={filter}
        onChange={({ target }) => setSearch({ filter: target.value, row: 0 })}
        onKeyDown={onKeyDown}
      />
      <div className="choices" id={listId} role="listbox" aria-label="Choices">
        {shown.map(({ label, detail, index }, place) => (
          <button
            key={index}
            id={`${listId}-${place}`}
            ref={(element) => void (place === row && element?.scrollIntoView({ block: 'nearest' }))}
            type="button"
            role="option"
            tabIndex={-1}
            aria-selected={place === row}
            onClick={() => onChoose(index)}
          >
            <span>{label}</span>
            <span>{detail}</span>
          </button>
        ))}
      </div>
    </>
  );
}
