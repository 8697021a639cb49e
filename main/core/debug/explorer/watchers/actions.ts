// The driver's actions whose order against a device event can matter: accesses to shared memory and to the bus, and
// system calls. Between two of them, it makes no difference where the event falls.
import { BUS_CYCLE_TICKS } from '../../../machine/mmu.ts';
import type { CallContext } from '../../../os/calls/routine.ts';
import { STEP_TICKS } from '../../../os/process/step.ts';
import { overlaps, type Span } from '../../verifier/case-file.ts';
import type { Rig } from '../trial/rig.ts';
import { callerOf, Watcher } from './watcher.ts';

export interface Action {
  /** A timer that is due then fires just after the action. */
  time: number;
  /** The last moment before it. */
  startedAt: number;
  process: number;
  pc: number;
  /** With `pc`, it is the same when a polling loop comes round. */
  detail: string;
  writes: boolean;
  inInterrupt: boolean;
  /** The system call, if it is one. */
  call?: string;
}

export class Actions extends Watcher {
  /** The step in which a system call last started. What the system does in it is part of the call. */
  private callStep = -1;

  constructor(
    private readonly rig: Rig,
    shared: readonly Span[],
    private readonly listener: (action: Action) => void,
  ) {
    super();
    const { kernel } = rig;
    const { events, mmu } = kernel.machine;
    this.hold(
      ...shared.map(({ space, address, length }) => mmu.watch(space, address, length)),
      events.on('memoryAccess', ({ space, address, size, access, value }) => {
        if (kernel.state.interrupt || !shared.some((span) => overlaps(span, { space, address, length: size }))) return;
        this.noteAccess(address, access, value, 0);
      }),
      events.on('busAccess', ({ address, access, value }) => {
        if (rig.sites.instruction !== undefined) this.noteAccess(address, access, value, BUS_CYCLE_TICKS);
      }),
      kernel.events.on('callStarted', ({ routine, call }) => {
        this.callStep = rig.stepStartedAt;
        this.noteCall(routine.name, call, 'starts');
      }),
      kernel.events.on('callFinished', ({ routine, call }) => {
        if (this.callStep !== rig.stepStartedAt) this.noteCall(routine.name, call, 'wakes');
      }),
    );
  }

  private noteAccess(address: number, access: 'read' | 'write', value: number, ticksTaken: number): void {
    const { now, machine, state } = this.rig.kernel;
    this.listener({
      time: now + 1,
      startedAt: now - ticksTaken,
      process: state.interrupt?.process ?? state.scheduler.running ?? 0,
      pc: machine.processor.pc,
      detail: `${access} ${address} ${value}`,
      writes: access === 'write',
      inInterrupt: state.interrupt !== undefined,
    });
  }

  private noteCall(name: string, call: CallContext, detail: string): void {
    const { now, state } = this.rig.kernel;
    const inInterrupt = state.interrupt !== undefined;
    this.listener({
      time: now,
      startedAt: now - STEP_TICKS - 1,
      process: call.process.id,
      pc: callerOf(call),
      detail,
      writes: false,
      inInterrupt,
      call: name,
    });
  }
}
