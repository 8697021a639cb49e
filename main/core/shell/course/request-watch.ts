// Makes the card behave as one request of a trial wants, and notes what the driver really has it do.
import { PAGE_SHIFT } from '../../cpu/processor.ts';
import { Watcher } from '../../debug/explorer/watchers/watcher.ts';
import { shortageOf } from '../../debug/faults/saboteur.ts';
import type { Place } from '../../debug/verifier/finding.ts';
import type { Card, Timer } from '../../machine/controller/card.ts';
import { gpioEvents } from '../../os/gpio/gpio-events.ts';
import type { ExamNode } from './exam-node.ts';
import type { Request } from './trials.ts';

const INIT_COMMAND = 0;

/** A request with its data and addresses chosen. */
export interface Order extends Request {
  /** In the card's storage. */
  place: number;
  /** The frames that hold the caller's buffer just now. */
  frames(): number[];
}

export class RequestWatch extends Watcher {
  bytesMoved = 0;
  /** Of those, the ones in the caller's own pages. */
  bytesMovedDirectly = 0;
  operations = 0;
  startsOnCallSide = 0;
  interrupts = 0;
  /** The mishap has happened. */
  hasStruck = false;
  /** The most that the process did while the card was at one operation. Looks are register reads and system calls. */
  readonly whileBusy = { looks: 0, instructions: 0 };
  /** In ticks from the first start. */
  fellAsleepAfter?: number;
  firstEndedAfter?: number;
  /** In ticks. */
  finishedAt?: number;
  /** Where the call side was as the first operation ended, if the request has chosen that moment. */
  interruptedAt?: Place;
  private frames = new Set<number>();
  private firstStartAt = 0;
  private operation?: { looks: number; instructionCount: number };

  constructor(
    private readonly exam: ExamNode,
    private readonly card: Card,
    private readonly order: Order,
  ) {
    super();
    const { kernel } = exam;
    const { events } = kernel.machine;
    this.hold(
      events.on('registerAccess', ({ register, access, value }) => {
        if (access === 'read') this.noteLook();
        else if (register === 'command') this.noteCommand(value);
      }),
      events.on('timerSet', ({ timer }) => this.moveTimer(timer)),
      events.on('failurePoint', (point) => {
        point.failed = point.failure === order.mishap && this.coversMiddleByte();
        this.hasStruck ||= point.failed;
      }),
      events.on('dmaBurst', ({ length, physical = -1 }) => {
        this.bytesMoved += length;
        if (this.isCallersFrame(physical >> PAGE_SHIFT)) this.bytesMovedDirectly += length;
      }),
      events.on('interruptRequest', ({ requesting }) => requesting && this.noteFinish()),
      gpioEvents(kernel).on('interruptStarted', () => this.interrupts++),
      kernel.events.on('callStarted', ({ routine, call }) => {
        this.noteLook();
        if (routine.name.replace(/^pbu2?_\$/, '') !== order.mishap) return;
        call.status = shortageOf(routine.name);
        this.hasStruck = true;
      }),
      kernel.events.on('stepping', () => {
        if (this.operations > 0 && exam.process?.wait) this.fellAsleepAfter ??= kernel.now - this.firstStartAt;
      }),
    );
  }

  private noteCommand(command: number): void {
    const { now, instructionCount, state } = this.exam.kernel;
    this.endOperation();
    if (command === INIT_COMMAND) return;
    this.operation = { looks: 0, instructionCount };
    if (++this.operations === 1) this.firstStartAt = now;
    if (!state.interrupt) this.startsOnCallSide++;
  }

  private noteLook(): void {
    if (this.operation && !this.exam.kernel.state.interrupt) this.operation.looks++;
  }

  private noteFinish(): void {
    if (this.operations === 1 && typeof this.order.timing === 'number') this.interruptedAt = this.exam.place;
    this.finishedAt = this.exam.kernel.now;
    this.firstEndedAfter ??= this.finishedAt - this.firstStartAt;
    this.endOperation();
  }

  private endOperation(): void {
    const { operation, whileBusy } = this;
    if (!operation) return;
    const instructions = this.exam.kernel.instructionCount - operation.instructionCount;
    whileBusy.looks = Math.max(whileBusy.looks, operation.looks);
    whileBusy.instructions = Math.max(whileBusy.instructions, instructions);
    this.operation = undefined;
  }

  private moveTimer(timer: Timer): void {
    const { timing } = this.order;
    if (timing === 'slowest') timer.due = timer.latest;
    if (timing === 'quickest') timer.due = timer.earliest;
    if (typeof timing === 'number' && this.operations === 1) {
      timer.due = Math.min(timer.earliest + (timer.event === 'finish' ? timing : 0), timer.latest);
    }
  }

  private isCallersFrame(frame: number): boolean {
    if (!this.frames.has(frame)) this.frames = new Set(this.order.frames());
    return this.frames.has(frame);
  }

  private coversMiddleByte(): boolean {
    const { bm_address: start, count } = this.card.state.registers;
    const middle = this.order.place + (this.order.length >> 1);
    return start <= middle && middle < start + (count || 0x10000);
  }
}
