// The screen: overlapping windows, and beside them an icon for each, so that none is ever lost under the pile.
import { leafOf } from '../files/pathnames.ts';
import { useDesk } from '../store.ts';
import type { DeskWindow } from './layout.ts';
import { kindOf } from './registry.ts';
import { WindowFrame } from './WindowFrame.tsx';
import { focusWindow, isCovered, titleOf, useWindows } from './windows.ts';

/** A pathname's leaf, with places at which it may wrap. */
const labelFor = (title: string) => (leafOf(title) || title).replace(/(?=[._])/g, '\u200b');

function Icon({ window }: { window: DeskWindow }) {
  const { id, colour, shown, glyph } = window;
  const isCurrent = useWindows(({ current }) => current === id);
  const hasAlarm = useWindows(({ alarms }) => alarms.includes(id) && isCovered(id));
  const title = titleOf(window);
  return (
    <button
      type="button"
      className={`icon${shown === 'icon' ? ' closed' : ''}${hasAlarm ? ' alarmed' : ''}`}
      data-colour={colour}
      title={title}
      aria-label={`${shown === 'icon' ? 'Restore' : 'Show'} ${title}`}
      aria-current={isCurrent}
      onClick={() => focusWindow(id)}
    >
      <span className="glyph">{glyph ?? kindOf(window)?.glyph}</span>
      <span className="name">{labelFor(title)}</span>
    </button>
  );
}

export function Desk() {
  const pile = useWindows(({ windows }) => windows);
  const nodeNumber = useDesk((desk) => desk.nodeNumber);
  const isLost = useDesk(({ lost }) => lost !== undefined);
  // The elements keep their order, since moving one would lose its focus and its scrolling.
  const windows = pile.filter(kindOf).sort((one, other) => one.id - other.id);
  return (
    <div className="screen-area" inert={isLost}>
      <main className="desk" key={nodeNumber}>
        {windows.map((window) => (
          <WindowFrame key={window.id} window={window} depth={pile.indexOf(window)} />
        ))}
      </main>
      <nav className="icons" aria-label="Icons">
        {windows.map((window) => window.shown !== 'invisible' && <Icon key={window.id} window={window} />)}
      </nav>
    </div>
  );
}
