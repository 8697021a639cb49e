// What the 68881 and the C library both need of a double.

/** Minus zero is negative too. */
export const isNegative = (value: number): boolean => value < 0 || Object.is(value, -0);

/** To the nearest whole number, and from halfway to the even one. A zero keeps the sign. */
export function roundToEven(value: number): number {
  const rounded = Math.round(value);
  return rounded - value === 0.5 ? 2 * Math.round(value / 2) : rounded;
}
