// A JavaScript engine whose whole memory can be kept and put back. Each run starts from such a snapshot, so nothing that
// a script does outlasts the run, a run that was cut off leaves no harm, and one engine serves every script.
import { LIMITS } from '../../../support/limits.ts';
import { decodeBytes, encodeText } from '../../../support/text.ts';
import { type CFunctions, type Instance, instantiate, isTrap, SPARE_PAGES, STACK_BYTES } from './instance.ts';

/** The address of a value in the engine. It is good until a snapshot from before its making is put back. */
export type Value = number;

/** The one function through which a script reaches out. */
export type Host = (text: string, bytes: Uint8Array | undefined) => string | Uint8Array;

export interface Snapshot {
  statics: Uint8Array;
  heap: Uint8Array;
}

/** A run has ended early. `thrown` is there unless the engine was cut off where it stood. */
export class Stopped extends Error {
  constructor(
    readonly reason: 'threw' | 'work' | 'memory' | 'stack' | 'waiting',
    readonly thrown?: Value,
  ) {
    super(reason);
  }
}

const EvaluateAs = { script: 0, module: 1 };
const PromiseState = { pending: 0, rejected: 2 };
const DEFAULT_INTRINSICS = 0;
/** The engine is asked to stop when only this much fuel is left, as it then knows the very line. */
const RESERVE = 2_000_000;
/** The allocator's note of the free space lies just past the last block. */
const HEAP_SLACK = 64;

export class Engine {
  host: Host = () => '';
  /** Its memory has grown, which would give later runs more than earlier ones had. */
  isSpent = false;
  /** A new context, with nothing evaluated. */
  private readonly blank: Snapshot;
  private readonly instance: Instance;
  private readonly c: CFunctions;
  private readonly context: number;
  /** Static data, then the stack, then the heap. */
  private readonly heapStart: number;
  private view: Uint8Array;
  private mayGrow = false;
  private wasInterrupted = false;

  constructor() {
    this.instance = instantiate({
      shouldInterrupt: () => (this.wasInterrupted ||= this.stepsLeft < 0),
      growMemory: (bytes) => this.growMemory(bytes),
      callHost: (_context, _self, count, values) => this.callHost(count, values),
    });
    const { c, memory } = this.instance;
    this.c = c;
    this.view = new Uint8Array(memory.buffer);
    this.stepsLeft = RESERVE;
    c.initialize();
    this.heapStart = c.getStackPointer();
    const runtime = c.newRuntime();
    c.setMaxStackSize(runtime, LIMITS.cardStack);
    c.enableInterruptHandler(runtime);
    this.context = c.newContext(runtime, DEFAULT_INTRINSICS);
    this.blank = this.snapshot();
  }

  get stepsLeft(): number {
    return this.instance.fuel.value - RESERVE;
  }

  set stepsLeft(steps: number) {
    this.instance.fuel.value = steps + RESERVE;
  }

  snapshot(): Snapshot {
    const { view, heapStart } = this;
    const words = new Int32Array(view.buffer);
    let used = words.length;
    while (words[used - 1] === 0) used--;
    return { statics: view.slice(0, heapStart - STACK_BYTES), heap: view.slice(heapStart, 4 * used + HEAP_SLACK) };
  }

  /** Clears what earlier runs left above the heap, which a snapshot would otherwise take for its own. */
  startAfresh(steps: number): void {
    this.view.fill(0, this.heapStart);
    this.start(this.blank, steps);
  }

  start({ statics, heap }: Snapshot, steps: number): void {
    this.view.set(statics);
    this.view.set(heap, this.heapStart);
    this.mayGrow = false;
    this.wasInterrupted = false;
    this.stepsLeft = steps;
    this.c.setStackPointer(this.heapStart);
  }

  /** Lets the engine be asked about a run that has stopped. One that was cut off still has its frames. */
  revive(steps: number): void {
    this.mayGrow = true;
    this.wasInterrupted = false;
    this.stepsLeft = steps;
  }

  /** Throws Stopped, whichever way the engine fails. */
  guard<Result>(run: () => Result): Result {
    try {
      return run();
    } catch (error) {
      if (isTrap(error)) throw new Stopped(this.stepsLeft < 0 ? 'work' : 'memory');
      // The engine's frames lie on the host's stack too, and a few of its routines do not count their depth.
      if (error instanceof RangeError && /call stack/.test(error.message)) throw new Stopped('stack');
      throw error;
    }
  }

  /** A module gives its exports. */
  evaluate(source: string, name: string, kind: keyof typeof EvaluateAs): Value {
    const { c, context } = this;
    const bytes = encodeText(source);
    const [text, filename] = [this.copyIn(bytes), this.copyIn(encodeText(name))];
    const value = this.checked(c.evaluate(context, text, bytes.length, filename, 0, EvaluateAs[kind]));
    c.free(text);
    const state = c.promiseState(context, value);
    if (state === PromiseState.pending) throw new Stopped('waiting');
    if (state === PromiseState.rejected) throw this.stoppedBy(c.promiseResult(context, value));
    return state < 0 ? value : c.promiseResult(context, value);
  }

  call(callee: Value, argument: Value = this.c.getUndefined()): Value {
    const list = this.copyIn(new Uint8Array(Int32Array.of(argument).buffer));
    return this.checked(this.c.call(this.context, callee, this.c.getUndefined(), 1, list));
  }

  property(owner: Value, name: string): Value {
    return this.checked(this.c.getProperty(this.context, owner, this.newText(name)));
  }

  newHostFunction(): Value {
    return this.c.newFunction(this.context, this.copyIn(encodeText('host')), 2, 0, 0);
  }

  newText(text: string): Value {
    const address = this.copyIn(encodeText(text));
    const value = this.c.newString(this.context, address);
    this.c.free(address);
    return value;
  }

  textOf(value: Value): string {
    const address = this.c.getString(this.context, value);
    const text = decodeBytes(this.view.subarray(address, this.view.indexOf(0, address)));
    this.c.freeCString(this.context, address);
    return text;
  }

  private stoppedBy(thrown: Value): Stopped {
    return new Stopped(this.wasInterrupted ? 'work' : 'threw', thrown);
  }

  private checked(value: Value): Value {
    const thrown = this.c.resolveException(this.context, value);
    if (thrown !== 0) throw this.stoppedBy(thrown);
    return value;
  }

  /** With a zero after the bytes. */
  private copyIn(bytes: Uint8Array): number {
    const address = this.c.allocate(bytes.length + 1);
    if (address === 0) throw new Stopped('memory');
    this.view.set(bytes, address);
    this.view[address + bytes.length] = 0;
    return address;
  }

  private bytesOf(buffer: Value): Uint8Array {
    const address = this.c.getArrayBuffer(this.context, buffer);
    const bytes = this.view.slice(address, address + this.c.getArrayBufferLength(this.context, buffer));
    this.c.free(address);
    return bytes;
  }

  private callHost(count: number, values: number): Value {
    const { c, context } = this;
    const text = this.textOf(c.argumentAt(values, 0));
    const answer = this.host(text, count > 1 ? this.bytesOf(c.argumentAt(values, 1)) : undefined);
    if (typeof answer === 'string') return this.newText(answer);
    return c.newArrayBuffer(context, this.copyIn(answer), answer.length);
  }

  private growMemory(bytes: number): boolean {
    const { memory } = this.instance;
    if (!this.mayGrow || this.isSpent) throw new Stopped('memory');
    this.isSpent = true;
    memory.grow(SPARE_PAGES);
    this.view = new Uint8Array(memory.buffer);
    return bytes >>> 0 <= this.view.length;
  }
}
