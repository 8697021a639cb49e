// The timeline's window: lanes above, and the same events in words below.
import { type KeyboardEvent, useCallback, useEffect, useState } from 'react';
import type { Pulse, TimelineEvent, TimelineFilter } from '../../../preload/contract/areas/inspector.ts';
import { host } from '../../connection/host.ts';
import { goToMoment } from '../../debugger/actions.ts';
import { useBanner } from '../../desk/banner.ts';
import { defineWindowKind, type WindowProps } from '../../desk/window-kinds.tsx';
import { popWindow } from '../../desk/windows.ts';
import { openFile } from '../../editor/edit-windows.ts';
import { duration } from '../../format.ts';
import { inform, report } from '../../store.ts';
import { OnShow, useLook, usePulse } from '../looking.ts';
import { EventList, LISTED } from './EventList.tsx';
import { FilterBar, type FilterState, filterOf, filterState } from './FilterBar.tsx';
import { Lanes } from './Lanes.tsx';
import { lengthOf, pan, reveal, type View, viewOfAll, zoom } from './view.ts';

const PAN_STEP = 0.2;
const SETTLING_MILLISECONDS = 150;
const NO_RECORD: Pulse['timeline'] = { from: 0, to: 0, records: 0, lost: 0 };

/** The history may have given up a moment that the timeline still has. Then only the line can be shown. */
async function visit({ moment, place }: TimelineEvent, window: number): Promise<void> {
  const { earliest } = await host.call.debuggerState();
  const isKept = moment >= earliest;
  if (isKept) await goToMoment(moment);
  else inform('That moment is older than the history, so the node stays where it is.');
  if (!isKept && place?.line !== undefined) await openFile(place.file, { line: place.line, focus: false });
  popWindow(window);
}

/** The value, once it has stopped changing. Laying out the list again at every step would slow a pan. */
function useSettled<Value>(value: Value): Value {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), SETTLING_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [value]);
  return settled;
}

function useListed(filter: TimelineFilter, selected: TimelineEvent | undefined, time: number) {
  const at = selected ? { index: selected.index } : { time };
  const events = useLook(host.call.listTimeline, { filter, at, before: LISTED, after: LISTED })?.answer ?? [];
  return { events, anchor: (selected ?? events.find((event) => event.time >= time) ?? events.at(-1))?.index };
}

function Timeline({ id, state, setState, visible }: WindowProps<FilterState>) {
  const pulse = usePulse((store) => (visible ? store.pulse : undefined));
  const { now = 0, timeline: whole = NO_RECORD } = pulse ?? {};
  /** With none, the view is the whole record, and the list follows the node. */
  const [chosenView, setView] = useState<View>();
  const [selected, setSelected] = useState<TimelineEvent>();
  const view = chosenView ?? viewOfAll(whole);
  const middle = (view.from + view.to) / 2;
  const filter = filterOf(state);
  const inView =
    selected && selected.time <= view.to && (selected.end ?? selected).time >= view.from ? selected : undefined;
  const { events, anchor } = useListed(filter, inView, useSettled(chosenView && middle) ?? now);
  const changeView = (change: (old: View) => View) => setView((old) => change(old ?? viewOfAll(whole)));
  const lost = whole.lost > 0 ? `, the first ${whole.lost.toLocaleString('en')} dropped` : '';
  useBanner({
    detail: `${whole.records.toLocaleString('en')} records${lost}`,
    position: `${duration(lengthOf(view))} in view`,
  });

  const select = useCallback((event: TimelineEvent) => {
    setSelected(event);
    setView((old) => old && reveal(old, event.time));
  }, []);

  const choose = useCallback(
    (event: TimelineEvent) => {
      setSelected(event);
      visit(event, id).catch(report);
    },
    [id],
  );

  function step(by: number): void {
    const event = events[events.findIndex(({ index }) => index === anchor) + (inView ? by : 0)];
    if (event) select(event);
  }

  function showAll(): void {
    setView(undefined);
    setSelected(undefined);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const zoomBy = (factor: number) => () => changeView((old) => zoom(old, factor, inView?.time ?? middle, whole));
    const actions: Record<string, (() => unknown) | undefined> = {
      ArrowLeft: () => changeView((old) => pan(old, -PAN_STEP, whole)),
      ArrowRight: () => changeView((old) => pan(old, PAN_STEP, whole)),
      ArrowUp: () => step(-1),
      ArrowDown: () => step(1),
      '+': zoomBy(0.5),
      '=': zoomBy(0.5),
      '-': zoomBy(2),
      Home: showAll,
      Enter: () => selected && choose(selected),
    };
    const action = event.altKey || event.ctrlKey || event.metaKey ? undefined : actions[event.key];
    if (action) event.preventDefault();
    action?.();
  }

  return (
    <>
      <FilterBar state={state} setState={setState} onFit={showAll} />
      <div
        className="timeline"
        role="listbox"
        aria-label="Timeline events"
        tabIndex={0}
        data-autofocus
        onKeyDown={onKeyDown}
      >
        <Lanes
          filter={filter}
          view={view}
          whole={whole}
          now={now}
          selected={selected}
          onView={changeView}
          onChoose={choose}
        />
        <EventList
          events={events}
          selected={selected?.index}
          anchor={anchor}
          now={now}
          onSelect={select}
          onChoose={choose}
        />
        <p className="faint timeline-hint">
          Click or Enter: go to that moment. Wheel, + -: zoom. Drag, Left, Right: pan. Up, Down: select.
        </p>
      </div>
    </>
  );
}

export const timelineWindow = defineWindowKind({
  kind: 'timeline',
  title: 'Timeline',
  glyph: '||',
  place: { left: 0, top: 0.44, width: 1, height: 0.56 },
  state: filterState,
  Body: (props) => (
    <OnShow value={props.visible}>
      <Timeline {...props} />
    </OnShow>
  ),
});
