// What the check asks of a driver. A trial is a few requests, and the way in which the card behaves during them.

/** A number is how many ticks after its start the first operation interrupts; later ones take their usual time. */
export type Timing = 'usual' | 'slowest' | 'quickest' | number;

/** The card's own failures strike every operation that covers the middle byte; the others are refused GPIO calls. */
export type Mishap = 'data-error' | 'hang' | 'wire' | 'map';

export interface Request {
  direction: 'read' | 'write';
  length: number;
  /** Where in its page the buffer begins. Otherwise anywhere. */
  alignment?: number;
  timing?: Timing;
  mishap?: Mishap;
}

export interface Trial {
  title: string;
  requests: Request[];
  /** Each request is made once for every tick at which its first interrupt could find the call side awake. */
  sweeps?: boolean;
  /** How to see the same on one's own node, where the lesson's advice does not serve. */
  look?: string;
}

const bothWays = (length: number, rest: Partial<Request> = {}): Request[] => [
  { direction: 'read', length, ...rest },
  { direction: 'write', length, ...rest },
];

const inWords = (numbers: number[]) => numbers.join(', ').replace(/, (\d+)$/, ' and $1');

export const ofLengths = (...lengths: number[]): Trial => ({
  title: `Reading and writing ${inWords(lengths)} bytes`,
  requests: lengths.flatMap((length) => bothWays(length)),
});

export const acrossPages = (length: number): Trial => ({
  title: 'Buffers that begin at either end of a page',
  requests: [0, 1023].flatMap((alignment) => [...bothWays(2, { alignment }), ...bothWays(length, { alignment })]),
});

export const slowestCard = (length: number): Trial => ({
  title: 'A card as slow as its data sheet allows',
  requests: bothWays(length, { timing: 'slowest' }),
});

export const quickestCard = (length: number): Trial => ({
  title: 'A card that finishes before the next instruction',
  requests: bothWays(length, { timing: 'quickest' }),
  look: 'Whatever comes after the write to command may be too late. The Race Explorer (Alt+4) tries such timings.',
});

export const everyMoment = (...requests: Request[]): Trial => ({
  title: 'An interrupt at every instruction after the start',
  requests,
  sweeps: true,
  look: 'What the call side still does after it has started the card. The Race Explorer (Alt+4) can replay this.',
});

const MISHAPS: Record<Mishap, { title: string; command: string }> = {
  'data-error': { title: 'A card that reports an error', command: 'chcard bm -fail data-error' },
  hang: { title: 'A card that never finishes', command: 'chcard bm -fail hang' },
  wire: { title: 'A buffer that cannot be wired', command: 'inject failed-call pbu2_$wire' },
  map: { title: 'A buffer that cannot be mapped', command: 'inject failed-call pbu_$map' },
};

/** A sound request follows each failing one, since a driver must recover. */
export const withMishap = (mishap: Mishap, length: number): Trial => ({
  title: `${MISHAPS[mishap].title}, then a sound request`,
  requests: bothWays(length).flatMap((request) => [{ ...request, mishap }, request]),
  look: `The failure's path. "${MISHAPS[mishap].command}" makes it happen once in your next try.`,
});
