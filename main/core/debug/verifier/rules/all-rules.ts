// Sets every rule to work. Listeners hear an event in this order, so each part finds those before it up to date.
import type { CaseFile } from '../case-file.ts';
import { BusCycles } from './bus-cycles.ts';
import { InterruptSide } from './interrupt-side.ts';
import { Mappings } from './mappings.ts';
import { Operations } from './operations.ts';
import { watchRegisters } from './registers.ts';
import { watchLeaks, watchUseAfterRelease } from './release.ts';
import { SharedPages } from './shared-pages.ts';
import { watchStatuses } from './statuses.ts';
import { watchStorms } from './storms.ts';
import { Transfers } from './transfers.ts';
import { Updates } from './updates.ts';
import { Waits } from './waits.ts';
import { Wirings } from './wirings.ts';

export function watchAllRules(file: CaseFile): void {
  const operations = new Operations(file);
  const wirings = new Wirings(file);
  const mappings = new Mappings(file);
  const transfers = new Transfers(file, { operations, wirings, mappings });
  new BusCycles(file, { operations, wirings, mappings, transfers });
  watchLeaks(file, { operations, wirings, transfers });
  watchUseAfterRelease(file);
  watchStatuses(file, wirings);
  watchRegisters(file, operations);
  new InterruptSide(file, watchStorms(file));
  const shared = new SharedPages(file, wirings);
  new Waits(file, operations, shared);
  new Updates(file, shared);
}
