// The operating system's core. All that it remembers is in `state`; the objects around it only give access.
import { PAGE_SHIFT } from '../cpu/processor.ts';
import { TICKS_PER_MILLISECOND } from '../machine/clock.ts';
import type { Machine } from '../machine/machine.ts';
import { Events } from '../support/events.ts';
import type { Catalogue } from './catalogue.ts';
import { Door, type DoorState } from './door.ts';
import { createDiskState, Disk, type DiskState, RELEASE_DATE } from './files/disk.ts';
import { HostVolume } from './files/host-volume.ts';
import type { KernelEvents } from './kernel-events.ts';
import type { Link } from './loader/linkage.ts';
import { createPagerState, Pager, type PagerState } from './memory/pager.ts';
import type { Halt } from './process/halt.ts';
import type { DataOwner, Process } from './process/process.ts';
import { type Interrupt, type SchedulerState, stepKernel } from './process/scheduler.ts';
import { MessageFiles } from './status/message-files.ts';
import type { OpenStream } from './streams/stream-kind.ts';
import type { Terminal } from './streams/terminal.ts';
import type { Subsystem } from './subsystem.ts';

const DEFAULT_NODE_ID = 0x2f;

export interface KernelState extends DataOwner {
  nodeId: number;
  /** The calendar at tick 0, in milliseconds since 1970. */
  bootTime: number;
  disk: DiskState;
  door: DoorState;
  pager: PagerState;
  scheduler: SchedulerState;
  interrupt?: Interrupt;
  /** The node has crashed. */
  halt?: Halt;
  /** In the order of their ids. */
  processes: Process[];
  nextProcessId: number;
  streams: Record<number, OpenStream>;
  nextStreamKey: number;
  terminals: Record<number, Terminal>;
  /** What each system call stub stands for. */
  links: Link[];
}

export function createKernelState(memoryBytes: number): KernelState {
  return {
    nodeId: DEFAULT_NODE_ID,
    bootTime: RELEASE_DATE,
    disk: createDiskState(),
    door: { inputsTaken: 0, questionsAsked: 0 },
    pager: createPagerState(memoryBytes >> PAGE_SHIFT),
    scheduler: { sliceEnd: 0, interruptsHeldUntil: 0 },
    processes: [],
    nextProcessId: 1,
    streams: {},
    nextStreamKey: 1,
    terminals: {},
    links: [],
    data: {},
  };
}

/** `idle`: nothing can happen until some input comes. */
export type RunResult = 'reached' | 'paused' | 'idle';

export class Kernel {
  readonly events = new Events<KernelEvents>();
  readonly door = new Door(this);
  readonly pager = new Pager(this);
  readonly host = new HostVolume(this.door);
  readonly disk: Disk;
  readonly messages = new MessageFiles(this);
  private paused = false;

  constructor(
    readonly machine: Machine,
    readonly catalogue: Catalogue,
    public state: KernelState,
  ) {
    this.disk = new Disk(this, catalogue.systemFiles);
    for (const subsystem of catalogue.subsystems) subsystem.attach?.(this);
  }

  get subsystems(): readonly Subsystem[] {
    return this.catalogue.subsystems;
  }

  /** In ticks. */
  get now(): number {
    return this.machine.clock.now;
  }

  get instructionCount(): number {
    return this.machine.processor.instructionCount;
  }

  /** In whole milliseconds since 1970. */
  get calendarTime(): number {
    return this.state.bootTime + Math.floor(this.now / TICKS_PER_MILLISECOND);
  }

  /** Runs until the time is `until` or, as the system's own steps are indivisible, just past it. */
  run(until: number): RunResult {
    this.paused = false;
    while (this.now < until) {
      this.events.emit('stepping', undefined);
      const progressed = stepKernel(this, until);
      if (this.paused) return 'paused';
      if (!progressed) return 'idle';
    }
    return 'reached';
  }

  /** From a listener: makes `run` return after the current step. */
  pause(): void {
    this.paused = true;
  }

  findProcess(id: number | undefined): Process | undefined {
    return this.state.processes.find((process) => process.id === id);
  }

  wake(channel: string): void {
    for (const process of this.state.processes) if (process.wait?.channels.includes(channel)) process.wait = undefined;
  }

  /** Call it last: the interrupted code gets one step from now before another interrupt is taken. */
  endInterrupt(): void {
    this.state.interrupt = undefined;
    this.state.scheduler.interruptsHeldUntil = this.now + 1;
  }
}
