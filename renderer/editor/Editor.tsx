// CodeMirror, set up for a file of the node: highlighting, search, undo, and the margins that features have added.

import { defaultKeymap, history, historyKeymap, indentLess, indentMore } from '@codemirror/commands';
import { bracketMatching, indentUnit } from '@codemirror/language';
import { highlightSelectionMatches, search, searchKeymap } from '@codemirror/search';
import { EditorState, type Extension, type Text } from '@codemirror/state';
import {
  drawSelection,
  EditorView,
  highlightActiveLine,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  rectangularSelection,
} from '@codemirror/view';
import { useEffect, useRef } from 'react';
import { plainPaste } from '../../preload/contract/text.ts';
import { languageFor } from './languages.ts';
import { additionsFor } from './margins.ts';

const INDENT = '  ';

/** Escape and then Tab leaves the editor. */
function insertIndent(view: EditorView): boolean {
  const { state } = view;
  if (state.readOnly || !state.selection.main.empty) return indentMore(view);
  view.dispatch(state.replaceSelection(INDENT), { scrollIntoView: true, userEvent: 'input' });
  return true;
}

const editing = (path: string): Extension => [
  // A help page needs the whole width.
  path.endsWith('.hlp') ? [] : [additionsFor(path), lineNumbers()],
  highlightActiveLine(),
  highlightActiveLineGutter(),
  highlightSpecialChars(),
  highlightSelectionMatches(),
  drawSelection(),
  rectangularSelection(),
  bracketMatching(),
  history(),
  search({ top: true }),
  languageFor(path),
  indentUnit.of(INDENT),
  EditorState.tabSize.of(8),
  EditorState.allowMultipleSelections.of(true),
  EditorState.lineSeparator.of('\n'),
  EditorView.clipboardInputFilter.of(plainPaste),
  EditorView.contentAttributes.of({ 'aria-label': `Text of ${path}`, 'data-autofocus': '' }),
  keymap.of([
    ...defaultKeymap,
    ...historyKeymap,
    ...searchKeymap,
    { key: 'Tab', run: insertIndent, shift: indentLess },
  ]),
];

export interface EditorSetup {
  /** Chooses the language and the margins' marks. */
  path: string;
  text: string | Text;
  extensions?: Extension;
  /** May give a function to call when the view goes. */
  onView?(view: EditorView): (() => void) | undefined;
}

/** Keep `setup` the same from render to render: a new one starts the editor again. */
export function Editor({ setup }: { setup: EditorSetup }) {
  const place = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const parent = place.current;
    if (!parent) return undefined;
    const { path, text, extensions = [], onView } = setup;
    const view = new EditorView({ parent, doc: text, extensions: [extensions, editing(path)] });
    const release = onView?.(view);
    // The window got the keyboard while its text was still on the way.
    if (document.activeElement === parent.closest('.window-body')) view.focus();
    return () => {
      release?.();
      view.destroy();
    };
  }, [setup]);
  return <div className="editor" ref={place} />;
}

/** Puts the cursor at a line and column, both from 1, and brings it into sight. */
export function goToLine(view: EditorView, line: number, column = 1): void {
  const { doc } = view.state;
  const { from, to } = doc.line(Math.max(1, Math.min(line, doc.lines)));
  const anchor = Math.min(from + Math.max(0, column - 1), to);
  const yMargin = view.scrollDOM.clientHeight / 4;
  view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { yMargin }) });
}
