// An editor, as the Display Manager's commands see it.
import { undo } from '@codemirror/commands';
import { openSearchPanel } from '@codemirror/search';
import { EditorView } from '@codemirror/view';
import type { PadControls, PadText } from '../desk/pad-controls.ts';

export function controlsOf(view: EditorView): PadControls {
  const { scrollDOM } = view;
  const pad: PadText = {
    get text() {
      return view.state.doc.toString();
    },
    get selection() {
      return view.state.selection.main;
    },
    get readOnly() {
      return view.state.readOnly;
    },
    select: (anchor, head) => view.dispatch({ selection: { anchor, head }, scrollIntoView: true }),
    change: (changes) => view.dispatch({ changes }),
    undo: () => undo(view),
  };
  const lineAt = (index: number) => view.state.doc.line(Math.max(1, Math.min(index + 1, view.state.doc.lines)));
  return {
    atCursor: () => pad,
    shown: () => pad,
    sight: () => ({
      top: Math.round(scrollDOM.scrollTop / view.defaultLineHeight),
      lines: Math.floor(scrollDOM.clientHeight / view.defaultLineHeight),
    }),
    scrollTo: (top) =>
      view.dispatch({ effects: EditorView.scrollIntoView(lineAt(top).from, { y: 'start', yMargin: 0 }) }),
    scrollSideways: (columns) => scrollDOM.scrollBy(columns * view.defaultCharacterWidth, 0),
    openFind: () => openSearchPanel(view),
  };
}
