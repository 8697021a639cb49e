// Sets breakpoints, watchpoints and a step's goal in a running node, and reports what meets them. A run forwards stops
// at the first hit; a search backwards replays a stretch of the past and takes the last.
import type { Kernel } from '../../os/kernel.ts';
import type { Process } from '../../os/process/process.ts';
import { attempt, describeFailure } from '../../os/status/status.ts';
import { BreakpointList } from '../breakpoint-list.ts';
import { History } from '../history/history.ts';
import type { Workbench } from '../workbench.ts';
import { type Breakpoint, sitesIn } from './breakpoints.ts';
import { callStack, firstWithSource, likeliestProcess } from './call-stack.ts';
import type { Goal, Hit } from './stop.ts';
import { holds } from './values/evaluate.ts';
import { Scope } from './values/scope.ts';
import { type Sighting, watchEvent, watchMemory } from './watching.ts';

export interface TrapPlan {
  breakpoints: readonly Breakpoint[];
  goal?: Goal;
  /** The node stands at this moment, so whatever breakpoint is there has been met already. */
  startsAt?: number;
}

/** A condition needs the frames of the routines that a nested one lies in, but seldom more. */
const FRAMES_FOR_CONDITION = 8;

/** What waits at each address of one process. */
interface Sites {
  breakpoints: Map<number, Breakpoint[]>;
  goal: Set<number>;
}

export class Traps {
  private readonly kernel: Kernel;
  private readonly history: History;
  private readonly list: BreakpointList;
  private readonly sites = new Map<number, Sites>();
  private readonly listeners: (() => void)[];
  private watches: (() => void)[] = [];
  private sightings: (Sighting & { breakpoint: Breakpoint; before?: number })[] = [];
  private isStale = false;
  /** The last arrival. If its instruction takes a page fault, it will arrive again, which is no new visit. */
  private passed?: { key: string; instructionCount: number };
  private readonly restarts = new Set<string>();

  constructor(
    bench: Workbench,
    private readonly plan: TrapPlan,
    private readonly onHit: (hit: Hit) => void,
  ) {
    const { kernel } = bench;
    const { events } = kernel;
    this.kernel = kernel;
    this.history = bench.use(History);
    this.list = bench.use(BreakpointList);
    const watchesFrames = plan.breakpoints.some(({ place }) => place.kind === 'watch' && place.space === 'physical');
    const markStale = () => {
      this.isStale = true;
    };
    this.listeners = [
      events.on('breakpoint', ({ process, address }) => this.arrive(process, address)),
      events.on('imageLoaded', markStale),
      events.on('imageUnloaded', markStale),
      events.on('stepping', () => this.isStale && this.set()),
      events.on('paged', () => {
        if (this.passed?.instructionCount === kernel.instructionCount) this.restarts.add(this.passed.key);
        if (watchesFrames) markStale();
      }),
    ];
    this.set();
  }

  remove(): void {
    for (const undo of [...this.listeners, ...this.watches]) undo();
    this.list.set(Traps, []);
    this.kernel.machine.processor.stepOver = false;
  }

  /** Call it whenever the kernel has returned. An access is judged once its step is complete. */
  settle(): void {
    const { kernel } = this;
    for (const { breakpoint, message, process, before } of this.sightings.splice(0)) {
      const isWatch = breakpoint.place.kind === 'watch';
      const verdict = this.test(breakpoint, process ?? likeliestProcess(kernel));
      if (verdict === undefined) continue;
      this.onHit({
        reason: isWatch ? 'watchpoint' : 'event',
        message: `${isWatch ? 'Watchpoint' : 'Breakpoint'} ${breakpoint.id}: ${message}${verdict}`,
        cause: message,
        process,
        breakpoint: breakpoint.id,
        time: before ?? kernel.now,
      });
    }
  }

  private set(): void {
    const { kernel, plan } = this;
    this.isStale = false;
    for (const undo of this.watches) undo();
    this.watches = plan.breakpoints.flatMap((breakpoint) => this.watch(breakpoint));
    this.sites.clear();
    const addresses = plan.breakpoints.flatMap(({ place }) => (place.kind === 'address' ? place.address : []));
    for (const process of kernel.state.processes) {
      const sites = { breakpoints: this.breakpointsIn(process), goal: new Set(plan.goal?.addressesIn(process)) };
      this.sites.set(process.id, sites);
      for (const address of [...sites.breakpoints.keys(), ...sites.goal]) addresses.push(address);
    }
    this.list.set(Traps, addresses);
  }

  private breakpointsIn(process: Process): Map<number, Breakpoint[]> {
    const found = new Map<number, Breakpoint[]>();
    for (const breakpoint of this.plan.breakpoints) {
      const { place } = breakpoint;
      const sites = process.images.flatMap((image) => sitesIn(this.kernel, image, place));
      for (const { address } of place.kind === 'address' ? [place] : sites) {
        found.set(address, [...(found.get(address) ?? []), breakpoint]);
      }
    }
    return found;
  }

  private watch(breakpoint: Breakpoint): (() => void)[] {
    const { kernel } = this;
    const { place } = breakpoint;
    const report = (sighting: Sighting) => {
      const before = sighting.byInstruction ? this.history.instructionMoment : undefined;
      if (!this.sightings.some((other) => other.breakpoint === breakpoint))
        this.sightings.push({ ...sighting, breakpoint, before });
      kernel.machine.processor.yieldAfterInstruction();
      kernel.pause();
    };
    if (place.kind === 'watch') return watchMemory(kernel, place, report);
    return place.kind === 'event' ? [watchEvent(kernel, place, report)] : [];
  }

  private arrive(process: Process, address: number): void {
    const { kernel, plan } = this;
    const { now: time, instructionCount, state } = kernel;
    const key = `${process.id} ${state.interrupt?.startedAt} ${address}`;
    kernel.machine.processor.stepOver = true;
    this.passed = { key, instructionCount };
    if (this.restarts.delete(key) || time === plan.startsAt) return;

    const sites = this.sites.get(process.id);
    const step = sites?.goal.has(address) ? plan.goal?.judge(process, address) : undefined;
    for (const breakpoint of sites?.breakpoints.get(address) ?? []) {
      const verdict = this.test(breakpoint, process.id);
      if (verdict === undefined) continue;
      const message = `Breakpoint ${breakpoint.id}${verdict}`;
      this.onHit({
        reason: 'breakpoint',
        message,
        process: process.id,
        breakpoint: breakpoint.id,
        time,
        visit: step?.visit,
      });
      return;
    }
    if (step) this.onHit({ reason: 'step', message: '', process: process.id, time, address, ...step });
  }

  /** Nothing if the condition is false, and otherwise what to add to the message. One that fails to evaluate stops. */
  private test({ condition }: Breakpoint, process: number | undefined): string | undefined {
    if (condition === undefined) return '';
    const frames = callStack(this.kernel, process, FRAMES_FOR_CONDITION);
    const tested = attempt(() => holds(condition, new Scope(this.kernel, process, frames, firstWithSource(frames))));
    if (tested.failure) return ` (its condition failed: ${describeFailure(tested.failure)})`;
    return tested.value ? '' : undefined;
  }
}
