// Why the node has stopped, and the goal of a step: what the parts of the debugger pass to one another.
import type { LoadedImage } from '../../os/loader/image.ts';
import type { Process } from '../../os/process/process.ts';

export interface Stop {
  reason:
    | 'breakpoint'
    | 'watchpoint'
    | 'event'
    | 'step'
    | 'fault'
    | 'finding'
    | 'pause'
    /** Somebody asked for this moment. */
    | 'moment'
    | 'writer'
    /** A program has been loaded, and none of it has run. */
    | 'program-start'
    | 'program-end'
    | 'history-start';
  message: string;
  /** Of a watchpoint or an event: who did what, which is part of the message. */
  cause?: string;
  /** The process to show. */
  process?: number;
  /** The id of the breakpoint that it met. */
  breakpoint?: number;
  /** Among routines inlined into one another, the one to show. */
  inlineDepth?: number;
  fault?: { status: number; raisedAt: number };
}

export interface Hit extends Stop {
  /** Where a run backwards stops for it: before an instruction that touched watched memory, and otherwise after. */
  time: number;
  /** Of a step: hits in a row with one key are one visit to one line. */
  visit?: string;
  address?: number;
}

/** A step by line. It is a set of breakpoints that judges each arrival. */
export interface Goal {
  addressesIn(process: Process): number[];
  judge(process: Process, address: number): Pick<Hit, 'visit' | 'inlineDepth'> | undefined;
  /** Whether this is the program that the step began in. A step goes past neither of its ends. */
  belongsTo(process: Process, image: LoadedImage): boolean;
}
