// A list that narrows as one types. The keyboard stays in the field, and the arrows move through the list.
import { type KeyboardEvent, useEffect, useId, useState } from 'react';
import { type Choice, report } from '../store.ts';

const MOST_SHOWN = 200;
const STEPS: Record<string, number | undefined> = { ArrowUp: -1, ArrowDown: 1, PageUp: -10, PageDown: 10 };

/** The best first: the whole label, then its start, then any part of it, then the detail. */
function matching(choices: Choice[], filter: string) {
  const words = filter.toLowerCase().split(' ').filter(Boolean);
  const hasWords = (text: string) => words.every((word) => text.toLowerCase().includes(word));
  const last = words.at(-1) ?? '';
  const rankOf = (label: string) => [label === last, label.startsWith(last), hasWords(label), true].indexOf(true);
  return choices
    .map((choice, index) => ({ ...choice, index, rank: rankOf(choice.label.toLowerCase()) }))
    .filter(({ label, detail = '' }) => hasWords(`${detail}/${label}`))
    .sort((one, other) => one.rank - other.rank)
    .slice(0, MOST_SHOWN);
}

export function Choices({ choices, onChoose }: { choices: Promise<Choice[]>; onChoose(index: number): void }) {
  const listId = useId();
  const [{ filter, row }, setSearch] = useState({ filter: '', row: 0 });
  const [arrived, setArrived] = useState<Choice[]>([]);
  const shown = matching(arrived, filter);
  useEffect(() => void choices.then(setArrived, report), [choices]);

  async function chooseRow(): Promise<void> {
    const chosen = matching(await choices, filter).at(row);
    if (chosen) onChoose(chosen.index);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const step = STEPS[event.key];
    if (step) setSearch({ filter, row: Math.max(0, Math.min(row + step, shown.length - 1)) });
    else if (event.key === 'Enter') chooseRow().catch(report);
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
