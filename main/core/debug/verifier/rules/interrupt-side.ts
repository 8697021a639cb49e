// What an interrupt routine may do: interrupt-pageable, interrupt-call, interrupt-stack and interrupt-slow.
import { A7 } from '../../../cpu/processor.ts';
import { TICKS_PER_MILLISECOND } from '../../../machine/clock.ts';
import { gpioEvents } from '../../../os/gpio/gpio-events.ts';
import { ENTRY_FRAME_SIZE } from '../../../os/gpio/interrupts.ts';
import type { Device } from '../../../os/gpio/state.ts';
import { segmentAt } from '../../../os/loader/image.ts';
import { GuestMemory } from '../../../os/memory/guest-memory.ts';
import type { Ending } from '../../../os/process/fault.ts';
import type { Process } from '../../../os/process/process.ts';
import type { Interrupt } from '../../../os/process/scheduler.ts';
import { FaultStatus } from '../../../os/status/codes.ts';
import { roundUp } from '../../../support/bytes.ts';
import { hex } from '../../../support/text.ts';
import type { Site } from '../../sites.ts';
import { lowestStackPointer } from '../analysis/stack-need.ts';
import type { CaseFile, Touch } from '../case-file.ts';

const INTERRUPT_BUDGET_MILLISECONDS = 5;
const STACK_GRAIN = 256;
/** More than any instruction pushes. */
const LONGEST_PUSH = 128;

/** The routine in service. */
interface Service {
  routine: number;
  /** The last instruction in wired code that touched memory; after a call into pageable code, that call. */
  lastWired: number;
  /** The lowest stack pointer that was below the stack, and the instruction that first went there. */
  overflow?: { lowest: number; instruction: number };
  /** It has used up its budget, and is watched no more, since it may run for ever. */
  isSlow?: boolean;
}

export class InterruptSide {
  private readonly notes: () => { service?: Service };
  private readonly rewatch: () => void;

  constructor(
    private readonly file: CaseFile,
    isInStorm: (level: number) => boolean,
  ) {
    const { kernel, sites } = file;
    this.notes = file.keep('interrupt-side', () => ({}));
    this.rewatch = file.watch(() => (this.notes().service && !this.notes().service?.isSlow ? 'everything' : []));
    const gpio = gpioEvents(kernel);
    gpio.on('interruptStarted', ({ routine, level }) => {
      if (routine !== undefined && !isInStorm(level)) this.serve({ routine, lastWired: routine });
    });
    gpio.on('interruptEnded', ({ unit, fault }) => {
      const overflow = this.notes().service?.overflow;
      const device = file.deviceOfUnit(unit);
      const { process } = sites;
      if (overflow && device && process && !fault) {
        this.reportStack(device, sites.at(process, overflow.instruction), { lowest: overflow.lowest, complete: true });
      }
      this.serve(undefined);
    });
    gpio.on('released', () => !kernel.state.interrupt && this.serve(undefined));
    kernel.events.on('processEnded', () => !kernel.state.interrupt && this.serve(undefined));
    kernel.events.on(
      'guestRan',
      ({ process }) => kernel.state.interrupt && this.checkTime(process, kernel.state.interrupt),
    );
    kernel.events.on(
      'fault',
      ({ process, ending }) => kernel.state.interrupt && this.checkFault(process, kernel.state.interrupt, ending),
    );
    kernel.events.on('callStarted', ({ routine }) => {
      if (!kernel.state.interrupt || routine.interruptSide) return;
      const message = `The interrupt side called ${routine.name}, which only the call side may call.`;
      file.report({ rule: 'interrupt-call', site: sites.current(), message });
    });
    file.onTouch((touch) => kernel.state.interrupt && this.checkTouch(kernel.state.interrupt, touch));
  }

  private serve(service: Service | undefined): void {
    if (!service && !this.notes().service) return;
    this.notes().service = service;
    this.rewatch();
  }

  private isWired(space: number, address: number): boolean {
    const { pager } = this.file.kernel;
    const frame = pager.residentFrame(space, address);
    return frame !== undefined && pager.state.wiring[frame] !== 0;
  }

  private checkTouch(interrupt: Interrupt, { space, address, access }: Touch): void {
    const { kernel, sites } = this.file;
    const { service } = this.notes();
    const { process, instruction } = sites;
    if (!service || service.isSlow || !process) return;
    if (instruction !== undefined) {
      if (!this.isWired(space, instruction)) {
        this.reportPageableCode(process, service, instruction);
        return;
      }
      service.lastWired = instruction;
      const stackPointer = kernel.machine.processor.general[A7];
      const floor = service.overflow?.lowest ?? this.file.deviceOfUnit(interrupt.unit)?.stack.start ?? 0;
      if (stackPointer < floor) service.overflow = { instruction, ...service.overflow, lowest: stackPointer };
      // What it reaches below its stack is interrupt-stack's affair.
      if (service.overflow && address >= stackPointer && address < floor) return;
    }
    if (!this.isWired(space, address))
      this.reportPageable(process, sites.current(), address, access === 'read' ? 'read' : 'wrote');
  }

  private reportPageable(process: Process, site: Site | undefined, address: number, verb: string): void {
    const region = this.file.kernel.pager.regionAt(process.id, address)?.name ?? '';
    const segment = segmentAt(process, address);
    const owner = region.startsWith('/') ? region : `the ${region}`;
    const where = segment ? `segment ${segment.name.toUpperCase()} of ${owner}` : owner;
    this.file.report({
      rule: 'interrupt-pageable',
      site,
      message: `The interrupt side ${verb} address ${hex(address)} in ${where}, on a page that is not wired.`,
    });
  }

  private reportPageableCode(process: Process, { lastWired }: Service, address: number): void {
    this.reportPageable(process, this.file.sites.at(process, lastWired), address, 'ran code at');
  }

  private checkFault(process: Process, { unit, registers }: Interrupt, ending: Ending): void {
    const { kernel, sites } = this.file;
    const { service } = this.notes();
    const device = this.file.deviceOfUnit(unit);
    const { address, status } = ending;
    if (!device || address === undefined) return;
    const site = sites.ofFault(process, ending);
    if (address < device.stack.start && address >= registers.general[A7] - LONGEST_PUSH) {
      this.reportStack(device, site, lowestStackPointer(new GuestMemory(kernel, process.id), registers));
    } else if (status === FaultStatus.interruptPageFault) {
      if (service && !this.isWired(process.id, registers.pc)) this.reportPageableCode(process, service, registers.pc);
      else this.reportPageable(process, site, address, 'touched');
    }
  }

  private reportStack({ stack }: Device, site: Site | undefined, use: { lowest: number; complete: boolean }): void {
    const given = stack.length - ENTRY_FRAME_SIZE;
    const needed = stack.start + given - use.lowest;
    // Another path through the routine may take a little more.
    const enough = roundUp(needed + STACK_GRAIN / 2, STACK_GRAIN);
    const advice = use.complete ? `${needed} bytes of stack` : `at least ${needed} bytes of stack`;
    this.file.report({
      rule: 'interrupt-stack',
      site,
      message: `The interrupt routine needs ${advice} and the DDF gives it ${given}; -stack_size ${enough} ${use.complete ? 'would' : 'might'} do.`,
    });
  }

  private checkTime(process: Process, { startedAt, registers }: Interrupt): void {
    const { kernel, sites } = this.file;
    const { service } = this.notes();
    if (!service || service.isSlow || kernel.now - startedAt < INTERRUPT_BUDGET_MILLISECONDS * TICKS_PER_MILLISECOND)
      return;
    this.serve({ ...service, isSlow: true });
    const routine = sites.at(process, service.routine);
    this.file.report({
      rule: 'interrupt-slow',
      site: sites.current() ?? sites.at(process, registers.pc) ?? routine,
      message: `The interrupt routine was still running here after its budget of ${INTERRUPT_BUDGET_MILLISECONDS} ms.`,
      related: [['the routine starts here', routine]],
      once: routine,
    });
  }
}
