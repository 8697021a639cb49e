// One window: its banner and border, moving and growing by mouse, and taking the keyboard when asked.
import { memo, type PointerEvent, useEffect, useMemo, useRef, useState } from 'react';
import { report } from '../store.ts';
import { type Banner, BannerContext, MODE_NAMES } from './banner.ts';
import { Contained } from './Contained.tsx';
import { type Box, grown, moved } from './geometry.ts';
import type { DeskWindow } from './layout.ts';
import { kindOf } from './registry.ts';
import { boxOf, changeWindow, closeWindow, hideWindow, popWindow, titleOf, useWindows } from './windows.ts';

const EDGES = ['n', 's', 'w', 'e', 'nw', 'ne', 'sw', 'se'];
const CONTROLS = ':is(input, select, textarea, button, [tabindex="0"]):not(:disabled)';

const percent = (fraction: number) => `${fraction * 100}%`;

/** The keyboard goes back to where it was in the window, or to the control that asks for it, or to the first. */
function useKeyboard(id: number) {
  const body = useRef<HTMLDivElement>(null);
  const lastFocused = useRef<HTMLElement>(undefined);
  const request = useWindows(({ focusRequest }) => (focusRequest?.id === id ? focusRequest : undefined));
  useEffect(() => {
    const place = body.current;
    if (!request || !place || (place !== document.activeElement && place.contains(document.activeElement))) return;
    const remembered = lastFocused.current?.isConnected && lastFocused.current !== place ? lastFocused.current : null;
    const control = remembered ?? place.querySelector('[data-autofocus]') ?? place.querySelector(CONTROLS);
    place.focus({ preventScroll: true });
    if (control instanceof HTMLElement) control.focus({ preventScroll: true });
  }, [request]);
  return { body, lastFocused };
}

/** While the mouse is down the box is the frame's own, so that the layout is written only once. */
function useDragging(window: DeskWindow) {
  const [dragged, setDragged] = useState<Box>();
  function startDrag(start: PointerEvent<HTMLElement>, edges?: string): void {
    const handle = start.currentTarget;
    const desk = handle.closest('.desk')?.getBoundingClientRect();
    if (!desk || start.button !== 0 || window.maximised || (start.target as Element).closest('button')) return;
    let box = window.box;
    const follow = ({ clientX, clientY }: MouseEvent) => {
      const across = (clientX - start.clientX) / desk.width;
      const down = (clientY - start.clientY) / desk.height;
      box = edges ? grown(window.box, edges, across, down) : moved(window.box, across, down);
      setDragged(box);
    };
    const finish = () => {
      handle.removeEventListener('pointermove', follow);
      changeWindow(window.id, { box });
      setDragged(undefined);
    };
    handle.setPointerCapture(start.pointerId);
    handle.addEventListener('pointermove', follow);
    handle.addEventListener('lostpointercapture', finish, { once: true });
  }
  return { box: dragged ?? boxOf(window), startDrag };
}

function ModeLetters({ letters = '' }: Banner) {
  return Object.entries(MODE_NAMES)
    .filter(([letter]) => letters.includes(letter))
    .map(([letter, name]) => (
      <abbr key={letter} title={name}>
        {letter}
      </abbr>
    ));
}

export const WindowFrame = memo(({ window, depth }: { window: DeskWindow; depth: number }) => {
  const { id, colour, shown, maximised } = window;
  const title = titleOf(window);
  const isCurrent = useWindows(({ current }) => current === id);
  const [banner, setBanner] = useState<Banner>({});
  const { body, lastFocused } = useKeyboard(id);
  const { box, startDrag } = useDragging(window);
  const content = useMemo(() => kindOf(window)?.render(window), [window]);
  const toggleMaximised = () => changeWindow(id, { maximised: !maximised });
  const { left, top, width, height } = box;

  return (
    <section
      className={`window${isCurrent ? ' current' : ''}${shown === 'window' ? '' : ' put-away'}`}
      aria-label={title}
      data-window={id}
      data-colour={colour}
      inert={shown !== 'window'}
      style={{ left: percent(left), top: percent(top), width: percent(width), height: percent(height), zIndex: depth }}
      onFocus={() => useWindows.setState({ current: id })}
      onKeyUp={({ key }) => key === 'Tab' && popWindow(id)}
      onPointerDownCapture={() => popWindow(id)}
    >
      {/* biome-ignore lint/a11y/noStaticElementInteractions: the Window menu does the same from the keyboard. */}
      <header
        className="banner"
        onPointerDown={(event) => {
          event.preventDefault();
          useWindows.setState({ current: id, focusRequest: { id } });
          startDrag(event);
        }}
        onDoubleClick={toggleMaximised}
      >
        <h2 title={title}>
          <bdi>{title}</bdi>
        </h2>
        <span className="detail">{banner.detail}</span>
        <span>{banner.position}</span>
        <span className="modes">
          <ModeLetters letters={banner.letters} />
        </span>
        <span className="buttons">
          <button
            type="button"
            tabIndex={-1}
            aria-label={`Make ${title} an icon`}
            onClick={() => hideWindow(id, 'icon')}
          >
            <i className="to-icon" />
          </button>
          <button
            type="button"
            tabIndex={-1}
            aria-label={`Maximise ${title}`}
            aria-pressed={maximised}
            onClick={toggleMaximised}
          >
            <i className="to-whole" />
          </button>
          <button
            type="button"
            tabIndex={-1}
            aria-label={`Close ${title}`}
            onClick={() => closeWindow(id).catch(report)}
          >
            ×
          </button>
        </span>
      </header>
      <div
        className="window-body"
        ref={body}
        tabIndex={-1}
        onFocusCapture={({ target }) => {
          lastFocused.current = target;
        }}
      >
        <BannerContext value={setBanner}>
          <Contained>{content}</Contained>
        </BannerContext>
      </div>
      {!maximised &&
        EDGES.map((edges) => (
          <div key={edges} className={`edge ${edges}`} onPointerDown={(event) => startDrag(event, edges)} />
        ))}
    </section>
  );
});
