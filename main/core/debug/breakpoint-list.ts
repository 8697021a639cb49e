// The processor has one list of breakpoints, which the debugger and coverage share. Each hears every `breakpoint`
// event, and deals only with the addresses that it has put here.
import type { Workbench } from './workbench.ts';

export class BreakpointList {
  private readonly byOwner = new Map<object, readonly number[]>();

  constructor(private readonly bench: Workbench) {}

  /** Replaces all that this owner had. */
  set(owner: object, addresses: readonly number[]): void {
    this.byOwner.set(owner, addresses);
    this.bench.kernel.machine.processor.setBreakpoints([...this.byOwner.values()].flat());
  }
}
