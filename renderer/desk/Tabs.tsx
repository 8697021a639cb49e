// A row of tabs. The caller shows the chosen one's content.
import type { KeyboardEvent } from 'react';

interface TabsProps<Name extends string> {
  label: string;
  /** Each tab's label, by its name. */
  tabs: Record<Name, string>;
  chosen: Name;
  onChoose(name: NoInfer<Name>): void;
}

const STEPS: Record<string, number | undefined> = { ArrowLeft: -1, ArrowRight: 1 };

export function Tabs<Name extends string>({ label, tabs, chosen, onChoose }: TabsProps<Name>) {
  const names = Object.keys(tabs) as Name[];

  function onKeyDown({ key, altKey, currentTarget }: KeyboardEvent): void {
    const step = STEPS[key];
    if (!step || altKey) return;
    const index = (names.indexOf(chosen) + step + names.length) % names.length;
    onChoose(names[index]);
    currentTarget.querySelectorAll('button')[index].focus();
  }

  return (
    <div className="tabs" role="tablist" aria-label={label} onKeyDown={onKeyDown}>
      {names.map((name) => (
        <button
          key={name}
          type="button"
          role="tab"
          aria-selected={name === chosen}
          tabIndex={name === chosen ? 0 : -1}
          onClick={() => onChoose(name)}
        >
          {tabs[name]}
        </button>
      ))}
    </div>
  );
}
