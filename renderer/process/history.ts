// The lines that have been typed in any of the node's input pads, oldest first. An image keeps them.
import * as z from 'zod/mini';
import { keepWithNode } from '../desk/keeping.ts';
import { parseKept } from '../desk/layout.ts';
import { useDesk } from '../store.ts';

const KEY = 'history';
const MOST_LINES = 300;
const LONGEST_LINE = 2000;

const keptHistory = z.object({ version: z.literal(1), lines: z.array(z.string()) });

export const typedLines = (): string[] => parseKept(keptHistory, useDesk.getState().windowState[KEY])?.lines ?? [];

export function rememberLine(line: string): void {
  if (line.trim() === '' || line.length > LONGEST_LINE) return;
  const lines = [...typedLines().filter((other) => other !== line), line].slice(-MOST_LINES);
  keepWithNode(KEY, JSON.stringify({ version: 1, lines }));
}
