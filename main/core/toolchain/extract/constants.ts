// The named numbers of a source, by which an E or S comment may give its code.
import type { ScannedSource } from './comments.ts';

const DEEPEST_DEFINITION = 16;
const MOST_TERMS = 8;

const DEFINITIONS = [
  // PL-6
  /%(?:EQU|SET|SUB)\s+([\w$#@]+)\s*=\s*'?([^;']+)/gi,
  // C
  /^\s*#\s*define\s+([\w$]+)\s+(\S.*)/g,
  // Pascal's constants, C's enumerations and the shell's variables
  /(?:^|[\s,;{])([A-Z_][\w$#]*)\s*=\s*([^=;,}]+)/gi,
  /^\s*(\w+)\s*:=\s*(\d+)\s*$/g,
];

function parseNumber(text: string): number | undefined {
  const [, base, digits] = /^(\d\d?)#(\w+)$/.exec(text) ?? [];
  if (digits) return Number.parseInt(digits, Number(base));
  return /^(0x[\da-f]+|\d+)[ul]*$/i.test(text) ? Number(text.replace(/[ul]+$/i, '')) : undefined;
}

export class Constants {
  /** By name in lower case. The first definition counts. */
  private readonly expressions = new Map<string, string>();
  private readonly values = new Map<string, number | undefined>();

  constructor(sources: readonly ScannedSource[]) {
    for (const line of sources.flatMap(({ code }) => code)) {
      for (const [, name, expression] of DEFINITIONS.flatMap((pattern) => [...line.trimEnd().matchAll(pattern)])) {
        if (!this.expressions.has(name.toLowerCase())) this.expressions.set(name.toLowerCase(), expression);
      }
    }
  }

  /** Of a number or a name, whose definition may be a sum of others. */
  valueOf(term: string, depth = 0): number | undefined {
    const name = term.replace(/^%/, '').toLowerCase();
    if (!this.values.has(name) && depth < DEEPEST_DEFINITION) {
      // Meanwhile it has no value, so a definition that leads back to itself ends.
      this.values.set(name, undefined);
      const value = parseNumber(name) ?? this.evaluate(this.expressions.get(name), depth + 1);
      if (value !== undefined && value <= 0xffffffff) this.values.set(name, value);
    }
    return this.values.get(name);
  }

  private evaluate(expression: string | undefined, depth: number): number | undefined {
    if (expression === undefined || (expression.includes('+') && expression.includes('|'))) return undefined;
    const terms = expression.replace(/[()\s]/g, '').split(/[+|]/);
    if (terms.length > MOST_TERMS) return undefined;
    const values = terms.flatMap((term) => this.valueOf(term, depth) ?? []);
    if (values.length < terms.length) return undefined;
    return values.reduce((total, value) => (expression.includes('|') ? (total | value) >>> 0 : total + value));
  }
}

/** The names in its `%include '...'` and `#include "..."` lines. */
export const includesOf = ({ code }: ScannedSource): string[] =>
  code.flatMap((line) => [...line.matchAll(/[%#] *include *['"]([^'"]+)['"]/gi)].map(([, name]) => name));
