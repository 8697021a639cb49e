// The macros that exist before the first line, written as a source file of directives.
import type { LanguageOptions } from '../options.ts';
import type { Source } from '../reporter.ts';
import { makeSource } from './includes.ts';

const ALWAYS = ['__apollo', '_ISP__M68K', '_BFMT__COFF'];
const UNLESS_STRICT = ['apollo', 'aegis', 'unix', '_APOLLO_SOURCE'];

export function predefinedMacros({ dialect, defineStdc, defines, undefines, now }: LanguageOptions): Source {
  const [, day, month, year, time] = now.toUTCString().split(' ');
  const definitions = [
    ...ALWAYS,
    ...(dialect === 'ansi' ? [] : UNLESS_STRICT),
    ...(dialect !== 'traditional' && defineStdc ? ['__STDC__'] : []),
    `__DATE__="${month} ${day.replace(/^0/, ' ')} ${year}"`,
    `__TIME__="${time}"`,
    ...defines,
  ];
  const lines = [
    ...definitions.map((text) => `#define ${text.includes('=') ? text.replace('=', ' ') : `${text} 1`}`),
    ...undefines.map((name) => `#undef ${name}`),
  ];
  return { ...makeSource('(command line)', lines.join('\n')), system: true };
}
