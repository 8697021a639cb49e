/** How a program or command ended. At `error` and above, a script stops. */
export const Severity = {
  ok: 0,
  false: 1,
  warning: 2,
  error: 3,
  outputInvalid: 4,
  internalFatal: 5,
  programFaulted: 6,
  maximum: 15,
} as const;
