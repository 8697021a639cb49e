// A window on an edit pad.

import { Compartment, EditorState } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { useEffect, useMemo, useRef, useState } from 'react';
import * as z from 'zod/mini';
import { useStore } from 'zustand';
import { messageOf } from '../../preload/contract/rpc.ts';
import { describeFormat } from '../../preload/contract/text.ts';
import { useBanner } from '../desk/banner.ts';
import { offerControls } from '../desk/pad-controls.ts';
import type { WindowProps } from '../desk/window-kinds.tsx';
import { report } from '../store.ts';
import { controlsOf } from './controls.ts';
import { Editor, type EditorSetup, goToLine } from './Editor.tsx';
import type { Pad } from './pad.ts';
import { loadPad } from './pads.ts';

export const editState = z.object({
  path: z.string(),
  readOnly: z.optional(z.boolean()),
  overstrike: z.optional(z.boolean()),
  wraps: z.optional(z.boolean()),
  /** Of the cursor. */
  line: z.optional(z.int()),
  column: z.optional(z.int()),
});
export type EditState = z.output<typeof editState>;

/** By window. */
export const editorViews = new Map<number, EditorView>();

const PAUSE_MILLISECONDS = 400;
const modes = new Compartment();

const overstriking = EditorView.inputHandler.of((view, from, to, insert) => {
  if (from !== to || view.composing) return false;
  const changes = { from, to: Math.min(from + insert.length, view.state.doc.lineAt(from).to), insert };
  view.dispatch({ changes, selection: { anchor: from + insert.length }, userEvent: 'input.type' });
  return true;
});

export function cursorOf({ doc, selection }: EditorState): { line: number; column: number } {
  const { number, from } = doc.lineAt(selection.main.head);
  return { line: number, column: selection.main.head - from + 1 };
}

function Conflict({ pad, conflict }: { pad: Pad; conflict: 'changed' | 'deleted' }) {
  return (
    <div className="toolbar tint-warning" role="alert">
      <span className="grow">
        {conflict === 'changed' ? 'The file has changed under this pad.' : 'The file has gone.'}
      </span>
      {conflict === 'changed' && (
        <button type="button" onClick={() => pad.revert().catch(report)}>
          Take the file
        </button>
      )}
      <button type="button" onClick={() => pad.save({ overwrite: true }).catch(report)}>
        Write the pad
      </button>
    </div>
  );
}

function LoadedPad({ pad, ...props }: WindowProps<EditState> & { pad: Pad }) {
  const { id, state } = props;
  const { readOnly = false, overstrike = false, wraps = false } = state;
  const { modified, isNew, conflict } = useStore(pad.status);
  const [cursor, setCursor] = useState({ line: 1, column: 1 });
  const latest = useRef(props);
  latest.current = props;

  const setup = useMemo<EditorSetup>(
    () => ({
      path: pad.path,
      text: pad.text,
      extensions: [
        pad.extension,
        modes.of([]),
        EditorView.updateListener.of(
          (update) => (update.selectionSet || update.docChanged) && setCursor(cursorOf(update.state)),
        ),
      ],
      onView(view) {
        const { line, column } = latest.current.state;
        pad.views.add(view);
        editorViews.set(id, view);
        if (line) goToLine(view, line, column);
        const withdraw = offerControls(id, controlsOf(view));
        return () => {
          withdraw();
          pad.views.delete(view);
          if (editorViews.get(id) === view) editorViews.delete(id);
        };
      },
    }),
    [pad, id],
  );

  useEffect(() => {
    const effects = modes.reconfigure([
      EditorState.readOnly.of(readOnly),
      overstrike && !readOnly ? overstriking : [],
      wraps ? EditorView.lineWrapping : [],
    ]);
    editorViews.get(id)?.dispatch({ effects });
  }, [id, readOnly, overstrike, wraps]);

  useEffect(() => {
    const timer = setTimeout(() => latest.current.setState(cursor), PAUSE_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [cursor]);

  useBanner({
    detail: [modified ? '(modified)' : isNew && '(no such file yet)', describeFormat(pad.format)]
      .filter(Boolean)
      .join(' '),
    position: `${cursor.line}:${cursor.column}`,
    letters: readOnly ? 'R' : overstrike ? '' : 'I',
  });

  return (
    <>
      {conflict && <Conflict pad={pad} conflict={conflict} />}
      <Editor setup={setup} />
    </>
  );
}

export function EditPad(props: WindowProps<EditState>) {
  const { path } = props.state;
  const [pad, setPad] = useState<Pad>();
  const [failure, setFailure] = useState<string>();
  useEffect(() => {
    loadPad(path).then(setPad, (error) => setFailure(messageOf(error)));
  }, [path]);
  if (pad) return <LoadedPad {...props} pad={pad} />;
  return failure && <p className="empty">{failure}</p>;
}
