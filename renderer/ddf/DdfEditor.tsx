// The DDF editor: a field for each option of crddf, and beside them what the options amount to.
import { useCallback, useState } from 'react';
import * as z from 'zod/mini';
import { type DdfOption, type DdfReview, type DdfWords, ddfWords } from '../../preload/contract/areas/ddf.ts';
import { host } from '../connection/host.ts';
import { useBanner } from '../desk/banner.ts';
import { usePolled } from '../desk/polling.ts';
import { Tabs } from '../desk/Tabs.tsx';
import type { WindowProps } from '../desk/window-kinds.tsx';
import { inform, report } from '../store.ts';
import { OptionField } from './OptionField.tsx';
import { dumpOf, headingOf, levelIn, operandsOf, tidied, withCard, withOption } from './words.ts';
import './ddf.css';

export const ddfState = z.object({
  pathname: z.string(),
  words: ddfWords,
  /** The file as it was last read or written here. */
  saved: z.optional(z.object({ pathname: z.string(), words: ddfWords })),
  modified: z.boolean(),
});
export type DdfState = z.output<typeof ddfState>;

const VIEWS = { command: 'crddf command', bytes: 'Bytes' };

function Outcome({ review: { version, reasons, command, bytes } }: { review: DdfReview }) {
  const [view, setView] = useState<keyof typeof VIEWS>('command');
  const why = reasons.filter((each) => each.version === version).map(({ reason }) => reason);
  const text = view === 'command' ? command : dumpOf(bytes);
  return (
    <>
      <p className="padded">
        <b>Version {version}</b>
        {why.length > 0 ? `, because of ${why.join(', ')}.` : ': no field needs a later one.'}
      </p>
      <Tabs label="The DDF as" tabs={VIEWS} chosen={view} onChoose={setView} />
      <textarea readOnly wrap="off" aria-label={VIEWS[view]} value={text} />
      <div className="toolbar">
        <button type="button" onClick={() => navigator.clipboard.writeText(text).then(() => inform('Copied.'), report)}>
          Copy
        </button>
      </div>
    </>
  );
}

function freeLevel(words: DdfWords): string {
  const taken = operandsOf(words, '-interrupt_routine').map(([level]) => levelIn(level));
  let level = levelIn(operandsOf(words, '-unit')[0]?.[0]) || 0;
  while (taken.includes(level)) level++;
  return `${level}`;
}

type DdfEditorProps = WindowProps<DdfState> & { onWrite(): Promise<unknown>; onOpen(): Promise<unknown> };

export function DdfEditor({
  state: { pathname, words, modified },
  setState,
  visible,
  onWrite,
  onOpen,
}: DdfEditorProps) {
  const { answer: choices } = usePolled(
    useCallback(() => host.call.ddfChoices(), []),
    false,
  );
  const { answer: review } = usePolled(
    useCallback(() => host.call.reviewDdf({ pathname, words: tidied(words) }), [pathname, words]),
    visible,
  );
  const [visited, setVisited] = useState<DdfOption>();
  const { options = [], cards = [] } = choices ?? {};
  const faults = review?.problems.filter(({ level }) => level !== 'warning') ?? [];
  useBanner({ detail: `${pathname}${modified ? ' (modified)' : ''}` });

  function fillFrom(name: string): void {
    const card = cards.find((each) => each.name === name);
    const named = pathname.endsWith('/') ? pathname + name.replace(/0$/, '') : pathname;
    if (card) setState({ pathname: named, words: withCard(tidied(words), card.words), modified: true });
  }

  return (
    <>
      <div className="toolbar">
        <label className="grow">
          Pathname
          <input
            className="grow"
            spellCheck={false}
            value={pathname}
            onChange={({ target }) => setState({ pathname: target.value })}
          />
        </label>
        <select
          aria-label="Fill in from a card"
          className="ddf-cards"
          value=""
          onChange={({ target }) => fillFrom(target.value)}
        >
          <option value="">Fill in from a card…</option>
          {cards.map(({ name, title }) => (
            <option key={name} value={name}>
              {name}: {title}
            </option>
          ))}
        </select>
        <button type="button" onClick={() => onOpen().catch(report)}>
          Open…
        </button>
        <button type="button" className="primary" disabled={faults.length > 0} onClick={() => onWrite().catch(report)}>
          Write the DDF
        </button>
      </div>
      <div className="ddf-panes">
        <div className="scroll ddf-form">
          {[...new Set(options.map(headingOf))].map((heading) => (
            <fieldset key={heading}>
              <legend>{heading}</legend>
              {options
                .filter((option) => headingOf(option) === heading)
                .map((option) => (
                  <OptionField
                    key={option.name}
                    option={option}
                    given={operandsOf(words, option.name)}
                    problems={review?.problems.filter((problem) => problem.option === option.name) ?? []}
                    suggestions={review?.suggestions[option.name] ?? []}
                    freeLevel={freeLevel(words)}
                    onChange={(given) => setState({ words: withOption(words, option.name, given), modified: true })}
                    onVisit={() => setVisited(option)}
                  />
                ))}
            </fieldset>
          ))}
        </div>
        <div className="ddf-outcome">
          <p className="padded ddf-hint">
            {visited ? (
              <b>{`${visited.name} ${visited.operands}\n`}</b>
            ) : (
              'Fill in the device from a card, then name its driver. Options in bold are required.'
            )}
            {visited?.summary}
          </p>
          {faults.length > 0 && (
            <p className="padded tint-warning">
              To mend before writing: {[...new Set(faults.map(({ option }) => option))].join(' ')}
            </p>
          )}
          {review && <Outcome review={review} />}
        </div>
      </div>
    </>
  );
}
