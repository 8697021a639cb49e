// The selected frame's source, as the file is now. It has the same margin and hover as an edit pad.

import { EditorState } from '@codemirror/state';
import type { EditorView } from '@codemirror/view';
import { useCallback, useEffect, useMemo, useState } from 'react';
import { decodeTextFile } from '../../preload/contract/text.ts';
import { host } from '../connection/host.ts';
import { Editor, goToLine } from '../editor/Editor.tsx';
import { useAnswer, useDebugger } from './store.ts';

let shown: { path: string; view: EditorView } | undefined;

/** Where the cursor is, if the source has the keyboard. */
export function sourceCursor(): { path: string; line: number } | undefined {
  if (!shown?.view.hasFocus) return undefined;
  const { doc, selection } = shown.view.state;
  return { path: shown.path, line: doc.lineAt(selection.main.head).number };
}

async function readSource(path: string): Promise<{ path: string; text?: string }> {
  const bytes = await host.call.readFile({ pathname: path }).catch(() => undefined);
  return { path, text: bytes && decodeTextFile(bytes) };
}

function SourceText({ path, text, line }: { path: string; text: string; line?: number }) {
  const [view, setView] = useState<EditorView>();
  const time = useDebugger(({ stop }) => stop?.time);
  const setup = useMemo(() => {
    const onView = (created: EditorView) => {
      shown = { path, view: created };
      setView(created);
      return undefined;
    };
    return { path, text, extensions: EditorState.readOnly.of(true), onView };
  }, [path, text]);
  // Again at each stop, since the user may have scrolled away from a line that the program comes back to.
  useEffect(() => {
    if (view && line !== undefined && time !== undefined) goToLine(view, line);
  }, [view, line, time]);
  return <Editor setup={setup} />;
}

export function SourceView({ path, line }: { path: string; line?: number }) {
  const source = useAnswer(useCallback(() => readSource(path), [path]));
  if (!source) return <div className="editor" />;
  if (source.text === undefined) return <p className="empty">The source {source.path} is not on this node.</p>;
  return <SourceText path={source.path} text={source.text} line={source.path === path ? line : undefined} />;
}
