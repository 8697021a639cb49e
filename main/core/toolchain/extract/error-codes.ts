// CP-6 error codes: `FMA-E$EOF-3` in a comment, and `FMA-M00006-3` in print. A code without the three letters of
// its group and module is just a number: a Domain status, or a CTOS erc.
import { hex } from '../../support/text.ts';

/** The number has 14 bits. */
const LARGEST_NUMBER = 16383;

export interface ErrorCode {
  /** Two letters for the functional code group and one for the module, or none. */
  prefix: string;
  monitor: boolean;
  number: number;
  severity: number;
  /** The name that the number was given by. */
  symbol?: string;
}

type Resolver = (term: string) => number | undefined;

function partsOf(name: string, resolve: Resolver): string[] {
  if (resolve(name) !== undefined) return ['', name];
  if (!name.includes('-')) return /^([A-Z]{3}|)_(.+)_(\d)$/i.exec(name)?.slice(1) ?? ['', name];
  const parts = name.split('-');
  const lacksPrefix = parts.length === 2 && !/^([A-Z]{3})?$/i.test(parts[0]);
  return lacksPrefix ? ['', ...parts] : parts;
}

/** Gives the code, or what is wrong with the name. */
export function parseErrorCode(name: string, resolve: Resolver): ErrorCode | string {
  const [prefix, code, severity = '0', ...extra] = partsOf(name, resolve);
  if (extra.length > 0 || !code || !/^([A-Z]{3})?$/i.test(prefix))
    return `${name} is not of the form XYZ-code-severity`;
  if (!/^[0-7]$/.test(severity)) return `the severity of ${name} is not from 0 to 7`;
  const monitor = /^M\d{5}$/i.test(code);
  const number = resolve(monitor ? code.slice(1) : code);
  if (number === undefined) return `${code} is not a number, nor a constant that these files define`;
  if (prefix && number > LARGEST_NUMBER) return `the number of ${name} is above ${LARGEST_NUMBER}`;
  const symbol = monitor || /^\d/.test(code) ? undefined : code.replace(/^%/, '');
  return { prefix: prefix.toUpperCase(), monitor, number, severity: Number(severity), symbol };
}

/** As it is printed, and as a message file holds it. */
export const parsePrintedCode = (text: string): ErrorCode | string =>
  parseErrorCode(text, (term) => {
    if (/^16#[\da-f]{1,8}$/i.test(term)) return Number.parseInt(term.slice(3), 16);
    return /^\d{1,5}$/.test(term) ? Number(term) : undefined;
  });

export function formatErrorCode({ prefix, monitor, number, severity }: ErrorCode): string {
  if (prefix) return `${prefix}-${monitor ? 'M' : ''}${String(number).padStart(5, '0')}-${severity}`;
  return number > 0xffff ? `16#${hex(number, 8)}` : String(number);
}
