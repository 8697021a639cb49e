// One option of crddf as a field, with its problems under it.
import { useId } from 'react';
import type { DdfOption, DdfProblem } from '../../preload/contract/areas/ddf.ts';

interface OptionFieldProps {
  option: DdfOption;
  /** The operands, for each time that the option is given. */
  given: string[][];
  problems: DdfProblem[];
  suggestions: string[];
  /** The level that a new interrupt routine starts with. */
  freeLevel: string;
  onChange(given: string[][]): void;
}

function Inputs({ id, option, given, problems, suggestions, freeLevel, onChange }: OptionFieldProps & { id: string }) {
  const { name, kind, operands, required } = option;
  if (kind === 'flag') {
    return (
      <div className="operands">
        <input
          id={id}
          type="checkbox"
          checked={given.length > 0}
          onChange={({ target }) => onChange(target.checked ? [[]] : [])}
        />
        <span className="faint gist">{option.summary}</span>
      </div>
    );
  }
  const repeats = kind === 'level';
  const parts = operands.split(' ').map((part) => part.replace(/[[\]]/g, ''));
  const rows = repeats || given.length > 0 ? given : [[]];
  const change = (row: number, column: number, text: string) =>
    onChange(
      rows.with(
        row,
        parts.map((_, index) => (index === column ? text : (rows[row][index] ?? ''))),
      ),
    );
  const labelOf = (row: number, part: string) =>
    [name, repeats && row + 1, parts.length > 1 && part].filter(Boolean).join(' ');
  return (
    <>
      {[...rows.entries()].map(([row, values]) => (
        <div className="operands" key={row}>
          {parts.map((part, column) => (
            <input
              key={part}
              id={row + column === 0 ? id : undefined}
              className={part === 'level' ? 'short' : 'grow'}
              aria-label={labelOf(row, part)}
              aria-required={required}
              aria-invalid={problems.some(({ level }) => level === 'error')}
              aria-describedby={`${id}-notes`}
              list={column === parts.length - 1 && suggestions.length > 0 ? `${id}-suggestions` : undefined}
              placeholder={part}
              spellCheck={false}
              autoComplete="off"
              value={values[column] ?? ''}
              onChange={({ target }) => change(row, column, target.value)}
            />
          ))}
          {repeats && (
            <button
              type="button"
              aria-label={`Remove ${name} ${row + 1}`}
              onClick={() => onChange(rows.toSpliced(row, 1))}
            >
              ×
            </button>
          )}
        </div>
      ))}
      {repeats && (
        <button type="button" onClick={() => onChange([...rows, [freeLevel, '']])}>
          Add a level
        </button>
      )}
    </>
  );
}

const PROBLEM_CLASSES = { error: 'bad', missing: 'warning', warning: 'warning' };

export function OptionField(props: OptionFieldProps & { onVisit(): void }) {
  const { option, problems, suggestions, onVisit } = props;
  const id = useId();
  return (
    <div className="ddf-field" onFocusCapture={onVisit}>
      <label htmlFor={id} title={option.summary}>
        {option.required ? <b>{option.name}</b> : option.name}
      </label>
      <div>
        <Inputs id={id} {...props} />
        <datalist id={`${id}-suggestions`}>
          {suggestions.map((value) => (
            <option key={value} value={value} />
          ))}
        </datalist>
        <div id={`${id}-notes`} aria-live="polite">
          {[...new Map(problems.map((problem) => [problem.message, problem])).values()].map(({ level, message }) => (
            <p key={message} className={PROBLEM_CLASSES[level]}>
              {message}
            </p>
          ))}
        </div>
      </div>
    </div>
  );
}
