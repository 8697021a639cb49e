// One value as a row that opens to show its parts. A click on the value edits it; one that has just changed is marked.
import { useCallback, useState } from 'react';
import type { ValueView } from '../../preload/contract/areas/debugger.ts';
import { host } from '../connection/host.ts';
import { report } from '../store.ts';
import { useAnswer, useDebugger } from './store.ts';
import { TextEntry } from './TextEntry.tsx';

interface ValueRowProps {
  value: ValueView;
  depth?: number;
  onRemove?(): void;
}

function Parts({ whole, depth, first }: { whole: ValueView; depth: number; first: number }) {
  const { expression, partCount } = whole;
  const parts = useAnswer(useCallback(() => host.call.valueParts({ expression, first }), [expression, first])) ?? [];
  const [showsMore, setShowsMore] = useState(false);
  const next = first + parts.length;
  const hasMore = parts.length > 0 && next < partCount;
  return (
    <>
      {parts.map((part) => (
        <ValueRow key={part.expression} value={part} depth={depth} />
      ))}
      {hasMore && showsMore && <Parts whole={whole} depth={depth} first={next} />}
      {hasMore && !showsMore && (
        <button
          type="button"
          className="link"
          style={{ marginLeft: `${2 * depth + 3}ch` }}
          onClick={() => setShowsMore(true)}
        >
          {partCount - next} more
        </button>
      )}
    </>
  );
}

/** Whether this text came with the present moment. */
function useJustChanged(text: string): boolean {
  const time = useDebugger(({ stop }) => stop?.time);
  const [seen, setSeen] = useState<{ text: string; changedAt?: number }>({ text });
  if (seen.text !== text) setSeen({ text, changedAt: time });
  return time !== undefined && seen.changedAt === time;
}

function RowActions({ value: { expression, place }, onRemove }: ValueRowProps) {
  const bytes = place && { ...place, length: Math.max(1, place.length), label: expression };
  return (
    <span className="debugger-actions">
      {bytes && (
        <>
          <button
            type="button"
            aria-label={`Stop when ${expression} is written`}
            title="Stop when it is written"
            onClick={() => host.call.setWatchpoint(bytes).catch(report)}
          >
            break
          </button>
          <button
            type="button"
            aria-label={`Who wrote ${expression}?`}
            title="Go back to whatever last wrote it"
            onClick={() => host.call.lastWriter(bytes).catch(report)}
          >
            who?
          </button>
        </>
      )}
      {onRemove && (
        <button type="button" aria-label={`Remove ${expression}`} onClick={onRemove}>
          ×
        </button>
      )}
    </span>
  );
}

export function ValueRow({ value, depth = 0, onRemove }: ValueRowProps) {
  const { name, expression, text, type, partCount, editable, failed } = value;
  const [isOpen, setOpen] = useState(false);
  const [isEditing, setEditing] = useState(false);
  const mark = useJustChanged(text) ? 'debugger-changed' : '';
  return (
    <>
      <div className="debugger-row" data-expression={expression} style={{ paddingLeft: `${2 * depth}ch` }}>
        <button
          type="button"
          className="debugger-name"
          title={type}
          disabled={partCount === 0}
          aria-expanded={partCount > 0 ? isOpen : undefined}
          onClick={() => setOpen(!isOpen)}
        >
          <span aria-hidden="true">{partCount === 0 ? '' : isOpen ? '−' : '+'}</span>
          {name}
        </button>
        {isEditing ? (
          <TextEntry
            label={`New value of ${expression}`}
            initial={text}
            onEnter={(entered) => host.call.assign({ expression, value: entered })}
            onDone={() => setEditing(false)}
          />
        ) : (
          <button
            type="button"
            className={`debugger-text ${failed ? 'faint' : mark}`}
            title={text}
            disabled={!editable}
            onClick={() => setEditing(true)}
          >
            {text}
          </button>
        )}
        <span className="faint debugger-type">{type}</span>
        <RowActions value={value} onRemove={onRemove} />
      </div>
      {isOpen && partCount > 0 && <Parts whole={value} depth={depth + 1} first={0} />}
    </>
  );
}
