// Adds the debugger to the desktop: its menu items and keys, and its margin and hover in every edit pad.
import { commandsChanged, defineCommands } from '../commands/registry.ts';
import { host } from '../connection/host.ts';
import { currentEditor } from '../editor/edit-windows.ts';
import { defineHover, defineMargin, type LineMark } from '../editor/margins.ts';
import { askForCondition, breakpointsIn, toggleBreakpoint } from './actions.ts';
import { debuggerWindow } from './DebuggerWindow.tsx';
import './debugger.css';
import { MOVEMENTS } from './movements.ts';
import { sourceCursor } from './SourceView.tsx';
import { isStopped, selectedFrameOf, useDebugger } from './store.ts';

const SOURCE_FILE = /\.(pas|c|h|s)$/i;

function atCursor(act: (path: string, line: number) => Promise<void>) {
  return () => {
    const cursor = currentEditor() ?? sourceCursor();
    if (!cursor) throw new Error('Put the cursor on a line of source first.');
    return act(cursor.path, cursor.line);
  };
}

defineCommands('Debug', [
  { id: 'debugger', label: 'Debugger', keys: ['Alt+1'], toolbar: 'Debugger', run: () => debuggerWindow.open({}) },
  { id: 'toggle-breakpoint', label: 'Set or Remove Breakpoint', keys: ['F9'], run: atCursor(toggleBreakpoint) },
  {
    id: 'breakpoint-condition',
    label: 'Breakpoint with Condition...',
    keys: ['Shift+F9'],
    run: atCursor(askForCondition),
  },
  {
    id: 'pause-node',
    label: 'Pause',
    keys: ['Shift+F5'],
    enabled: () => !isStopped(),
    run: () => host.call.pauseNode(),
  },
]);

for (const backwards of [false, true]) {
  defineCommands(
    'Debug',
    MOVEMENTS.map(({ movement, key, ...labels }) => ({
      id: `move-${backwards ? 'back-' : ''}${movement}`,
      label: backwards ? labels.backwards : labels.forwards,
      keys: [backwards ? `Mod+${key}` : key],
      // Never disabled: a browser would take F5 and reload the page.
      run: () => (backwards || isStopped()) && host.call.move({ movement, backwards }),
    })),
  );
}

useDebugger.subscribe(commandsChanged);

// Whoever asked for a moment has shown the window, and a console shows its own stops.
host.on('stopped', ({ hasConsole, reason }) => {
  if (!hasConsole && reason !== 'moment') debuggerWindow.open({}, { focus: reason !== 'writer' && reason !== 'step' });
});

function marksIn(path: string): LineMark[] {
  const marks = new Map<number, LineMark>();
  for (const { id, line = 0, enabled, condition } of breakpointsIn(path)) {
    const text = enabled ? (condition ? '◆' : '●') : '○';
    marks.set(line, { line, text, className: 'bad', label: `Breakpoint ${id}${condition ? ` if ${condition}` : ''}` });
  }
  const { state } = useDebugger.getState();
  const { file, line } = selectedFrameOf(state) ?? {};
  if (file === path && line !== undefined) {
    const isInnermost = state?.frames.slice(0, state.selectedFrame).every((frame) => frame.file === undefined);
    const lineClass = isInnermost ? (state?.reason === 'fault' ? 'tint-bad' : 'tint-current') : 'tint-good';
    const mark = marks.get(line);
    marks.set(line, { ...mark, line, text: `${mark?.text ?? ''}${isInnermost ? '▶' : '▷'}`, lineClass });
  }
  return [...marks.values()];
}

defineMargin({
  name: 'breakpoints',
  marks: marksIn,
  subscribe: useDebugger.subscribe,
  onClick: (path, line) => SOURCE_FILE.test(path) && toggleBreakpoint(path, line),
});

defineHover(async ({ path, expression }) => {
  const { frames = [], selectedFrame = 0 } = useDebugger.getState().state ?? {};
  if (frames.length === 0) return undefined;
  const inFile = frames[selectedFrame]?.file === path ? -1 : frames.findIndex(({ file }) => file === path);
  const { failed, text, type } = await host.call.evaluate({ expression, frame: inFile < 0 ? selectedFrame : inFile });
  return failed ? undefined : `${expression} = ${text}\n${type}`;
});
