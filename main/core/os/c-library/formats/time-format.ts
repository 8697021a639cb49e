// Interprets a `strftime` format in the "C" locale.

/** The fields of a `struct tm`, in its order. */
export const TIME_FIELDS = ['second', 'minute', 'hour', 'day', 'month', 'year', 'weekday', 'dayOfYear'] as const;

/** As C counts: months and days of the year from 0, years from 1900, weekdays from Sunday. */
export type BrokenDownTime = Record<(typeof TIME_FIELDS)[number], number>;

const DAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');
const MONTHS = 'January February March April May June July August September October November December'.split(' ');

const COMPOSITES: Partial<Record<string, string>> = {
  c: '%a %b %e %T %Y',
  D: '%m/%d/%y',
  x: '%m/%d/%y',
  F: '%Y-%m-%d',
  h: '%b',
  r: '%I:%M:%S %p',
  R: '%H:%M',
  T: '%H:%M:%S',
  X: '%H:%M:%S',
  n: '\n',
  t: '\t',
  z: '+0000',
  Z: 'UTC',
};

const padded = (value: number, digits = 2, filler = '0') => String(value).padStart(digits, filler);
const weekOfYear = (dayOfYear: number, dayOfWeek: number) => padded(Math.floor((dayOfYear + 7 - dayOfWeek) / 7));

const CONVERSIONS: Partial<Record<string, (time: BrokenDownTime) => string>> = {
  a: ({ weekday }) => (DAYS[weekday] ?? '?').slice(0, 3),
  A: ({ weekday }) => DAYS[weekday] ?? '?',
  b: ({ month }) => (MONTHS[month] ?? '?').slice(0, 3),
  B: ({ month }) => MONTHS[month] ?? '?',
  C: ({ year }) => padded(Math.floor((year + 1900) / 100)),
  d: ({ day }) => padded(day),
  e: ({ day }) => padded(day, 2, ' '),
  H: ({ hour }) => padded(hour),
  I: ({ hour }) => padded(hour % 12 || 12),
  j: ({ dayOfYear }) => padded(dayOfYear + 1, 3),
  m: ({ month }) => padded(month + 1),
  M: ({ minute }) => padded(minute),
  p: ({ hour }) => (hour < 12 ? 'AM' : 'PM'),
  S: ({ second }) => padded(second),
  u: ({ weekday }) => String(weekday || 7),
  U: ({ dayOfYear, weekday }) => weekOfYear(dayOfYear, weekday),
  w: ({ weekday }) => String(weekday),
  W: ({ dayOfYear, weekday }) => weekOfYear(dayOfYear, (weekday + 6) % 7),
  y: ({ year }) => padded(((year % 100) + 100) % 100),
  Y: ({ year }) => String(year + 1900),
  '%': () => '%',
};

export function timeFormat(format: string, time: BrokenDownTime): string {
  return format.replace(/%[EO]?(.)/gs, (conversion, letter: string) => {
    const composite = COMPOSITES[letter];
    return composite ? timeFormat(composite, time) : (CONVERSIONS[letter]?.(time) ?? conversion);
  });
}
