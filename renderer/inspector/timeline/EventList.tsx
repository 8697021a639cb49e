// The events around the selection in words, as `trace` gives them.
import { memo, useEffect, useRef } from 'react';
import type { TimelineEvent } from '../../../preload/contract/areas/inspector.ts';
import { duration, placeName, seconds } from '../../format.ts';
import { useSize } from '../use-size.ts';

/** On each side of the anchor. */
export const LISTED = 40;

interface EventListProps {
  events: TimelineEvent[];
  selected?: number;
  /** The event to keep in view. */
  anchor?: number;
  now: number;
  onSelect(event: TimelineEvent): void;
  /** Selects it, and goes to its moment. */
  onChoose(event: TimelineEvent): void;
}

export const EventList = memo(function EventList({
  events,
  selected,
  anchor,
  now,
  onSelect,
  onChoose,
}: EventListProps) {
  const frame = useRef<HTMLDivElement>(null);
  const { height } = useSize(frame);
  const first = events.at(0)?.index;

  useEffect(() => {
    const list = frame.current;
    const row = list?.querySelector<HTMLElement>(`[data-index="${anchor ?? first}"]`);
    if (list && row) list.scrollTop = row.offsetTop - (height - row.offsetHeight) / 2;
  }, [anchor, first, height]);

  const place = events.findIndex(({ index }) => index === anchor);
  const more = (label: string, edge: TimelineEvent) => (
    <button type="button" className="link" tabIndex={-1} onClick={() => onSelect(edge)}>
      {label}
    </button>
  );
  return (
    <div ref={frame} className="scroll timeline-events">
      {events.length === 0 && <p className="empty">No events here. Run a program, or widen the filter.</p>}
      {place >= LISTED - 1 && more('Earlier events', events[0])}
      <table className="table" aria-label="Events">
        <tbody>
          {events.map((event) => {
            const { index, time, lane, track, text, end, place, failed, moment } = event;
            const classes = [index === selected && 'selected', moment > now && 'faint'];
            return (
              <tr
                key={index}
                data-index={index}
                className={classes.filter(Boolean).join(' ')}
                onClick={() => onChoose(event)}
              >
                <td className="number">{seconds(time)}</td>
                <td className="faint">
                  {lane} {track}
                </td>
                <td className={failed ? 'timeline-text bad' : 'timeline-text'}>
                  {failed && '! '}
                  {text}
                  {end && ` -> ${end.outcome}`}
                </td>
                <td className="number faint">{end && end.time > time && duration(end.time - time)}</td>
                <td>{place && placeName(place)}</td>
              </tr>
            );
          })}
        </tbody>
      </table>
      {events.length - place >= LISTED && more('Later events', events[events.length - 1])}
    </div>
  );
});
