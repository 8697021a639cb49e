// The processor as the node sees it: the registers, and the loop that runs instructions until something stops it.
import { BusReplay } from './bus-replay.ts';
import { CodeCache } from './code-cache.ts';
import { BusFault, DataPath } from './data-path.ts';
import { setCcr } from './instructions/flags.ts';
import { getStatus, SYSTEM_BITS, setStatus } from './instructions/system.ts';
import { completesInstruction, Interpreter, NO_EXCEPTION } from './interpreter.ts';
import { PageCache } from './page-cache.ts';
import {
  type FrameChanges,
  type MemorySystem,
  type Processor,
  type Registers,
  type Stop,
  Vector,
} from './processor.ts';
import { Layout, SLOT_COUNT, Slot, StatusBit, userRegisters } from './state.ts';
import { Translator } from './translator/translator.ts';
import { createWasmMemory } from './translator/wasm.ts';
import { WrittenFrames } from './written-frames.ts';

export { userRegisters } from './state.ts';

const TRACE_BITS = StatusBit.traceAll | StatusBit.traceFlow;

export interface ProcessorOptions {
  /** Whether hot code is translated to WebAssembly. It is, unless this is false or the host cannot. */
  translate?: boolean;
  /** Translates code on its second run, whatever that costs. For testing the translator. */
  eager?: boolean;
}

export interface MeasuredProcessor extends Processor {
  /** How many regions have been translated, and how many instructions have run in them. */
  readonly translated: { regions: number; instructions: number };
}

class Mc68020 implements MeasuredProcessor {
  readonly ram: Uint8Array;
  readonly general: Int32Array;
  readonly float: Float64Array;
  instructionCount = 0;
  stepOver = false;

  /** Signed, which JavaScript engines handle faster. */
  private address = 0;
  private breakpoints = new Set<number>();
  private readonly slots: Int32Array;
  private readonly pages: PageCache;
  private readonly code: CodeCache;
  private readonly replay: BusReplay;
  private readonly written: WrittenFrames;
  private readonly interpreter: Interpreter;
  private readonly translator: Translator | undefined;

  constructor(ramBytes: number, memory: MemorySystem, { translate = true, eager = false }: ProcessorOptions) {
    const shared = translate ? createWasmMemory(Layout.ram + ramBytes) : undefined;
    const buffer = shared?.buffer ?? new ArrayBuffer(Layout.ram + ramBytes);
    this.ram = new Uint8Array(buffer, Layout.ram, ramBytes);
    this.slots = new Int32Array(buffer, Layout.slots, SLOT_COUNT);
    this.general = this.slots.subarray(0, 16);
    this.float = new Float64Array(buffer, Layout.floats, 8);
    this.pages = new PageCache(buffer);
    this.code = new CodeCache(buffer, memory);
    this.replay = new BusReplay(this.slots);
    this.written = new WrittenFrames(ramBytes, this.pages);
    const data = new DataPath(buffer, this.pages, memory, this.replay, this.written);
    this.interpreter = new Interpreter(this.slots, this.float, data);
    this.translator = shared && new Translator({ memory: shared, pages: this.pages, code: this.code, data, eager });
  }

  get translated(): MeasuredProcessor['translated'] {
    return this.translator?.statistics ?? { regions: 0, instructions: 0 };
  }

  get pc(): number {
    return this.address >>> 0;
  }

  set pc(address: number) {
    this.address = address | 0;
  }

  get sr(): number {
    return getStatus(this.interpreter) as number;
  }

  /** Like MOVE to SR, this switches stacks if the mode changes. */
  set sr(status: number) {
    setStatus(this.interpreter, status);
    this.interpreter.keepChanges();
  }

  run(limit: number): Stop {
    this.interpreter.paused = false;
    try {
      return this.runInstructions(limit);
    } catch (thrown) {
      this.interpreter.undo();
      if (thrown instanceof BusFault && thrown.kind === 'page-fault') this.replay.keep(this.address);
      else this.replay.discard();
      if (!(thrown instanceof BusFault)) throw thrown;
      return { kind: thrown.kind, address: thrown.address, access: thrown.access };
    }
  }

  private runInstructions(limit: number): Stop {
    const { interpreter, translator, slots } = this;
    let { stepOver } = this;
    this.stepOver = false;
    translator?.startRun();
    while (this.instructionCount < limit && !interpreter.paused) {
      const { address } = this;
      if (this.breakpoints.size > 0 && !stepOver && this.breakpoints.has(address)) return { kind: 'breakpoint' };
      stepOver = false;
      if (address & 1) return exception(Vector.addressError, address);
      const step = this.code.fetch(address);
      const tracing = slots[Slot.system] & TRACE_BITS;
      if (translator && !tracing && !this.replay.isPending) {
        const executed = translator.run(step, limit - this.instructionCount, this.instructionCount);
        if (executed > 0) {
          this.instructionCount += executed;
          this.address = translator.pc;
          continue;
        }
      }
      interpreter.execute(step);
      this.replay.discard();
      translator?.observe(step, interpreter.jumped ? interpreter.nextPc : undefined, this.instructionCount);
      const vector = interpreter.exception;
      if (vector !== NO_EXCEPTION && !completesInstruction(vector)) return exception(vector, address);
      this.address = interpreter.nextPc;
      this.instructionCount++;
      if (vector !== NO_EXCEPTION) return exception(vector, address);
      if (tracing && (tracing & StatusBit.traceAll || interpreter.jumped)) return exception(Vector.trace, address);
    }
    return { kind: 'limit' };
  }

  yieldAfterInstruction(): void {
    this.interpreter.pause();
  }

  /** This and `loadRegisters` run at every system call, and loops are quicker than copies for so few numbers. */
  saveRegisters(into = userRegisters()): Registers {
    const { slots, float } = this;
    const controlLength = (this.replay.isPending ? Slot.system : Slot.replayPc) - Slot.floatCondition;
    if (into.control.length !== controlLength) into.control = new Int32Array(controlLength);
    const { general, control, float: savedFloat } = into;
    for (let index = 0; index < general.length; index++) general[index] = slots[index];
    for (let index = 0; index < controlLength; index++) control[index] = slots[Slot.floatCondition + index];
    // Hosts differ in the NaNs that they make.
    for (let index = 0; index < float.length; index++) {
      savedFloat[index] = Number.isNaN(float[index]) ? Number.NaN : float[index];
    }
    into.pc = this.pc;
    into.sr = this.sr;
    return into;
  }

  loadRegisters({ general, pc, sr, control, float }: Registers): void {
    const { slots } = this;
    this.replay.discard();
    for (let index = 0; index < general.length; index++) slots[index] = general[index];
    for (let index = 0; index < control.length; index++) slots[Slot.floatCondition + index] = control[index];
    for (let index = 0; index < float.length; index++) this.float[index] = float[index];
    this.pc = pc;
    slots[Slot.system] = sr & SYSTEM_BITS;
    setCcr(this.interpreter, sr);
    this.interpreter.keepChanges();
  }

  flushPage(address: number): void {
    this.pages.flush(address);
    this.code.flush(address);
  }

  flushAllPages(): void {
    this.pages.flushAll();
    this.code.flushAll();
  }

  noteWrite(physicalAddress: number, length: number): void {
    this.written.note(physicalAddress, length);
    this.translator?.noteWrite(physicalAddress, length);
  }

  framesWrittenSince(mark: number): FrameChanges {
    return this.written.since(mark);
  }

  setBreakpoints(addresses: readonly number[]): void {
    this.breakpoints = new Set(addresses.map((address) => address | 0));
    this.translator?.setBreakpoints(this.breakpoints);
  }
}

const exception = (vector: number, address: number): Stop => ({
  kind: 'exception',
  vector,
  instructionAddress: address >>> 0,
});

export function createProcessor(
  ramBytes: number,
  memory: MemorySystem,
  options: ProcessorOptions = {},
): MeasuredProcessor {
  return new Mc68020(ramBytes, memory, options);
}
