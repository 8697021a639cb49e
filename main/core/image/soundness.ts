// Checksums catch accidents, but not a state that was wrong when it was packed. So the tables that the kernel follows at
// every step are checked for their shapes, and against each other, before a node is made of them. What a task, a stream
// or a card keeps for itself is not.
import { PAGE_SIZE } from '../cpu/processor.ts';
import { GLOBAL_SPACE } from '../machine/mmu.ts';
import type { DiskEntry } from '../os/files/disk.ts';
import { peekGpioState } from '../os/gpio/state.ts';
import { LIMITS } from '../support/limits.ts';
import type { NodeImage } from './image.ts';
import { damaged } from './image-error.ts';

type Test = (value: unknown) => boolean;

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;

const text: Test = (value) => typeof value === 'string';
const bytes: Test = (value) => value instanceof Uint8Array;
const upTo =
  (most: number): Test =>
  (value) =>
    Number.isInteger(value) && Number(value) >= 0 && Number(value) <= most;
const count = upTo(Number.MAX_SAFE_INTEGER);
const address = upTo(2 ** 32);
const ticks: Test = (value) => typeof value === 'number';
/** Any later, and adding a tick would change nothing. */
const time: Test = (value) => typeof value === 'number' && value >= 0 && value <= Number.MAX_SAFE_INTEGER;
/** Any later, and it would be no date. */
const date: Test = (value) => typeof value === 'number' && Math.abs(value) < 8e15;
const optional =
  (test: Test): Test =>
  (value) =>
    value === undefined || test(value);
const nullable =
  (test: Test): Test =>
  (value) =>
    value === null || test(value);
const listOf =
  (test: Test, least = 0): Test =>
  (value) =>
    Array.isArray(value) && value.length >= least && Array.from(value).every(test);
const tableOf =
  (test: Test): Test =>
  (value) =>
    isRecord(value) && Object.values(value).every(test);
const keyOf =
  (table: object): Test =>
  (value) =>
    count(value) && Object.hasOwn(table, Number(value));

function shape(fields: Record<string, Test>): Test {
  const tests = Object.entries(fields);
  return (value) => isRecord(value) && tests.every(([name, test]) => test(value[name]));
}

function requireSound(what: string, isSound: boolean): void {
  if (!isSound) throw damaged(`its ${what} make no sense`);
}

function checkMemory({ machine, kernel: { pager }, ram }: NodeImage['state']): void {
  const frames = ram.length / PAGE_SIZE;
  const byFrame: Test = (value) => value instanceof Int32Array && value.length === frames;
  const regions = listOf(shape({ start: address, length: upTo(LIMITS.section), name: text, access: text }));
  const page: Test = (value) => value instanceof Uint8Array && value.length <= PAGE_SIZE;
  const isPager = shape({
    spaces: tableOf(shape({ regions, stored: tableOf(shape({ bytes: page })) })),
    owner: byFrame,
    page: byFrame,
    wiring: byFrame,
    free: (value) => value instanceof Int32Array && value.every(upTo(frames - 1)),
    freeCount: upTo(pager.free.length),
    hand: upTo(frames - 1),
  });
  const isMmu = shape({
    tables: tableOf(tableOf(shape({ frame: optional(upTo(frames - 1)) }))),
    frameFlags: (value) => value instanceof Uint8Array && value.length === frames,
  });
  requireSound('page tables', isPager(pager) && isMmu(machine.mmu));
  const spaces = [GLOBAL_SPACE, ...Object.keys(pager.spaces).map(Number), ...pager.owner.filter((space) => space >= 0)];
  requireSound(
    'address spaces',
    spaces.every((space) => space in pager.spaces && space in machine.mmu.tables),
  );
}

function checkProcesses({ kernel }: NodeImage['state']): void {
  const { processes, streams, terminals, pager } = kernel;
  requireSound('streams', tableOf(shape({ kind: text, references: count }))(streams));
  requireSound('terminals', tableOf(shape({ typed: listOf(nullable(bytes)) }))(terminals));
  const frames = (least: number) => listOf(shape({ task: text }), least);
  const extent = shape({ start: address, length: address });
  const [addresses, numbers] = [listOf(address), tableOf(Number.isFinite)];
  const heap = shape({ space: keyOf(pager.spaces), regions: addresses, blocks: numbers, free: tableOf(addresses) });
  const isProcess = shape({
    id: keyOf(pager.spaces),
    name: text,
    terminal: optional(keyOf(terminals)),
    workingDirectory: text,
    namingDirectory: text,
    environment: tableOf(text),
    frames: frames(1),
    chores: frames(0),
    programs: listOf(
      shape({ arguments: listOf(text), heap, finalisers: frames(0), openedStreams: listOf(count), data: isRecord }),
      1,
    ),
    images: listOf(
      shape({
        path: text,
        file: isContent,
        code: extent,
        data: extent,
        sectionAddresses: addresses,
        globals: numbers,
        exports: numbers,
        exportedSections: tableOf(extent),
      }),
    ),
    streams: listOf(nullable(keyOf(streams))),
    variables: numbers,
    wait: optional(shape({ channels: listOf(text), until: optional(ticks) })),
    ticksUsed: ticks,
    data: isRecord,
  });
  const { units } = peekGpioState({ state: kernel });
  const ids = new Set(processes.map(({ id }) => id));
  const isKernel = shape({
    processes: listOf(isProcess),
    nextProcessId: (next) => count(next) && [GLOBAL_SPACE, ...ids].every((id) => id < Number(next)),
    nextStreamKey: (next) => count(next) && Object.keys(streams).every((key) => Number(key) < Number(next)),
    interrupt: optional(
      shape({ process: (id) => ids.has(Number(id)), unit: keyOf(units), startedAt: ticks, registers: isRecord }),
    ),
    scheduler: shape({ sliceEnd: ticks, interruptsHeldUntil: ticks }),
    links: listOf(shape({ name: text })),
    door: shape({ inputsTaken: count, questionsAsked: count }),
    bootTime: date,
    nodeId: count,
    data: isRecord,
  });
  requireSound('processes', isKernel(kernel) && ids.size === processes.length);
}

const isContent: Test = (value) =>
  isRecord(value) && value.bytes instanceof Uint8Array && upTo(value.bytes.length)(value.length);

const ENTRY_TESTS = new Map([
  ['file', shape({ content: isContent, type: text, properties: optional(tableOf(text)), modified: date })],
  ['directory', shape({ entries: isRecord, modified: date })],
  ['link', shape({ text, modified: date })],
]);

/** One entry, and not what is in it. */
export function checkDiskEntry(entry: DiskEntry): void {
  requireSound('files', ENTRY_TESTS.get(entry.kind)?.(entry) ?? false);
}

/** Throws an ImageError; or a TypeError, where a whole table is missing. */
export function checkTables(state: NodeImage['state']): void {
  const isMachine = shape({
    clock: shape({ skipped: time }),
    cards: listOf(isRecord, state.machine.configuration.cards.length),
    ioMap: (value) => value instanceof Int32Array,
    channels: tableOf(isRecord),
  });
  requireSound('clock and buses', isMachine(state.machine) && count(state.instructionCount));
  requireSound('files', state.kernel.disk.root.kind === 'directory' && Number.isFinite(state.kernel.disk.usedBytes));
  checkMemory(state);
  checkProcesses(state);
}
