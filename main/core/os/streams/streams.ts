// A process's streams, by id. Reading may have to wait; opening, writing and closing never do.
import { describeLimit, LIMITS } from '../../support/limits.ts';
import { decodeLine, encodeText } from '../../support/text.ts';
import { needsConverting } from '../../support/text-stream.ts';
import { bytesOf, type Content, contentOf } from '../files/content.ts';
import { PLAIN_FILE } from '../files/volume.ts';
import type { ProcessContext } from '../process/context.ts';
import { Suspend } from '../process/task.ts';
import { NamingStatus, StreamStatus } from '../status/codes.ts';
import { StatusError } from '../status/status.ts';
import { type BufferStream, bufferStream, checkBufferSpace, fileStream } from './basic-kinds.ts';
import type { OpenOptions, OpenStream, ReadRequest, ReadResult, StreamKind } from './stream-kind.ts';
import { type TerminalStream, terminalStream } from './terminal.ts';
import { readAsText, WHOLE_LINE } from './text-reading.ts';

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;
export const HIGHEST_STREAM_ID = LIMITS.streams - 1;

export class Streams {
  constructor(private readonly context: ProcessContext) {}

  /** Returns the new id. The stream is closed when the running program ends, if not before. */
  open(pathname: string, options: OpenOptions): number {
    const { files, kernel } = this.context;
    const { read = false, write = false, create, truncate, append } = options;
    const access = { readable: read, writable: write };
    this.freeId();
    // A special file answers to its name in any case; a plain one is never emptied under a name it does not have.
    const near = files.resolve(pathname);
    if (near.info) {
      for (const kind of kernel.catalogue.streamKinds.values()) {
        const state = kind.open?.(this.context, near.path, near.info, options);
        if (state !== undefined) return this.connect(kind, state, access);
      }
    }
    const { path, info } = create && truncate ? files.resolve(pathname, { exact: true }) : near;
    if (!info && !create) throw new StatusError(NamingStatus.notFound, { subject: pathname });
    if (info && info.kind !== 'file') throw new StatusError(NamingStatus.notFile, { subject: pathname });
    if (write && info && info.type !== PLAIN_FILE) {
      throw new StatusError(StreamStatus.wrongType, { subject: pathname, detail: `it is a ${info.type} file` });
    }
    if (!info || truncate) files.write(path, contentOf());
    if (files.volumeOf(path) === kernel.disk) return this.connect(fileStream, { path, position: 0, append }, access);
    const content = files.readContent(path);
    checkBufferSpace(kernel, content.length);
    return this.connect(bufferStream, { content, position: 0, append, hostPath: path }, access);
  }

  /** A stream, for reading and writing, on bytes that belong to no file. */
  openBuffer(content: Content = contentOf()): number {
    return this.connect(bufferStream, { content, position: 0 }, { readable: true, writable: true });
  }

  /** Everything in a stream from `openBuffer`. */
  bufferBytes(id: number): Uint8Array {
    return bytesOf((this.describe(id).state as BufferStream).content).slice();
  }

  connect<State>(kind: StreamKind<State>, state: State, access: { readable: boolean; writable: boolean }): number {
    const { kernel, program } = this.context;
    const id = this.freeId();
    const key = kernel.state.nextStreamKey++;
    kernel.state.streams[key] = { kind: kind.name, state, references: 0, ...access };
    this.assign(id, key);
    program.openedStreams.push(id);
    return id;
  }

  /** Makes `target`, or else a free id, stand for the same stream as `id`. What `target` stood for is closed. */
  duplicate(id: number, target?: number): number {
    this.describe(id);
    const key = this.context.process.streams[id];
    const copy = target ?? this.freeId();
    this.assign(copy, key);
    if (target === undefined) this.context.program.openedStreams.push(copy);
    return copy;
  }

  close(id: number): void {
    this.describe(id);
    for (const program of this.context.process.programs) {
      program.openedStreams = program.openedStreams.filter((other) => other !== id);
    }
    this.assign(id, null);
  }

  /** Makes ids 0, 1, 2... stand for the streams that `ids` stand for now, and returns what `takeBack` needs. */
  lend(ids: (number | null)[]): (number | null)[] {
    const { kernel, process } = this.context;
    const keys = ids.map((id) => (id === null ? null : (process.streams[id] ?? null)));
    const saved = ids.map((_, id) => process.streams[id] ?? null);
    for (const key of saved) if (key !== null) kernel.state.streams[key].references++;
    for (const [id, key] of keys.entries()) this.assign(id, key);
    return saved;
  }

  takeBack(saved: (number | null)[]): void {
    for (const [id, key] of saved.entries()) {
      this.assign(id, key);
      if (key !== null) this.context.kernel.state.streams[key].references--;
    }
  }

  closeAll(): void {
    for (const id of this.context.process.streams.keys()) if (this.isOpen(id)) this.close(id);
  }

  isOpen(id: number): boolean {
    return (this.context.process.streams[id] ?? null) !== null;
  }

  describe(id: number): OpenStream {
    const { kernel, process } = this.context;
    if (id < 0 || id > HIGHEST_STREAM_ID) throw new StatusError(StreamStatus.idOutOfRange);
    const key = process.streams[id] ?? null;
    if (key === null) throw new StatusError(StreamStatus.notOpen);
    return kernel.state.streams[key];
  }

  /** The terminal that the stream leads to, if it does. */
  terminalOf(id: number): number | undefined {
    const stream = this.isOpen(id) ? this.describe(id) : undefined;
    return stream?.kind === terminalStream.name ? (stream.state as TerminalStream).terminal : undefined;
  }

  /** Whether a person types into it. */
  isInteractive(id: number): boolean {
    const terminal = this.terminalOf(id);
    return terminal !== undefined && this.context.kernel.state.terminals[terminal].interactive;
  }

  read(id: number, request: ReadRequest): ReadResult {
    const stream = this.describe(id);
    if (!stream.text || !needsConverting(stream.text)) return this.readRaw(stream, request);
    return readAsText(stream.text, request, () => this.readRaw(stream, WHOLE_LINE));
  }

  /** For a program's formatted input. Standard input is text that a person saved; other streams are its own data. */
  readProgramLine(id: number, limit = WHOLE_LINE.limit): ReadResult {
    const request = { limit, line: true };
    return id === STDIN ? this.readTextLine(id, request) : this.read(id, request);
  }

  /** A line of text without its line end. */
  readLine(id: number): string | null | Suspend {
    const bytes = this.readTextLine(id);
    return bytes === null || bytes instanceof Suspend ? bytes : decodeLine(bytes);
  }

  /** Text is written as UTF-8. */
  write(id: number, data: Uint8Array | string): void {
    const stream = this.describe(id);
    if (!stream.writable) throw new StatusError(StreamStatus.readOnly);
    if (data.length === 0) return;
    this.kindOf(stream).write(stream.state, typeof data === 'string' ? encodeText(data) : data, this.context);
  }

  /** Returns the new position, so an offset of 0 from `current` tells the present one. */
  seek(id: number, offset: number, from: 'start' | 'current' | 'end' = 'start'): number {
    const stream = this.describe(id);
    const extent = this.kindOf(stream).extent?.(stream.state, this.context);
    if (!extent) throw new StatusError(StreamStatus.illegalOperation);
    const position = offset + { start: 0, current: extent.cursor.position, end: extent.length }[from];
    if (position < 0) throw new StatusError(StreamStatus.beforeStart);
    if (from !== 'current' || offset !== 0) stream.text = undefined;
    extent.cursor.position = position;
    return position;
  }

  /** The bytes of a line and its line feed, however the text was saved. Devices and people are taken as they are. */
  private readTextLine(id: number, request = WHOLE_LINE): ReadResult {
    const stream = this.describe(id);
    if (this.kindOf(stream).open || this.isInteractive(id)) return this.read(id, request);
    stream.text ??= {};
    return readAsText(stream.text, request, () => this.readRaw(stream, request));
  }

  private readRaw(stream: OpenStream, request: ReadRequest): ReadResult {
    if (!stream.readable) throw new StatusError(StreamStatus.writeOnly);
    return this.kindOf(stream).read(stream.state, request, this.context);
  }

  private kindOf({ kind }: OpenStream): StreamKind {
    const found = this.context.kernel.catalogue.streamKinds.get(kind);
    if (!found) throw new Error(`There is no kind of stream "${kind}".`);
    return found;
  }

  private freeId(): number {
    for (let id = STDERR + 1; id <= HIGHEST_STREAM_ID; id++) if (!this.isOpen(id)) return id;
    throw new StatusError(StreamStatus.noMoreStreams, { detail: `a process has at most ${describeLimit('streams')}` });
  }

  private assign(id: number, key: number | null): void {
    const { kernel, process } = this.context;
    const { streams } = kernel.state;
    const oldKey = process.streams[id] ?? null;
    while (process.streams.length < id) process.streams.push(null);
    process.streams[id] = key;
    if (key !== null) streams[key].references++;
    if (oldKey === null || --streams[oldKey].references > 0) return;
    const closed = streams[oldKey];
    delete streams[oldKey];
    this.kindOf(closed).close?.(closed.state, this.context);
  }
}
