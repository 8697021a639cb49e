// An edit pad: one file's text, shared by all its windows. Unsaved text is kept with the node as it is typed.

import { Annotation, type ChangeSet, type Extension, Text } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { buf as checksumOf } from 'crc-32';
import * as z from 'zod/mini';
import { createStore } from 'zustand';
import {
  asUtf8,
  decodeFile,
  ENCODING_NAMES,
  encodeFile,
  findMisfit,
  isTextFile,
  type TextFormat,
  textFormat,
} from '../../preload/contract/text.ts';
import { host } from '../connection/host.ts';
import { keepWithNode } from '../desk/keeping.ts';
import { ask } from '../store.ts';

const LARGEST_FILE = 4 << 20;
/** A longer text is kept after a pause in the typing, and not at every key. */
const LONGEST_KEPT_AT_ONCE = 200_000;
const PAUSE_MILLISECONDS = 300;

/** A released format. `checksum` is the CRC-32 of the file that the edits started from, if there was one. */
export const keptPad = z.object({
  version: z.literal(1),
  path: z.string(),
  text: z.string(),
  format: textFormat,
  checksum: z.optional(z.number()),
});

/** Marks a change that a view only mirrors. */
const mirrored = Annotation.define<boolean>();

const textOf = (text: string) => Text.of(text.split('\n'));

/** The one change that leaves most of the text alone, so that cursors and marks stay where they are. */
function difference(before: string, after: string) {
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  let end = 0;
  while (start < shorter && before[start] === after[start]) start++;
  while (start + end < shorter && before.at(-1 - end) === after.at(-1 - end)) end++;
  return { from: start, to: before.length - end, insert: after.slice(start, after.length - end) };
}

async function readText(pathname: string) {
  const entry = await host.call.describeFile({ pathname });
  if (!entry) return { ...decodeFile(new Uint8Array()), checksum: undefined };
  if (entry.length > LARGEST_FILE)
    throw new Error(`${pathname} is too large to edit: the limit is ${LARGEST_FILE >> 20} MB.`);
  const bytes = await host.call.readFile({ pathname });
  if (!isTextFile(bytes)) throw new Error(`${pathname} is not a text file.`);
  return { ...decodeFile(bytes), checksum: checksumOf(bytes) };
}

export class Pad {
  /** `conflict` says what has happened to the file under text that is not saved. */
  readonly status = createStore<{ modified: boolean; isNew?: boolean; conflict?: 'changed' | 'deleted' }>(() => ({
    modified: false,
  }));
  readonly views = new Set<EditorView>();
  text = Text.empty;
  format: TextFormat = { encoding: 'utf-8', byteOrderMark: false, lineEnd: '\n' };
  /** Undefined when no file has this text to compare with. */
  private savedText?: Text = Text.empty;
  private checksum?: number;
  private stamp?: string;
  private keepTimer?: number;
  private queue: Promise<unknown> = Promise.resolve();
  private isClosed = false;

  /** `key` is where the node keeps the unsaved text. */
  constructor(
    readonly path: string,
    readonly key: string,
  ) {}

  get modified(): boolean {
    return this.status.getState().modified;
  }

  /** Joins a view to the pad. */
  get extension(): Extension {
    return EditorView.updateListener.of(({ docChanged, transactions, changes, view }) => {
      if (docChanged && !transactions.some((each) => each.annotation(mirrored))) this.edited(changes, view);
    });
  }

  resume({ text, format, checksum }: z.output<typeof keptPad>): void {
    Object.assign(this, { text: textOf(text), format, checksum, savedText: undefined });
    this.status.setState({ modified: true });
  }

  /** Takes the file's text, dropping any edits. In a window that can be undone. */
  revert(): Promise<void> {
    return this.inTurn(async () => this.take(await readText(this.path)));
  }

  /** Notices another program's change: follows it if nothing would be lost, and else shows the conflict. */
  check(): Promise<void> {
    return this.inTurn(async () => {
      const entry = await host.call.describeFile({ pathname: this.path });
      const stamp = `${entry?.modified} ${entry?.length}`;
      if (stamp === this.stamp) return;
      this.stamp = stamp;
      const file = await readText(this.path).catch(() => undefined);
      if (file && file.checksum === this.checksum) {
        this.savedText = textOf(file.text);
        this.status.setState({ conflict: undefined });
      } else if (file && entry && !this.modified) {
        this.take(file);
      } else {
        // The pad now has the only copy of its text.
        this.savedText = undefined;
        this.status.setState({ conflict: entry ? 'changed' : 'deleted' });
      }
      this.noteText();
    });
  }

  /** False if the user thought better of it. With `backUp`, the old file becomes NAME.bak. */
  save({ backUp = false, overwrite = false } = {}): Promise<boolean> {
    return this.inTurn(async () => {
      const { path: pathname } = this;
      const old = (await host.call.describeFile({ pathname })) && (await host.call.readFile({ pathname }));
      if (old && checksumOf(old) !== this.checksum && !overwrite) {
        const title = `${pathname} has changed since this pad read it. Overwrite it?`;
        if (!(await ask({ kind: 'question', title, choices: ['Overwrite'] }))) return false;
      }
      const { text } = this;
      const format = await this.formatFor(text.toString());
      if (!format || this.isClosed) return false;
      const bytes = encodeFile(text.toString(), format, old);
      if (old && backUp) await host.call.writeFile({ pathname: `${pathname}.bak`, bytes: old });
      await host.call.writeFile({ pathname, bytes });
      this.format = format;
      this.settle(text, checksumOf(bytes));
      return true;
    });
  }

  /** Stops the pad from touching the node, which may be another one by now. */
  close(): void {
    this.isClosed = true;
    clearTimeout(this.keepTimer);
  }

  private inTurn<Result>(action: () => Promise<Result>): Promise<Result> {
    const result = this.queue.then(action);
    this.queue = result.catch(() => {});
    return result;
  }

  /** The file's own, if that can hold the text. Undefined if it cannot, and the user wants no other. */
  private async formatFor(text: string): Promise<TextFormat | undefined> {
    const misfit = findMisfit(text, this.format);
    if (!misfit) return this.format;
    const title =
      `${this.path} is in ${ENCODING_NAMES[this.format.encoding]}, which has no "${misfit.character}" ` +
      `(line ${misfit.line}). UTF-8 holds every character. Cancel leaves the file and the pad as they are.`;
    return (await ask({ kind: 'question', title, choices: ['Save as UTF-8'] })) ? asUtf8(this.format) : undefined;
  }

  private take({ text, format, checksum }: Awaited<ReturnType<typeof readText>>): void {
    const changes = difference(this.text.toString(), text);
    this.text = textOf(text);
    this.format = format;
    for (const view of this.views) view.dispatch({ changes, annotations: mirrored.of(true) });
    this.settle(this.text, checksum);
  }

  private settle(savedText: Text, checksum: number | undefined): void {
    this.savedText = savedText;
    this.checksum = checksum;
    this.status.setState({ conflict: undefined });
    this.noteText();
  }

  private edited(changes: ChangeSet, source: EditorView): void {
    this.text = source.state.doc;
    for (const view of this.views) if (view !== source) view.dispatch({ changes, annotations: mirrored.of(true) });
    this.noteText();
  }

  private noteText(): void {
    const wasModified = this.modified;
    this.status.setState({ modified: !this.savedText?.eq(this.text), isNew: this.checksum === undefined });
    clearTimeout(this.keepTimer);
    if (this.text.length <= LONGEST_KEPT_AT_ONCE || this.modified !== wasModified) this.keep();
    else this.keepTimer = window.setTimeout(() => this.keep(), PAUSE_MILLISECONDS);
  }

  private keep(): void {
    if (this.isClosed) return;
    const { path, text, format, checksum, modified } = this;
    const kept = modified ? JSON.stringify({ version: 1, path, text: text.toString(), format, checksum }) : undefined;
    keepWithNode(this.key, kept, { unsavedWork: modified });
  }
}
