// The timeline's canvas. The wheel zooms, dragging pans, and a click chooses the event under the pointer.
import { type PointerEvent, useEffect, useLayoutEffect, useRef } from 'react';
import type { TimelineEvent, TimelineFilter, TrackSummary } from '../../../preload/contract/areas/inspector.ts';
import { host } from '../../connection/host.ts';
import { useWindows } from '../../desk/windows.ts';
import { report } from '../../store.ts';
import { useLook } from '../looking.ts';
import { useSize } from '../use-size.ts';
import { drawLanes, heightFor } from './draw.ts';
import { AXIS_HEIGHT, GUTTER, lengthOf, pan, ROW_HEIGHT, timeOf, type View, zoom } from './view.ts';

/** Pixels by which a click may miss, or move. */
const SLACK = 5;
const MOST_COLUMNS = 8192;
const ZOOM_PER_PIXEL = 0.004;

interface LanesProps {
  filter: TimelineFilter;
  view: View;
  whole: View;
  now: number;
  selected?: TimelineEvent;
  onView(change: (view: View) => View): void;
  onChoose(event: TimelineEvent): void;
}

/** An event within reach of the time, or else the innermost span that covers it. */
async function eventAt(filter: TimelineFilter, { track, shapes }: TrackSummary, time: number, reach: number) {
  const own = { ...filter, track };
  const distance = (event: TimelineEvent) => Math.abs(event.time - time);
  const around = await host.call.listTimeline({ filter: own, at: { time }, before: 1, after: 1 });
  const [nearest] = around.sort((left, right) => distance(left) - distance(right));
  if (nearest && distance(nearest) <= reach) return nearest;
  const covers = (start: number, end = start) => start <= time && time <= end;
  const span = shapes.findLast((shape) => covers(shape.time, shape.end));
  if (!span) return around.find((event) => covers(event.time, event.end?.time));
  return (await host.call.listTimeline({ filter: own, at: { index: span.index }, before: 0, after: 1 })).at(0);
}

export function Lanes({ filter, view, whole, now, selected, onView, onChoose }: LanesProps) {
  const frame = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const drag = useRef<{ x: number; hasMoved: boolean }>(undefined);
  const { width } = useSize(frame);
  const plotWidth = width - GUTTER;
  // Half a screen more on each side, which a pan can show before the next answer comes.
  const margin = lengthOf(view) / 2;
  const stretch = { from: view.from - margin, to: view.to + margin, columns: Math.min(2 * plotWidth, MOST_COLUMNS) };
  const seen = useLook(host.call.summariseTimeline, plotWidth > 0 ? { filter, ...stretch } : undefined);
  const tracks = seen?.answer ?? [];
  // Another theme needs another drawing.
  useWindows(({ theme }) => theme);

  useLayoutEffect(() => {
    if (canvas.current)
      drawLanes(canvas.current, { view, width, tracks, summarised: seen?.question ?? view, now, selected });
  });

  // React's own wheel listener is passive, and could not keep the lanes from scrolling as they zoom.
  useEffect(() => {
    const element = canvas.current;
    function onWheel(event: WheelEvent): void {
      const { deltaX, deltaY, offsetX, shiftKey } = event;
      if (offsetX < GUTTER) return;
      event.preventDefault();
      if (shiftKey || Math.abs(deltaX) > Math.abs(deltaY))
        onView((old) => pan(old, (deltaX || deltaY) / plotWidth, whole));
      else onView((old) => zoom(old, Math.exp(deltaY * ZOOM_PER_PIXEL), timeOf(old, width, offsetX), whole));
    }
    element?.addEventListener('wheel', onWheel, { passive: false });
    return () => element?.removeEventListener('wheel', onWheel);
  });

  function onPointerMove({ clientX }: PointerEvent): void {
    const distance = drag.current ? drag.current.x - clientX : 0;
    if (!drag.current?.hasMoved && Math.abs(distance) < SLACK) return;
    drag.current = { x: clientX, hasMoved: true };
    onView((old) => pan(old, distance / plotWidth, whole));
  }

  async function onPointerUp({ nativeEvent: { offsetX, offsetY } }: PointerEvent): Promise<void> {
    const isClick = drag.current?.hasMoved === false;
    drag.current = undefined;
    const track = tracks[Math.floor((offsetY - AXIS_HEIGHT) / ROW_HEIGHT)];
    if (!isClick || !track || offsetX < GUTTER) return;
    const event = await eventAt(filter, track, timeOf(view, width, offsetX), (SLACK * lengthOf(view)) / plotWidth);
    if (event) onChoose(event);
  }

  return (
    <div ref={frame} className="timeline-lanes">
      <canvas
        ref={canvas}
        style={{ width, height: heightFor(tracks.length) }}
        aria-label={`Lanes: ${tracks.map(({ lane, name }) => `${lane} ${name}`).join(', ')}`}
        onPointerDown={({ clientX, pointerId, currentTarget, button }) => {
          if (button !== 0) return;
          currentTarget.setPointerCapture(pointerId);
          drag.current = { x: clientX, hasMoved: false };
        }}
        onPointerMove={onPointerMove}
        onPointerUp={(event) => onPointerUp(event).catch(report)}
      />
    </div>
  );
}
