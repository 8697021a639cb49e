// Run control: the node runs, stands still, or is being searched backwards. The debugger is outside the node, so the
// devices' clock stops with the program. Windows, the `debug` console and gdb all drive this one object.
import { cardNamed } from '../../os/gpio/card-inputs.ts';
import type { Kernel, RunResult } from '../../os/kernel.ts';
import { innermostRegisters, type Poke, preparePoke } from '../../os/pokes.ts';
import type { Ending } from '../../os/process/fault.ts';
import { guestStateOf } from '../../os/process/guest-call.ts';
import type { Process } from '../../os/process/process.ts';
import { complaint, describeFailure } from '../../os/status/status.ts';
import { Events } from '../../support/events.ts';
import { LIMITS } from '../../support/limits.ts';
import { getEntry } from '../../support/plain-data.ts';
import { History } from '../history/history.ts';
import type { Workbench } from '../workbench.ts';
import { type Search, searchForInstruction, searchForStop, searchForWriter } from './backwards.ts';
import { type Breakpoint, type BreakpointPlace, describeBytes, type WatchPlace } from './breakpoints.ts';
import { callStack, firstWithSource, likeliestProcess, type StackFrame } from './call-stack.ts';
import { anyLineGoal, LineGoal, type LineStep } from './goals.ts';
import type { Goal, Stop } from './stop.ts';
import { Traps } from './traps.ts';
import { parseExpression } from './values/parse.ts';
import { Scope } from './values/scope.ts';

export type Movement = 'continue' | 'instruction' | LineStep;

/** Guest code that steps by instruction. Other processes, and interrupts that come meanwhile, run unseen. */
interface Thread {
  process: number;
  interruptAt?: number;
}

export class Debugger {
  readonly events = new Events<{
    stopped: Stop;
    /** It has begun to run or to search, or its breakpoints, its selected frame or the node's values are others. */
    changed: undefined;
    /** Nothing can happen until some input comes. */
    idle: undefined;
  }>();
  readonly kernel: Kernel;
  readonly history: History;
  /** Whoever is debugging just now. While there is anybody, or a breakpoint, a fault stops the node. */
  private readonly users = new Set<string>();
  /** Without a window or a user, nobody could make a stopped node go on, so breakpoints lie dormant. */
  private hasWindow = false;
  /** Running backwards ends here. */
  floor = 0;
  breakpoints: readonly Breakpoint[] = [];
  /** Why the node stands still. Absent while it runs. */
  current?: Stop;
  selectedFrame = 0;

  private nextId = 1;
  private traps?: Traps;
  private course: { from?: Stop; startsAt?: number; goal?: Goal; thread?: Thread } = {};
  private search?: { steps: Search; origin: number; otherwise: Stop };
  private isInRun = false;
  /** Found within the current step, at whose end the node stops. `backTo` takes it back a little. */
  private pending?: Stop & { backTo?: number };

  constructor(readonly bench: Workbench) {
    this.kernel = bench.kernel;
    this.history = bench.use(History);
    bench.run = (until) => this.run(until);
    const { events } = this.kernel;
    events.on('fault', ({ process, ending }) => this.noteFault(process, ending));
    events.on('debuggerWanted', ({ process, message }) => {
      if (this.isInRun && this.isAttached) this.stop({ reason: 'event', message, process: process.id });
    });
    events.on('guestRan', ({ process, instructions }) => this.noteGuestRun(process, instructions));
    events.on('imageUnloaded', ({ process, image }) => {
      if (this.isInRun && this.course.goal?.belongsTo(process, image)) this.setCourse({});
    });
    this.history.events.on('inputComing', () => this.abandonSearch());
  }

  get activity(): 'running' | 'stopped' | 'searching' {
    if (this.search) return 'searching';
    return this.current ? 'stopped' : 'running';
  }

  get process(): number | undefined {
    return this.kernel.findProcess(this.current?.process)?.id ?? likeliestProcess(this.kernel);
  }

  get stack(): StackFrame[] {
    return callStack(this.kernel, this.process);
  }

  isUsedBy(user: string): boolean {
    return user === 'window' ? this.hasWindow : this.users.has(user);
  }

  /** `window` only says that there is one; any other user is debugging. */
  setUser(user: string, present: boolean): void {
    if (user === 'window') this.hasWindow = present;
    else if (present) this.users.add(user);
    else this.users.delete(user);
    this.setBreakpoints(this.breakpoints);
  }

  scope(frame = this.selectedFrame): Scope {
    return new Scope(this.kernel, this.process, this.stack, frame);
  }

  selectFrame(frame: number): void {
    if (frame >= this.stack.length) throw complaint(`there is no frame ${frame}`);
    this.selectedFrame = frame;
    this.events.emit('changed', undefined);
  }

  /** From a listener, the node stops at the end of the step. It does nothing during a search, or in a stopped node. */
  stop(stop: Stop): void {
    if (this.activity !== 'running') return;
    if (this.isInRun) {
      // A breakpoint says more than the end of a step at the same place, and a program more than its libraries.
      if (!this.pending || ['step', 'program-start'].includes(this.pending.reason)) this.pending = stop;
      this.kernel.machine.processor.yieldAfterInstruction();
      this.kernel.pause();
    } else {
      this.arrive(stop);
    }
  }

  pause(): void {
    this.abandonSearch();
    this.stop({ reason: 'pause', message: 'Paused' });
  }

  goTo(time: number, stop: Stop = { reason: 'moment', message: '' }): void {
    this.search = undefined;
    this.arrive(stop, time);
  }

  /** Forwards, the host must then run the node; backwards, it must call `searchFurther` until that gives false. */
  move(movement: Movement, backwards = false): void {
    this.abandonSearch();
    const { kernel, current } = this;
    if (!backwards && movement === 'into' && this.revealInlined()) return;
    const goal = movement === 'continue' || movement === 'instruction' ? undefined : this.goalFor(movement, backwards);
    const thread = movement === 'instruction' ? this.currentThread() : undefined;
    if (backwards) {
      const steps = thread
        ? searchForInstruction(this, thread.process, (process) => this.isRunning(thread, process))
        : searchForStop(this, { breakpoints: this.enabledBreakpoints, goal });
      this.startSearch(steps, { reason: 'history-start', message: 'The history begins here' });
      return;
    }
    this.current = undefined;
    const isAtStart = current?.reason === 'program-start' && !thread;
    this.setCourse({ from: current, startsAt: isAtStart ? undefined : kernel.now, goal, thread });
    this.events.emit('changed', undefined);
  }

  /** A search, as `move` starts one. If there is no write, the node comes back and stops with the reason `moment`. */
  findLastWriter(place: WatchPlace): void {
    this.abandonSearch();
    const before = this.kernel.now + (this.current?.reason === 'writer' ? 0 : 1);
    const message = `Nothing has written ${describeBytes(place)} as far back as the history goes`;
    const otherwise: Stop = { reason: 'moment', message, process: this.process };
    this.startSearch(searchForWriter(this, { ...place, access: 'write' }, before), otherwise);
  }

  searchFurther(): boolean {
    const { search } = this;
    if (!search) return false;
    const { done, value: hit } = search.steps.next();
    if (!done) return true;
    if (hit) this.goTo(hit.time, hit);
    else this.goTo(search.otherwise.reason === 'history-start' ? this.floor : search.origin, search.otherwise);
    return false;
  }

  addBreakpoint(place: BreakpointPlace, condition?: string): Breakpoint {
    if (this.breakpoints.length >= LIMITS.breakpoints)
      throw complaint(`there may be at most ${LIMITS.breakpoints} breakpoints`);
    if (place.kind === 'event' && place.card !== undefined) {
      const { name, controller } = cardNamed(this.kernel, place.card);
      if (place.register !== undefined && !getEntry(controller.registers, place.register)) {
        throw complaint(
          `${name} has no register ${place.register}; it has ${Object.keys(controller.registers).join(', ')}`,
        );
      }
    }
    const breakpoint = { id: this.nextId, place, enabled: true, condition: this.checkCondition(condition) };
    this.setBreakpoints([...this.breakpoints, breakpoint]);
    return breakpoint;
  }

  /** An empty condition takes it away. */
  changeBreakpoint(id: number, { enabled, condition }: { enabled?: boolean; condition?: string }): void {
    const old = this.breakpointNumbered(id);
    const changed = {
      ...old,
      enabled: enabled ?? old.enabled,
      condition: this.checkCondition(condition ?? old.condition),
    };
    this.setBreakpoints(this.breakpoints.map((each) => (each === old ? changed : each)));
  }

  removeBreakpoint(id: number): void {
    const old = this.breakpointNumbered(id);
    this.setBreakpoints(this.breakpoints.filter((each) => each !== old));
  }

  setBreakpoints(breakpoints: readonly Breakpoint[]): void {
    this.breakpoints = breakpoints;
    this.nextId = breakpoints.reduce((next, { id }) => Math.max(next, id + 1), this.nextId);
    if (this.activity === 'running') this.setCourse(this.course);
    this.events.emit('changed', undefined);
  }

  /** One that is refused leaves the future as it was. */
  poke(poke: Poke): void {
    this.abandonSearch();
    preparePoke(this.kernel, poke);
    this.bench.node.input({ kind: 'poke', ...poke });
    this.events.emit('changed', undefined);
  }

  private get isAttached(): boolean {
    return this.hasWindow || this.users.size > 0;
  }

  private get enabledBreakpoints(): Breakpoint[] {
    return this.isAttached ? this.breakpoints.filter(({ enabled }) => enabled) : [];
  }

  private breakpointNumbered(id: number): Breakpoint {
    const breakpoint = this.breakpoints.find((each) => each.id === id);
    if (!breakpoint) throw complaint(`there is no breakpoint ${id}`);
    return breakpoint;
  }

  /** Its names can only be looked up where it stops, but its syntax can be checked now. */
  private checkCondition(condition: string | undefined): string | undefined {
    if (!condition?.trim()) return undefined;
    parseExpression(condition, 'c', () => true);
    return condition.trim();
  }

  private goalFor(step: LineStep, backwards: boolean): Goal {
    const { process, stack } = this;
    const isOutside = stack.length === 0 || (this.current?.reason === 'program-start' && !backwards);
    if (isOutside && step !== 'out' && process !== undefined) return anyLineGoal(process);
    return new LineGoal(this.kernel, stack, this.selectedFrame, step, backwards);
  }

  /** A step over stops before an inlined call, yet at its first instruction. Stepping in then moves nothing. */
  private revealInlined(): boolean {
    const { current, selectedFrame, stack } = this;
    const depth = current?.inlineDepth;
    if (depth === undefined || selectedFrame === 0 || stack[selectedFrame - 1].inlineDepth !== depth + 1) return false;
    this.arrive({ reason: 'step', message: '', process: current?.process, inlineDepth: depth + 1 });
    return true;
  }

  private currentThread(): Thread {
    const [frame] = this.stack;
    const process = frame?.process.id ?? this.process;
    if (process === undefined) throw complaint('no program is running, so there is no instruction to step from');
    return { process, interruptAt: frame?.interrupt?.startedAt };
  }

  /** Outside its interrupt, a thread is the process's own code. */
  private isRunning({ process, interruptAt }: Thread, { id }: Process): boolean {
    const { interrupt } = this.kernel.state;
    return id === process && (!interrupt || interrupt.startedAt === interruptAt);
  }

  private setCourse(course: Debugger['course']): void {
    const { bench, enabledBreakpoints: breakpoints } = this;
    this.course = course;
    this.traps?.remove();
    const { goal, startsAt } = course;
    const hasTraps = goal || breakpoints.length > 0;
    this.traps =
      hasTraps && !this.current
        ? new Traps(bench, { breakpoints, goal, startsAt }, (hit) => this.stop(hit))
        : undefined;
  }

  private run(until: number): RunResult {
    const { kernel, history } = this;
    if (this.activity !== 'running') return 'paused';
    this.isInRun = true;
    let result: RunResult = 'reached';
    try {
      while (result === 'reached' && kernel.now < until && !this.pending) {
        result = this.course.thread ? this.runToInstruction(this.course.thread, until) : history.run(until);
        this.traps?.settle();
      }
      if (result === 'idle' && !this.pending) this.events.emit('idle', undefined);
    } finally {
      this.isInRun = false;
    }
    const { pending } = this;
    if (!pending) return result;
    this.arrive(pending, pending.backTo);
    return 'paused';
  }

  /** A tick at a time while the thread's code can run, and otherwise until its wait may be over. */
  private runToInstruction(thread: Thread, until: number): RunResult {
    const { kernel } = this;
    const process = kernel.findProcess(thread.process);
    if (!process || !innermostRegisters(kernel, process)) {
      this.setCourse({});
      return 'reached';
    }
    const { wait } = process;
    const isAsleep = wait && !kernel.state.interrupt && !guestStateOf(process.frames[process.frames.length - 1]);
    const isAlone = kernel.state.processes.every(
      (other) => (other.wait && other.wait.until === undefined) || other === process,
    );
    const wakes = isAsleep && isAlone ? Math.min(wait.until ?? Infinity, kernel.machine.nextEventTime) : 0;
    return this.history.run(Math.min(until, Math.max(kernel.now + 1, wakes)));
  }

  private noteGuestRun(process: Process, instructions: number): void {
    const { thread } = this.course;
    if (thread && instructions > 0 && this.isInRun && this.isRunning(thread, process)) {
      this.stop({ reason: 'step', message: '', process: process.id });
    }
  }

  /** By the end of this step the stack will be unwound, so the node goes back to just before the fault. */
  private noteFault({ id }: Process, ending: Ending): void {
    const { now } = this.kernel;
    const isDebugging = this.users.size > 0 || this.enabledBreakpoints.length > 0;
    const isInGuest = !ending.asynchronous && (ending.traceback?.length ?? 0) > 0;
    if (!this.isInRun || !isDebugging || !isInGuest || this.course.from?.fault?.raisedAt === now) return;
    const message = `Fault: ${describeFailure({ status: ending.status }, this.kernel.messages)}${ending.detail ? `; ${ending.detail}` : ''}`;
    const backTo = this.history.instructionMoment;
    this.pending = { reason: 'fault', message, process: id, fault: { status: ending.status, raisedAt: now }, backTo };
    this.kernel.pause();
  }

  private startSearch(steps: Search, otherwise: Stop): void {
    this.current ??= { reason: 'pause', message: 'Paused', process: this.process };
    this.setCourse({});
    this.search = { steps, origin: this.kernel.now, otherwise };
    this.events.emit('changed', undefined);
  }

  private abandonSearch(): void {
    if (this.search)
      this.goTo(this.search.origin, {
        reason: 'pause',
        message: 'The search was given up',
        process: this.current?.process,
      });
  }

  private arrive(stop: Stop, time = this.kernel.now): void {
    const { kernel, history } = this;
    this.current = stop;
    this.pending = undefined;
    this.setCourse({});
    history.goTo(time);
    // A trap counts as an instruction, and is in one step with the fault that it raises.
    if (stop.fault && kernel.now > time) history.goTo(time - 1);
    const { stack } = this;
    const shown = stack.findIndex(({ inlineDepth }) => inlineDepth === stop.inlineDepth);
    this.selectedFrame = shown < 0 ? firstWithSource(stack) : shown;
    this.events.emit('stopped', stop);
  }
}
