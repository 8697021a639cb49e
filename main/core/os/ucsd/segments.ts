// Code segments come in whole at the first touch, and idle ones leave when the code pool is full or the pager wants a
// frame. All of it hangs on the pager's events, so a call of a segment that is in memory costs nothing extra.
import { PAGE_SIZE } from '../../cpu/processor.ts';
import { areAlike } from '../../toolchain/elf/ucsd-facts.ts';
import type { CallContext } from '../calls/routine.ts';
import type { Kernel } from '../kernel.ts';
import { type Segment, segmentAt } from '../loader/image.ts';
import { walkStack } from '../loader/traceback.ts';
import { WIRED_BY_SYSTEM } from '../memory/pager.ts';
import { ProcessContext } from '../process/context.ts';
import { guestStateOf } from '../process/guest-call.ts';
import { defineData } from '../process/process.ts';
import { attempt } from '../status/status.ts';
import { STDERR } from '../streams/streams.ts';
import { checkSlop } from './program.ts';
import { entry, takeCharacters } from './routine.ts';
import { runOptions, tasks } from './state.ts';

const DEFAULT_CODE_POOL = 128 << 10;

/** Of a process, by their addresses. `loaded` has the oldest first. */
const residence = defineData<{ loaded: number[]; locked: number[] }>('ucsd-segments', () => ({
  loaded: [],
  locked: [],
}));

const pagesOf = ({ start, length }: Segment): number[] =>
  Array.from({ length: length / PAGE_SIZE }, (_, index) => start + index * PAGE_SIZE);

function announce(context: ProcessContext, direction: 'in' | 'out', segment: Segment, cause: string): void {
  const { kernel, process, program, streams } = context;
  kernel.events.emit('segment', { direction, process, segment, cause });
  const options = runOptions.peek(program);
  if (!options?.monitored || options.isMonitorQuiet) return;
  const change = direction === 'in' ? `loaded, ${segment.length} bytes` : `removed: ${cause}`;
  attempt(() => streams.write(STDERR, `PM: segment ${segment.name.toUpperCase()} ${change}\n`));
}

function unload(context: ProcessContext, segment: Segment, cause: string): void {
  const { kernel, process } = context;
  const { pager } = kernel;
  const state = residence.of(process);
  state.loaded = state.loaded.filter((start) => start !== segment.start);
  for (const page of pagesOf(segment)) {
    const frame = pager.residentFrame(process.id, page);
    if (frame === undefined || pager.state.wiring[frame] !== 0) continue;
    pager.evict(frame);
    pager.unwire(frame, 0);
  }
  announce(context, 'out', segment, cause);
}

/** Those that hold a routine which some task, of any program in the process, is in the middle of. */
function activeSegments(context: ProcessContext): Set<Segment | undefined> {
  const { process } = context;
  const waiting = process.programs.flatMap(
    (program) => tasks.peek(program)?.queue.flatMap(({ frames }) => frames) ?? [],
  );
  const active = new Set<Segment | undefined>();
  for (const guest of [...process.frames, ...waiting].flatMap((frame) => guestStateOf(frame) ?? [])) {
    for (const { address } of walkStack(context, guest.registers)) active.add(segmentAt(process, address));
  }
  return active;
}

/** The pool may overflow, since an active or a locked segment stays. A main program's own segment is outside it. */
function makeRoom(context: ProcessContext, wanted: Segment): void {
  const { process, program } = context;
  const { loaded, locked } = residence.of(process);
  const isPooled = (segment: Segment) =>
    !process.images.some(({ entry }) => entry !== undefined && segmentAt(process, entry) === segment);
  const pooled = loaded.flatMap((start) => segmentAt(process, start) ?? []).filter(isPooled);
  let excess =
    [...pooled, wanted].reduce((total, { length }) => total + length, 0) -
    (runOptions.peek(program)?.codePool ?? DEFAULT_CODE_POOL);
  if (excess <= 0 || !isPooled(wanted)) return;
  const active = activeSegments(context);
  for (const segment of pooled) {
    if (excess <= 0 || active.has(segment) || locked.includes(segment.start)) continue;
    unload(context, segment, `its room is wanted for ${wanted.name.toUpperCase()}`);
    excess -= segment.length;
  }
}

export function manageSegments(kernel: Kernel): void {
  /** The segment whose pages are being brought in. It never outlasts a step. */
  let arriving: Segment | undefined;

  function load(context: ProcessContext, segment: Segment): void {
    makeRoom(context, segment);
    residence.of(context.process).loaded.push(segment.start);
    announce(context, 'in', segment, 'called');
    arriving = segment;
    try {
      for (const page of pagesOf(segment)) kernel.pager.frameFor(context.process.id, page);
    } finally {
      arriving = undefined;
    }
  }

  kernel.events.on('paged', ({ direction, space, page }) => {
    const process = kernel.findProcess(space);
    const segment = process && segmentAt(process, page * PAGE_SIZE);
    if (process && direction === 'in') checkSlop(process, page * PAGE_SIZE);
    if (!process || !segment || segment === arriving) return;
    const isLoaded = residence.of(process).loaded.includes(segment.start);
    if (direction === 'in' && !isLoaded) load(new ProcessContext(kernel, process), segment);
    if (direction === 'out' && isLoaded) unload(new ProcessContext(kernel, process), segment, 'memory is short');
  });

  kernel.events.on('imageUnloaded', ({ process, image }) => {
    for (const segment of image.segments ?? []) {
      const state = residence.of(process);
      if (state.loaded.includes(segment.start))
        kernel.events.emit('segment', { direction: 'out', process, segment, cause: 'its program has ended' });
      state.loaded = state.loaded.filter((start) => start !== segment.start);
      state.locked = state.locked.filter((start) => start !== segment.start);
    }
  });
}

/** The names are separated by commas. One that is no segment's is ignored, as on the p-System. */
function segmentsNamed(call: CallContext): Segment[] {
  const names = takeCharacters(call).split(',');
  const segments = call.process.images.flatMap((image) => image.segments ?? []);
  return segments.filter((segment) => names.some((name) => areAlike(name.trim(), segment.name)));
}

/** Locks count, so a segment is free again after as many `memswap` calls as `memlock` calls. */
export const SEGMENT_ROUTINES = [
  entry('memlock', (call) => {
    for (const { start, length } of segmentsNamed(call)) {
      residence.of(call.process).locked.push(start);
      call.kernel.pager.wireForSystem(call.process.id, start, length);
    }
    return undefined;
  }),
  entry('memswap', (call) => {
    const { kernel, process } = call;
    const { locked } = residence.of(process);
    for (const segment of segmentsNamed(call).filter(({ start }) => locked.includes(start))) {
      locked.splice(locked.indexOf(segment.start), 1);
      if (locked.includes(segment.start)) continue;
      for (const page of pagesOf(segment)) {
        const frame = kernel.pager.residentFrame(process.id, page);
        if (frame !== undefined) kernel.pager.unwire(frame, WIRED_BY_SYSTEM);
      }
    }
    return undefined;
  }),
];
