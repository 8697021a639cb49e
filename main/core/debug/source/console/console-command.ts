// A command of the debugger's console, declared once for its behaviour and its line of help.
import { complaint } from '../../../os/status/status.ts';
import type { DebugConsole } from './console.ts';

export interface ConsoleCommand {
  /** The full name first. */
  names: string[];
  usage?: string;
  summary: string;
  /** An empty line does it again, and a number after it does it that many times. */
  repeats?: boolean;
  run(console: DebugConsole, argument: string): void;
}

export function wholeNumber(text: string, what: string): number {
  if (!/^\d{1,15}$/.test(text)) throw complaint(`give ${what}${text && `, not "${text}"`}`);
  return Number(text);
}
