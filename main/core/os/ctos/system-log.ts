// The system error log. A program's record waits in a small buffer while the log is written, and so can find no room.
import { TICKS_PER_MILLISECOND } from '../../machine/clock.ts';
import { viewOf } from '../../support/bytes.ts';
import { seal } from '../../support/plain-data.ts';
import { decodeBytes, hex } from '../../support/text.ts';
import type { Kernel } from '../kernel.ts';
import { defineData } from '../process/process.ts';

export const TEXT_RECORD = 0xfff7;
export const LONGEST_TEXT = 120;
/** The rest of a longer record is lost, so that every record fits in an empty buffer. */
export const LONGEST_RECORD = 512;
const BUFFER_BYTES = 1024;
/** The time and the length that the buffer keeps with each record. */
const HEADER_BYTES = 8;
const WRITE_TICKS = 25 * TICKS_PER_MILLISECOND;
const MOST_ENTRIES = 1000;
const MOST_BYTES_SHOWN = 32;

export interface LogEntry {
  /** In milliseconds since 1970. */
  time: number;
  kind: 'message' | 'unreadable' | 'gpio' | 'crash' | 'reboot';
  /** The program or the card. */
  source: string;
  text: string;
  /** How often a fault of the system's came again directly afterwards. */
  repeats?: number;
}

interface SystemLog {
  /** Oldest first. Sealed, so that a checkpoint shares them. */
  entries: readonly LogEntry[];
  /** The room that records take in the buffer, and the tick at which each will have left it. */
  buffered: { bytes: number; writtenAt: number }[];
}

const systemLog = defineData<SystemLog>('system-log', () => ({ entries: [], buffered: [] }));

/** With those still in the buffer, which even a crash does not lose. */
export const logEntries = ({ state }: Kernel): readonly LogEntry[] => systemLog.peek(state)?.entries ?? [];

export function clearLog({ state }: Kernel): void {
  systemLog.of(state).entries = [];
}

/** The system's own entries pass the buffer by. A storm of one fault makes one entry. */
export function addLogEntry(kernel: Kernel, kind: LogEntry['kind'], source: string, text: string): void {
  const log = systemLog.of(kernel.state);
  const last = log.entries.at(-1);
  const isRepeat = kind === 'gpio' && last?.kind === kind && last.source === source && last.text === text;
  const entry = isRepeat
    ? { ...last, repeats: (last.repeats ?? 0) + 1 }
    : { time: kernel.calendarTime, kind, source, text };
  log.entries = seal([...(isRepeat ? log.entries.slice(0, -1) : log.entries.slice(1 - MOST_ENTRIES)), entry]);
}

/** A text record is its type, the length of its text, and the text. */
function readRecord(record: Uint8Array): [LogEntry['kind'], string] {
  if (record.length >= 4 && viewOf(record).getUint16(0) === TEXT_RECORD) {
    const text = decodeBytes(record.subarray(4, 4 + viewOf(record).getUint16(2)));
    return ['message', text.replace(/\p{Cc}/gu, ' ').trimEnd()];
  }
  const bytes = Array.from(record.subarray(0, MOST_BYTES_SHOWN), (byte) => hex(byte, 2));
  if (record.length > MOST_BYTES_SHOWN) bytes.push('...');
  return ['unreadable', [`unreadable entry of ${record.length} bytes:`, ...bytes].join(' ')];
}

/** False if the buffer has no room for it. */
export function writeLogRecord(kernel: Kernel, source: string, record: Uint8Array): boolean {
  const log = systemLog.of(kernel.state);
  const bytes = HEADER_BYTES + record.length;
  log.buffered = log.buffered.filter(({ writtenAt }) => writtenAt > kernel.now);
  if (log.buffered.reduce((total, each) => total + each.bytes, bytes) > BUFFER_BYTES) return false;
  log.buffered.push({ bytes, writtenAt: (log.buffered.at(-1)?.writtenAt ?? kernel.now) + WRITE_TICKS });
  const [kind, text] = readRecord(record);
  addLogEntry(kernel, kind, source, text);
  return true;
}

export const describeLogEntry = ({ text, repeats }: LogEntry): string =>
  repeats ? `${text} (${repeats + 1} times)` : text;
