// The events around the selection in words, as `trace` gives them.
import { useEffect, useRef } from 'react';
import type { TimelineEvent } from '../../../preload/contract/inspector.ts';
import { duration, placeName, seconds } from '../format.ts';

interface EventListProps {
  events: TimelineEvent[];
  selected?: number;
  /** The event to keep in view. */
  anchor?: number;
  now: number;
  onChoose(event: TimelineEvent): void;
}

export function EventList({ events, selected, anchor, now, onChoose }: EventListProps) {
  const frame = useRef<HTMLDivElement>(null);
  const first = events.at(0)?.index;

  useEffect(() => {
    const list = frame.current;
    const row = list?.querySelector<HTMLElement>(`[data-index="${anchor ?? first}"]`);
    if (list && row) list.scrollTop = row.offsetTop - (list.clientHeight - row.offsetHeight) / 2;
  }, [anchor, first]);

  if (events.length === 0) return <p className="empty">No events here. Run a program, or widen the filter.</p>;
  return (
    <div ref={frame} className="scroll timeline-events">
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
                <td className="number faint">{end && duration(end.time - time)}</td>
                <td>{place && placeName(place)}</td>
              </tr>
            );
          })}
        </tbody>
      </table>
    </div>
  );
}
