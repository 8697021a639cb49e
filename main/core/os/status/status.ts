// Status codes: 32 bits of fail flag, subsystem, module and code, and the words that go with them.

import { hex } from '../../support/text.ts';
import { describePastedCharacter } from '../../support/typed-text.ts';

export const STATUS_OK = 0;
/** Set when the error arose in a module below the one that was called. */
export const FAIL_BIT = 0x80000000;

export interface StatusEntry {
  status: number;
  subsystem: string;
  module: string;
  text: string;
  /** Its name in the insert files. */
  symbol?: string;
}

const entries = new Map<number, StatusEntry>();

/** Declares a module's statuses as `key: [code, text, symbol]`, and returns their values by key. */
export function statusModule<Key extends string>(
  prefix: number,
  subsystem: string,
  module: string,
  codes: Record<Key, [code: number, text: string, symbol?: string]>,
): Record<Key, number> {
  const values = {} as Record<Key, number>;
  for (const key of Object.keys(codes) as Key[]) {
    const [code, text, symbol] = codes[key];
    values[key] = prefix * 0x10000 + code;
    entries.set(values[key], { status: values[key], subsystem, module, text, symbol });
  }
  return values;
}

export const allStatuses = (): StatusEntry[] => [...entries.values()];

export const isSystemStatus = (status: number): boolean => entries.has(status & ~FAIL_BIT);

/** Where the statuses of drivers are described: `kernel.messages`. `subject` is the file that one was about. */
export interface StatusTexts {
  namesOf(status: number, subject?: string): StatusEntry | undefined;
}

/** Whichever of a status's three names are known. This is the one place that looks them up. */
export function statusNames(status: number, texts?: StatusTexts, subject?: string): Partial<StatusEntry> {
  const plain = status & ~FAIL_BIT;
  const exact = entries.get(plain) ?? (plain === STATUS_OK ? undefined : texts?.namesOf(plain, subject));
  if (exact) return exact;
  const sibling = allStatuses().find((entry) => entry.status >>> 16 === plain >>> 16);
  if (sibling) return { subsystem: sibling.subsystem, module: sibling.module };
  if (plain >>> 16 === 0) return {};
  return { subsystem: allStatuses().find((entry) => entry.status >>> 24 === plain >>> 24)?.subsystem };
}

/** As `error_$print` words it: `name not found (OS/naming server)`. */
export function describeStatus(status: number, texts?: StatusTexts, subject?: string): string {
  const { subsystem, module, text = `status ${hex(status, 8)}` } = statusNames(status, texts, subject);
  const origin = [subsystem, module].filter(Boolean).join('/');
  return origin ? `${text} (${origin})` : text;
}

/** A status with what it was about, as plain data. */
export interface Failure {
  status: number;
  /** The name that the user gave. */
  subject?: string;
  /** The cause, where the status's own text does not tell it. */
  detail?: string;
}

/** A system call turns this into its status argument, and a command into its error message. */
export class StatusError extends Error {
  readonly failure: Failure;

  constructor(status: number, about: Omit<Failure, 'status'> = {}) {
    super(describeFailure({ ...about, status }));
    this.failure = { status, subject: about.subject, detail: about.detail };
  }
}

/** A failure that has no status of its own. The detail is for the user. */
export const complaint = (detail: string, subject?: string): StatusError =>
  new StatusError(STATUS_OK, { subject, detail });

/** `"name" - text (subsystem/module): detail`. Status 0 makes a plain complaint of the detail. */
export function describeFailure({ status, subject, detail }: Failure, texts?: StatusTexts): string {
  const cause = [status === STATUS_OK ? undefined : describeStatus(status, texts, subject), detail]
    .filter(Boolean)
    .join(': ');
  if (subject === undefined) return cause;
  const pasted = describePastedCharacter(subject);
  return `"${subject}" - ${cause}${pasted ? `. It has ${pasted}` : ''}`;
}

/** Runs `action`, and gives the failure in place of a result if it throws one. */
export function attempt<Result>(action: () => Result): { value: Result; failure?: undefined } | { failure: Failure } {
  try {
    return { value: action() };
  } catch (error) {
    if (error instanceof StatusError) return { failure: error.failure };
    throw error;
  }
}
