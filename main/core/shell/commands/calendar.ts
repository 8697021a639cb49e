// The calendar as commands print it. A node keeps Coordinated Universal Time.
const WEEKDAYS = ['Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'];
const MONTHS = 'January February March April May June July August September October November December'.split(' ');

/** `time` is in milliseconds since 1970. */
export function calendarOf(time: number) {
  const date = new Date(time);
  const [year, month, day, hour, minute, second] = date.toISOString().split(/\D/);
  const hours = date.getUTCHours();
  return {
    year,
    month,
    day,
    weekday: WEEKDAYS[date.getUTCDay()],
    monthAndDay: `${MONTHS[date.getUTCMonth()]} ${date.getUTCDate()}`,
    clock: `${hours % 12 || 12}:${minute}:${second} ${hours < 12 ? 'am' : 'pm'}`,
    /** As `1988/06/14 16:06:22`. */
    stamp: `${year}/${month}/${day} ${hour}:${minute}:${second}`,
  };
}

/** The `.mm.dd` that marks a renamed file. */
export function dateSuffix(time: number): string {
  const { month, day } = calendarOf(time);
  return `.${month}.${day}`;
}
