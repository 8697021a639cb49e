// Register allocation by priority: the webs that gain most from a register choose first, and any that find none
// free live in the frame. One pass does it, whatever the size of the routine.
import {
  ADDRESS,
  DATA,
  FIRST_VIRTUAL,
  FLOAT,
  GENERAL,
  lowestOf,
  NO_REGISTER,
  type Register,
  type RegisterSet,
  type RoutineCode,
  SCRATCH,
} from '../instructions.ts';
import { findLiveRanges, type Ranges } from './live-ranges.ts';
import { Occupancy } from './occupancy.ts';
import { rewriteRegisters } from './spills.ts';
import { coalesce, type Web } from './webs.ts';

/** Uses, counting the load, up to which a parameter is better left in its slot: at all, and if it lives across a call. */
const RARELY_USED = 2;
const NOT_WORTH_SAVING = 4;

function lengthOf(ranges: Ranges): number {
  let length = 0;
  for (let index = 0; index < ranges.length; index += 2) length += ranges[index + 1] - ranges[index];
  return length;
}

/** The lowest register of the first set that has any free. */
function choose(free: RegisterSet, choices: RegisterSet[]): Register {
  const best = free & (choices.find((choice) => free & choice) ?? 0);
  return lowestOf(best);
}

function occupyRealRegisters({ blocks }: RoutineCode, webs: Web[], pointCount: number): Occupancy {
  const occupancy = new Occupancy(pointCount);
  for (const { ranges, allowed } of webs.slice(0, FIRST_VIRTUAL)) {
    if (allowed & (GENERAL | FLOAT)) occupancy.take(ranges, allowed);
  }
  let point = 0;
  for (const { instructions } of blocks) {
    for (const { destroys } of instructions) {
      if (destroys) occupancy.takeAt(point + 1, destroys);
      point += 2;
    }
  }
  return occupancy;
}

/** A web that could have either kind of register takes the `favoured` kind. Says whether any went without. */
function assign(queue: Web[], occupancy: Occupancy, favoured: RegisterSet): boolean {
  let ranShort = false;
  for (const web of queue) {
    const free = occupancy.freeAmong(web.allowed, web.ranges);
    const staysHome = web.slot !== undefined && web.weight <= (free & SCRATCH ? RARELY_USED : NOT_WORTH_SAVING);
    ranShort ||= free === 0 && !staysHome;
    web.register = free === 0 || staysHome ? NO_REGISTER : choose(free, [web.preferred, SCRATCH, favoured, free]);
    if (web.register !== NO_REGISTER) occupancy.take(web.ranges, 1 << web.register);
  }
  return ranShort;
}

/** Replaces every virtual register with a real one or a place in the frame. */
export function allocateRegisters(code: RoutineCode): void {
  const liveness = findLiveRanges(code);
  const webs = coalesce(code, liveness);
  const queue = webs
    .filter((web, id) => web.id === id && id >= FIRST_VIRTUAL)
    .map((web) => ({ web, priority: web.weight / Math.sqrt(lengthOf(web.ranges) + 1) }))
    .sort((left, right) => right.priority - left.priority)
    .map(({ web }) => web);

  let occupancy = occupyRealRegisters(code, webs, liveness.pointCount);
  if (assign(queue, occupancy, DATA)) {
    // Data registers are the scarce ones: try again, leaving them to the webs that can have no other.
    occupancy = occupyRealRegisters(code, webs, liveness.pointCount);
    assign(queue, occupancy, ADDRESS);
  }
  rewriteRegisters(code, webs, occupancy);
}
