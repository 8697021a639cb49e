// What the timeline shows, and what can be done with the record as a whole.
import * as z from 'zod/mini';
import { LANES, type Lane, lane, type TimelineFilter } from '../../../preload/contract/areas/inspector.ts';
import { host } from '../../connection/host.ts';
import { inform, report } from '../../store.ts';
import { takePulse } from '../looking.ts';

const LONGEST_FILTER = 64;

export const filterState = z.object({
  hidden: z.optional(z.array(lane)),
  words: z.optional(z.string().check(z.maxLength(LONGEST_FILTER))),
  onlyFailures: z.optional(z.boolean()),
});
export type FilterState = z.output<typeof filterState>;

export const filterOf = ({ hidden = [], words = '', onlyFailures = false }: FilterState): TimelineFilter => ({
  lanes: LANES.filter((each) => !hidden.includes(each)),
  words: words.split(/\s+/).filter(Boolean),
  onlyFailures,
});

/** As a download, since writing it on the node would change the node. */
async function exportTrace(filter: TimelineFilter): Promise<void> {
  const { json, events, hasEarlier } = await host.call.exportTimeline({ filter });
  const href = URL.createObjectURL(new Blob([json.slice()], { type: 'application/json' }));
  Object.assign(document.createElement('a'), { href, download: 'timeline.json' }).click();
  URL.revokeObjectURL(href);
  inform(`The trace has ${hasEarlier ? 'the last ' : ''}${events} events. Perfetto opens it.`);
}

interface FilterBarProps {
  state: FilterState;
  setState(changes: FilterState): void;
  onFit(): void;
}

export function FilterBar({ state, setState, onFit }: FilterBarProps) {
  const { hidden = [], words = '', onlyFailures = false } = state;
  const toggle = (name: Lane) =>
    setState({ hidden: hidden.includes(name) ? hidden.filter((other) => other !== name) : [...hidden, name] });
  return (
    <div className="toolbar timeline-filter">
      {LANES.map((name) => (
        <label key={name}>
          <input type="checkbox" checked={!hidden.includes(name)} onChange={() => toggle(name)} />
          {name}
        </label>
      ))}
      <input
        className="grow"
        aria-label="Filter"
        placeholder="Call, register or card"
        maxLength={LONGEST_FILTER}
        spellCheck={false}
        value={words}
        onChange={({ target }) => setState({ words: target.value })}
      />
      <label>
        <input type="checkbox" checked={onlyFailures} onChange={() => setState({ onlyFailures: !onlyFailures })} />
        only failures
      </label>
      <button type="button" title="Show it all, and keep up with the node (Home)" onClick={onFit}>
        Fit
      </button>
      <button
        type="button"
        title="Save as Chrome trace JSON, for Perfetto"
        onClick={() => exportTrace(filterOf(state)).catch(report)}
      >
        Export
      </button>
      <button
        type="button"
        title="Forget all events so far"
        onClick={() => host.call.clearTimeline().then(takePulse).then(onFit, report)}
      >
        Clear
      </button>
    </div>
  );
}
