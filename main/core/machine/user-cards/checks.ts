// Checks of what comes out of the sandbox. Each gives the value back with its type, or says what it must be.
import { getEntry } from '../../support/plain-data.ts';

export type Path = readonly (string | number)[];

export class BadValue extends Error {
  constructor(
    readonly path: Path,
    complaint: string,
  ) {
    super(`${path.join('.') || 'The declaration'} ${complaint}`);
  }
}

export type Check<Value> = (value: unknown, path: Path) => Value;

const MOST_SHOWN = 40;

/** A script's words reach terminals and pages, so they lose their control characters. */
export const printable = (text: string): string => text.replace(/(?!\n)\p{Cc}/gu, ' ');

export const inOneLine = (text: string): string => printable(text).replace(/\s*\n\s*/g, ' ');

/** The guest sends this in place of a function. */
export const isFunction = (value: unknown): boolean => (value as { function?: unknown } | null)?.function === true;

function show(value: unknown): string {
  // JSON has no other way to say these.
  if (value === null) return 'undefined, null or NaN';
  if (typeof value === 'string') return JSON.stringify(value.slice(0, MOST_SHOWN));
  if (typeof value !== 'object') return String(value);
  if (Array.isArray(value)) return `an array of ${value.length}`;
  return isFunction(value) ? 'a function' : 'an object';
}

function refuse(value: unknown, path: Path, wanted: string): never {
  if (value !== undefined) throw new BadValue(path, `must be ${wanted}, not ${show(value)}`);
  throw new BadValue(path.slice(0, -1), `lacks ${path.at(-1)}, which must be ${wanted}`);
}

export const satisfying =
  <Value>(wanted: string, test: (value: unknown) => boolean): Check<Value> =>
  (value, path) =>
    test(value) ? (value as Value) : refuse(value, path, wanted);

export const amount = (least: number, most: number): Check<number> =>
  satisfying(
    `a number from ${least} to ${most}`,
    (value) => typeof value === 'number' && value >= least && value <= most,
  );

export const whole = (least: number, most: number): Check<number> =>
  satisfying(
    `a whole number from ${least} to ${most}`,
    (value) => Number.isInteger(value) && (value as number) >= least && (value as number) <= most,
  );

export const oneOf = <const Choice>(choices: readonly Choice[]): Check<Choice> =>
  satisfying(
    choices.length > 0
      ? `one of ${choices.map((choice) => JSON.stringify(choice)).join(', ')}`
      : 'one that is declared',
    (value) => choices.includes(value as Choice),
  );

export const flag = satisfying<boolean>('true or false', (value) => typeof value === 'boolean');

export const matching = (pattern: RegExp, wanted: string): Check<string> =>
  satisfying(wanted, (value) => typeof value === 'string' && pattern.test(value));

export function text(longest: number, tidy = inOneLine): Check<string> {
  const check = satisfying<string>(
    `a string of at most ${longest} characters`,
    (value) => typeof value === 'string' && value.length <= longest,
  );
  return (value, path) => tidy(check(value, path));
}

export const optional =
  <Value>(check: Check<Value>): Check<Value | undefined> =>
  (value, path) =>
    value === undefined || value === null ? undefined : check(value, path);

export function listOf<Item>(item: Check<Item>, least: number, most: number): Check<Item[]> {
  const check = satisfying<unknown[]>(
    `an array of ${least} to ${most} items`,
    (value) => Array.isArray(value) && value.length >= least && value.length <= most,
  );
  return (value, path) => check(value, path).map((each, index) => item(each, [...path, index]));
}

const anObject = satisfying<Record<string, unknown>>(
  'an object',
  (value) => typeof value === 'object' && value !== null && !Array.isArray(value) && !isFunction(value),
);

/** With keys that the script chooses. */
export const tableOf =
  <Item>(name: Check<string>, item: Check<Item>, most: number): Check<Record<string, Item>> =>
  (value, path) => {
    const entries = Object.entries(anObject(value, path));
    if (entries.length > most) throw new BadValue(path, `can have at most ${most} entries`);
    return Object.fromEntries(
      entries.map(([key, each]) => {
        const at = [...path, key.slice(0, MOST_SHOWN)];
        // The node looks these up in plain objects, which would find what every object has.
        if (key in Object.prototype) throw new BadValue(at, 'has a name that JavaScript keeps for itself');
        return [name(key, at), item(each, at)];
      }),
    );
  };

/** With these keys and no others. */
export const shape =
  <Value>(checks: { [Key in keyof Value]-?: Check<Value[Key]> }): Check<Value> =>
  (value, path) => {
    const given = anObject(value, path);
    const known: Record<string, Check<unknown>> = checks;
    const stray = Object.keys(given).find((key) => !getEntry(known, key));
    if (stray !== undefined) {
      throw new BadValue(
        [...path, stray.slice(0, MOST_SHOWN)],
        `is not known; choose from ${Object.keys(known).join(', ')}`,
      );
    }
    const entries = Object.entries(known).map(([key, check]) => [key, check(given[key], [...path, key])]);
    return Object.fromEntries(entries.filter(([, item]) => item !== undefined));
  };
