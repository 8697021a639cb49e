// The commands that arrange windows and move between them.
import { grown, moved } from '../desk/geometry.ts';
import { padControls } from '../desk/pad-controls.ts';
import { loadFont } from '../desk/pad-font.ts';
import {
  boxOf,
  changeWindow,
  focusNextWindow,
  focusWindow,
  hideWindow,
  isCovered,
  knownWindows,
  popWindow,
  pushWindow,
  useWindows,
  visibleWindows,
  windowById,
} from '../desk/windows.ts';
import { inform } from '../store.ts';
import { focusCommandWindow } from './command-window.ts';
import { type DmContext, hasMark, ON_OR_OFF, switched, takeMark, type Verb } from './context.ts';

/** The marked place goes to the cursor, taking with it the whole window or the nearest edge or corner. */
function reshape(context: DmContext, action: 'move' | 'grow'): void {
  const mark = takeMark();
  const window = windowById(mark?.window);
  if (!mark || !window) throw new Error('Mark a place in the window first, with dr');
  const box = boxOf(window);
  const [across, down] = [context.point.x - mark.point.x, context.point.y - mark.point.y];
  const third = (at: number, start: number, length: number) => Math.min(2, Math.floor((3 * (at - start)) / length));
  const vertical = ['n', '', 's'][third(mark.point.y, box.top, box.height)] ?? '';
  const horizontal = ['w', '', 'e'][third(mark.point.x, box.left, box.width)] ?? '';
  const changed =
    action === 'move' ? moved(box, across, down) : grown(box, vertical + horizontal || 'se', across, down);
  changeWindow(window.id, { box: changed, maximised: false });
}

const markThenReshape = (action: 'move' | 'grow'): Verb => ({
  run(context) {
    if (hasMark()) return reshape(context, action);
    context.setMark();
    inform('Point at the new place, and give the command again.');
  },
});

const hiding = (shown: 'icon' | 'invisible'): Verb => ({
  options: ['-i', '-w', '-c='],
  names: [0, 1],
  run(context, { names, options }) {
    const window = context.windowNamed(names[0]);
    if (options['-c']) changeWindow(window.id, { glyph: [...options['-c']][0] });
    if ('-i' in options || (!('-w' in options) && window.shown !== shown)) hideWindow(window.id, shown);
    else focusWindow(window.id);
  },
});

const goingTo = (windows: typeof visibleWindows): Verb => ({
  run(context) {
    context.followCursor();
    focusNextWindow(1, windows());
  },
});

const theming = (theme: 'mono' | 'inverse', otherwise: 'colour' | 'mono'): Verb => ({
  options: ON_OR_OFF,
  run: (_, words) =>
    useWindows.setState({ theme: switched(words, useWindows.getState().theme === theme) ? theme : otherwise }),
});

export const WINDOW_VERBS: Record<string, Verb> = {
  dr: { run: (context) => context.setMark() },
  abrt: { run: takeMark },
  wp: {
    options: ['-t', '-b'],
    names: [0, 1],
    run(context, { names, options }) {
      const { id } = context.windowNamed(names[0]);
      if ('-t' in options || (!('-b' in options) && isCovered(id))) popWindow(id);
      else pushWindow(id);
    },
  },
  wm: { run: (context) => reshape(context, 'move') },
  wg: { run: (context) => reshape(context, 'grow') },
  wme: markThenReshape('move'),
  wge: markThenReshape('grow'),
  wi: hiding('invisible'),
  icon: hiding('icon'),
  tn: goingTo(visibleWindows),
  ti: goingTo(() => visibleWindows().filter(({ id }) => padControls.get(id)?.inputPad)),
  tni: goingTo(() => knownWindows().filter(({ shown }) => shown === 'icon')),
  tdm: { run: focusCommandWindow },
  mono: theming('mono', 'colour'),
  inv: theming('inverse', 'mono'),
  fl: { names: [1, 1], run: (_, { names }) => loadFont(names[0]) },
  msg: { names: [1, Infinity], run: (_, { names }) => inform(names.join(' ')) },
  // The screen is never out of date, so all that there is to clear is the message.
  rs: { run: () => inform('') },
};
