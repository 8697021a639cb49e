// What each call of the driver gave back to the program: its result, what its arguments point to, and how much it
// printed. If all of that is as in the normal run, the driver has claimed success.
import { A7, D0 } from '../../../cpu/processor.ts';
import { gpioEvents, type ReleaseCause } from '../../../os/gpio/gpio-events.ts';
import { peekGpioState } from '../../../os/gpio/state.ts';
import { imageAt, type LoadedImage } from '../../../os/loader/image.ts';
import { GuestMemory } from '../../../os/memory/guest-memory.ts';
import { innermostRegisters } from '../../../os/pokes.ts';
import type { Process } from '../../../os/process/process.ts';
import { Attribute } from '../../../toolchain/dwarf/entries.ts';
import { DataAttribute } from '../../../toolchain/dwarf/source/attributes.ts';
import { planEvents } from '../../faults/saboteur.ts';
import { sourceOf } from '../../source/images.ts';
import type { Rig } from '../trial/rig.ts';
import { type Holdings, holdingsOf, leftBehind } from './holdings.ts';
import { Watcher } from './watcher.ts';

const MOST_ARGUMENTS = 10;

interface OpenCall {
  index: number;
  hasResult: boolean;
  stackPointer: number;
  returnAddress: number;
  pointers: (number | undefined)[];
  printed: number;
}

interface Call {
  routine: number;
  time: number;
  /** No other process was in a call, so that a run can be watched from here on. */
  isAlone: boolean;
  /** One that never returned has none. */
  answer?: string;
  before?: Holdings;
  after?: Holdings;
  /** The injected fault struck during it. */
  metFault?: boolean;
  /** Why a device was released before the next call, if one was. */
  release?: ReleaseCause;
}

export class DriverResults extends Watcher {
  private readonly calls: Call[];
  /** The program works the device, or meets the fault, by itself, so nothing can be told from the driver's calls. */
  private isBypassed = false;
  private readonly entries = new Set<number>();
  private readonly open = new Map<number, OpenCall>();
  /** Data, which is to be judged and so is no part of the driver's answer. By address: when it was first wired. */
  private readonly buffers = new Map<number, number>();

  /** Given `normal`, it takes over what that run had seen by now, which must be the origin or a time from `startFor`. */
  constructor(
    private readonly rig: Rig,
    private readonly countsHoldings = false,
    normal?: DriverResults,
  ) {
    super();
    const { kernel } = rig;
    const gpio = gpioEvents(kernel);
    this.calls = normal?.calls.filter(({ time }) => time < kernel.now) ?? [];
    for (const [address, time] of normal?.buffers ?? []) if (time <= kernel.now) this.buffers.set(address, time);
    this.hold(
      gpio.on('acquired', () => this.findEntries()),
      gpio.on('released', ({ cause }) => {
        const last = this.calls.pop();
        if (last) this.calls.push({ ...last, release: cause });
      }),
      gpio.on('wired', ({ address }) => this.buffers.set(address, this.buffers.get(address) ?? kernel.now)),
      kernel.events.on('breakpoint', ({ process, address }) => this.noteBreakpoint(process, address)),
      kernel.machine.events.on('registerAccess', () => {
        const byProgram = rig.sites.instruction !== undefined && !kernel.state.interrupt && this.open.size === 0;
        this.isBypassed ||= byProgram;
      }),
      planEvents(kernel).on('chance', ({ fault: { kind }, strikes }) => {
        if (!strikes) return;
        for (const { index } of this.open.values()) this.calls[index].metFault = true;
        const isAnswerToCall = kind === 'failed-call' || kind === 'bus-timeout';
        this.isBypassed ||= isAnswerToCall && !kernel.state.interrupt && this.open.size === 0;
      }),
      () => kernel.machine.processor.setBreakpoints([]),
    );
    this.findEntries();
  }

  /** The latest moment from which to run for a fault that strikes at this time. */
  startFor(time: number): number {
    return this.calls.findLast((call) => call.isAlone && call.time < time)?.time ?? this.rig.originTime;
  }

  /** Whether every call was answered as in the normal run, up to where the program itself took another course. */
  claimsSuccess(normal: DriverResults): boolean {
    if (this.isBypassed || normal.isBypassed || normal.calls.length === 0) return false;
    for (const [index, { routine, answer }] of this.calls.entries()) {
      if (routine !== normal.calls[index]?.routine) return true;
      if (answer !== normal.calls[index].answer) return false;
    }
    return true;
  }

  /** What the call that met the fault took and did not give back, although it reported the fault. */
  leftover(normal: DriverResults): string | undefined {
    const index = this.calls.findIndex(({ metFault }) => metFault);
    const { routine, answer, before, after, release } = this.calls[index] ?? {};
    const usual = normal.calls[index];
    // The system undoes a failed initialization.
    if (release === 'failed-to-start') return undefined;
    if (!before || !after || routine !== usual?.routine || answer === usual.answer) return undefined;
    const last = normal.calls.findIndex((call, place) => place >= index && call.release);
    const later = normal.calls.slice(index + 1, last < 0 ? undefined : last + 1).map((call) => call.before);
    return leftBehind(
      before,
      after,
      [usual.after, ...later].filter((holdings) => holdings !== undefined),
    );
  }

  private get holdings(): Holdings | undefined {
    return this.countsHoldings ? holdingsOf(this.rig.kernel) : undefined;
  }

  private findEntries(): void {
    const { kernel } = this.rig;
    for (const { process: id, callLibrary = 0 } of Object.values(peekGpioState(kernel).devices)) {
      const process = kernel.findProcess(id);
      const image = process && imageAt(process, callLibrary);
      for (const address of image ? routinesOf(image) : []) this.entries.add(address);
    }
    this.setBreakpoints();
  }

  private setBreakpoints(): void {
    const returns = [...this.open.values()].map(({ returnAddress }) => returnAddress);
    this.rig.kernel.machine.processor.setBreakpoints([...this.entries, ...returns]);
  }

  private noteBreakpoint(process: Process, address: number): void {
    const { kernel, progress } = this.rig;
    kernel.machine.processor.stepOver = true;
    const registers = innermostRegisters(kernel, process);
    if (!registers || kernel.state.interrupt) return;
    const memory = new GuestMemory(kernel, process.id);
    const stackPointer = registers.general[A7] >>> 0;
    const printed = progress.output[process.id]?.length ?? 0;
    const call = this.open.get(process.id);
    if (call?.returnAddress === address && stackPointer > call.stackPointer) {
      const values = call.pointers.map((at) => (at === undefined || this.buffers.has(at) ? 0 : memory.peekLong(at)));
      this.calls[call.index].answer = `${call.hasResult && registers.general[D0]} ${values} ${printed - call.printed}`;
      this.calls[call.index].after = this.holdings;
      this.open.delete(process.id);
    } else if (!call && this.entries.has(address)) {
      const [returnAddress = 0, ...pointers] = Array.from({ length: 1 + MOST_ARGUMENTS }, (_, index) =>
        memory.peekLong(stackPointer + 4 * index),
      );
      const begun = { routine: address, time: kernel.now, isAlone: this.open.size === 0, before: this.holdings };
      const index = this.calls.push(begun) - 1;
      const hasResult = givesResult(imageAt(process, address), address);
      this.open.set(process.id, { index, hasResult, stackPointer, returnAddress, pointers, printed });
    } else {
      return;
    }
    this.setBreakpoints();
  }
}

/** A procedure leaves chance values in D0. Without types in the debug data, it may be a function. */
function givesResult(image: LoadedImage | undefined, address: number): boolean {
  const routine = image && sourceOf(image).routinesAt(address).at(0);
  if (!routine) return true;
  const { attributes } = routine.entry;
  const hasTypes = [...routine.unit.entries.values()].some((entry) => entry.attributes.has(DataAttribute.type));
  return attributes.has(DataAttribute.type) || !attributes.has(Attribute.name) || !hasTypes;
}

const routinesOf = ({ exports, code }: LoadedImage): number[] =>
  Object.values(exports).filter((address) => address >= code.start && address < code.start + code.length);
