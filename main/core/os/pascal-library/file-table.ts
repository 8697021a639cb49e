// What the library knows of each file variable. The variable itself holds one long word, then its buffer: 1 for
// `input`, 2 for `output`, 0 while it is new, and otherwise IN_USE, when its record is found by its address.
import type { CallContext, SystemRoutine } from '../calls/routine.ts';
import type { ProcessContext } from '../process/context.ts';
import { defineData } from '../process/process.ts';
import { Suspend } from '../process/task.ts';
import { StatusError } from '../status/status.ts';
import { STDIN, STDOUT } from '../streams/streams.ts';
import { PascalStatus } from './statuses.ts';

const IN_USE = 3;
const BUFFER_OFFSET = 4;

export interface PascalFile {
  /** `standard` files share a stream with the rest of the program, and never close or rewind it. */
  origin: 'standard' | 'named' | 'temporary';
  stream?: number;
  path?: string;
  /** Absent between `open` and the `reset` or `rewrite` that must follow. */
  mode?: 'reading' | 'writing';
  /** 0 for a text file. */
  elementSize: number;
  /** A longer line is cut. */
  longestLine?: number;
  /** The line being read, ending in a line feed, and the place in it. */
  line?: string;
  column: number;
  /** The buffer variable holds the element at the stream's position, which has moved past it. */
  isBuffered?: boolean;
  atEnd?: boolean;
  /** UCSD's `rewrite` has made it, and it gets its path, with these, only when it is locked. */
  unborn?: { type: string; signature: string };
  readsPastEnd?: number;
}

export const openFiles = defineData<Record<number, PascalFile>>('pascal-files', () => ({}));

export const standardFile = (stream: number): PascalFile => ({
  origin: 'standard',
  stream,
  mode: stream === STDIN ? 'reading' : 'writing',
  elementSize: 0,
  column: 0,
});

const [INPUT_MARK, OUTPUT_MARK] = [1, 2];
const STANDARD_STREAMS = new Map([
  [INPUT_MARK, STDIN],
  [OUTPUT_MARK, STDOUT],
]);

/** The file variable that is a call's first argument. */
export class FileVariable {
  readonly buffer: number;
  private key: number;
  private readonly address: number;
  private standardStream?: number;
  private readonly table: Record<number, PascalFile>;

  constructor(readonly call: CallContext) {
    this.address = call.takeAddress();
    this.buffer = this.address + BUFFER_OFFSET;
    this.table = openFiles.of(call.program);
    const mark = call.memory.read(this.address, 4);
    this.standardStream = STANDARD_STREAMS.get(mark);
    this.key = this.standardStream === undefined ? this.address : mark;
    // An earlier variable at this address, in a frame that has gone, was left open.
    if (mark === 0) this.close();
    if (this.standardStream !== undefined) this.table[this.key] ??= standardFile(this.standardStream);
  }

  get file(): PascalFile | undefined {
    return this.table[this.key];
  }

  attach(file: PascalFile): PascalFile {
    this.close();
    if (this.standardStream === undefined) this.call.memory.write(this.address, 4, IN_USE);
    this.table[this.key] = file;
    return file;
  }

  close(): void {
    const { file } = this;
    if (!file || (file.origin === 'standard' && file.stream === this.standardStream)) return;
    if (file.origin !== 'standard') closeStream(this.call, file);
    delete this.table[this.key];
  }

  /** From now on the variable is one more name for `input` or `output`. */
  joinStandard(stream: typeof STDIN | typeof STDOUT): void {
    if (stream === this.standardStream) return;
    [this.standardStream, this.key] = [stream, stream === STDIN ? INPUT_MARK : OUTPUT_MARK];
    this.call.memory.write(this.address, 4, this.key);
    this.table[this.key] ??= standardFile(stream);
  }

  leaveStandard(): void {
    [this.standardStream, this.key] = [undefined, this.address];
  }

  /** The file, which must be in this mode. */
  ready(mode: 'reading' | 'writing'): PascalFile & { stream: number } {
    const { file } = this;
    if (!file) throw new StatusError(PascalStatus.notOpen);
    if (file.mode === mode && hasStream(file)) return file;
    throw new StatusError(mode === 'reading' ? PascalStatus.resetRequired : PascalStatus.rewriteRequired);
  }
}

const hasStream = (file: PascalFile): file is PascalFile & { stream: number } => file.stream !== undefined;

export function closeStream({ streams }: ProcessContext, file: PascalFile): void {
  if (file.stream !== undefined && streams.isOpen(file.stream)) streams.close(file.stream);
  file.stream = undefined;
}

/** Gives its result, or a Suspend to be run again from its start. */
export type FileOperation = (variable: FileVariable, call: CallContext) => number | Suspend | undefined;

/** Once `run` has finished, the call waits for whatever work it has left with a device. */
export function runAndSettle(
  call: CallContext,
  run: (call: CallContext) => ReturnType<FileOperation>,
): Suspend | undefined {
  if (!call.memo.isDone) {
    const result = run(call);
    if (result instanceof Suspend) return result;
    if (result !== undefined) call.setResult(result);
    call.memo.isDone = true;
  }
  return call.settle();
}

/** An entry whose first argument is a file. */
export function fileRoutine(name: string, run: FileOperation): SystemRoutine & { run: FileOperation } {
  const onFile = (call: CallContext) => run(new FileVariable(call), call);
  return { name: `pas_$${name}`, run, invoke: (call) => runAndSettle(call, onFile) };
}
