// What other features add to every edit pad: a gutter of marks, tinted lines, and text under the mouse.
import { type Extension, RangeSet, StateEffect, StateField, type Text } from '@codemirror/state';
import { Decoration, EditorView, GutterMarker, gutter, hoverTooltip, ViewPlugin } from '@codemirror/view';
import { report } from '../store.ts';

export interface LineMark {
  /** From 1. */
  line: number;
  /** A few characters for the gutter. */
  text?: string;
  /** Of the gutter's mark, such as `bad`, `warning` or `good`. */
  className?: string;
  /** Read out, and shown under the mouse. */
  label?: string;
  /** Of the whole line, such as `tint-bad`, `tint-warning`, `tint-good` or `tint-current`. */
  lineClass?: string;
}

interface Margin {
  /** Its gutter has the class `margin-NAME`. One with no `onClick` takes no room while it has no marks. */
  name: string;
  /** `path` is exact and absolute. Marks move with the text as it is edited, until the answer changes. */
  marks(path: string): LineMark[];
  /** Calls the listener when marks may have changed, and gives a function that stops: a store's `subscribe`. */
  subscribe(listener: () => void): () => void;
  onClick?(path: string, line: number): unknown;
}

interface HoverPlace {
  path: string;
  line: number;
  /** The name under the mouse, with what selects it: `csr^.status`, `unit->count`, `table[3].next`. */
  expression: string;
}

const additions: ((path: string) => Extension)[] = [];

/** For whatever a margin or a hover cannot do. */
export const addEditorExtension = (make: (path: string) => Extension): void => void additions.push(make);

export const additionsFor = (path: string): Extension => additions.map((make) => make(path));

class Marker extends GutterMarker {
  constructor(readonly mark: LineMark) {
    super();
  }

  override toDOM(): Node {
    const { text = '', className = '', label = '' } = this.mark;
    return Object.assign(document.createElement('span'), { textContent: text, className, title: label });
  }
}

function placeMarks(marks: LineMark[], doc: Text) {
  const placed = marks
    .filter(({ line }) => line >= 1 && line <= doc.lines)
    .map((mark) => ({ mark, at: doc.line(mark.line).from }));
  const markers = placed.flatMap(({ mark, at }) => (mark.text ? new Marker(mark).range(at) : []));
  const tints = placed.flatMap(({ mark, at }) =>
    mark.lineClass ? Decoration.line({ class: mark.lineClass }).range(at) : [],
  );
  return { source: JSON.stringify(marks), markers: RangeSet.of(markers, true), tints: Decoration.set(tints, true) };
}

function marginExtension({ name, marks, subscribe, onClick }: Margin, path: string): Extension {
  const replace = StateEffect.define<LineMark[]>();
  const field = StateField.define({
    create: ({ doc }) => placeMarks(marks(path), doc),
    update(placed, { effects, changes, newDoc }) {
      for (const effect of effects) if (effect.is(replace)) return placeMarks(effect.value, newDoc);
      if (changes.empty) return placed;
      return { ...placed, markers: placed.markers.map(changes), tints: placed.tints.map(changes) };
    },
    provide: (self) => EditorView.decorations.from(self, ({ tints }) => tints),
  });
  const follower = ViewPlugin.define((view) => {
    const refresh = () => {
      const fresh = marks(path);
      if (JSON.stringify(fresh) !== view.state.field(field).source) view.dispatch({ effects: replace.of(fresh) });
    };
    // Later, because a store may change in the middle of the editor's own update.
    return { destroy: subscribe(() => queueMicrotask(refresh)) };
  });
  const column = gutter({
    class: `margin margin-${name}${onClick ? ' clickable' : ''}`,
    markers: ({ state }) => state.field(field).markers,
    renderEmptyElements: onClick !== undefined,
    domEventHandlers: {
      mousedown({ state }, { from }) {
        (async () => onClick?.(path, state.doc.lineAt(from).number))().catch(report);
        return onClick !== undefined;
      },
    },
  });
  return [field, follower, column];
}

export const defineMargin = (margin: Margin): void => addEditorExtension((path) => marginExtension(margin, path));

const SELECTED_NAME = /(?:[\w$]+(?:\^|\[[^\][]*\])*(?:\.|->))*[\w$]+$/;
const LONGEST_EXPRESSION = 200;

/** `describe` gives plain text, or nothing if it has nothing to say. */
export function defineHover(describe: (place: HoverPlace) => Promise<string | undefined>): void {
  addEditorExtension((path) =>
    hoverTooltip(async ({ state }, position) => {
      const { number: line, from } = state.doc.lineAt(position);
      const word = state.wordAt(position);
      const before = word ? state.sliceDoc(Math.max(from, word.to - LONGEST_EXPRESSION), word.to) : '';
      const expression = SELECTED_NAME.exec(before)?.[0];
      const text = expression && (await describe({ path, line, expression }).catch(() => undefined));
      if (!word || !text) return null;
      const dom = Object.assign(document.createElement('pre'), { className: 'hover-text', textContent: text });
      return { pos: word.from, end: word.to, above: true, create: () => ({ dom }) };
    }),
  );
}
