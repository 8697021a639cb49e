// UCSD's compiler options, which are comments that begin with a dollar sign: {$I-}, {$R-,G+}, {$U file}.
import { foldName } from '../../../elf/ucsd-facts.ts';
import type { UcsdModes } from '../tokens.ts';

export type CompilerOption =
  | { kind: 'modes'; changes: Partial<UcsdModes> }
  | { kind: 'include'; name: string }
  /** `$D` declares a flag, and the text from `$B` to `$E` is compiled if the flag has that value. */
  | { kind: 'declare' | 'begin' | 'end'; flag: string; value: boolean };

export const INITIAL_MODES: UcsdModes = { checksIo: true, checksRanges: true };

const SWITCH = /^([a-z])([-+^]|\d(?=\s*(?:,|$)))\s*,?\s*/i;
const SWITCHED_MODES = new Map([
  ['i', 'checksIo'],
  ['r', 'checksRanges'],
]);
const FLAG_OPTIONS = new Map<string, 'declare' | 'begin' | 'end'>([
  ['d', 'declare'],
  ['b', 'begin'],
  ['e', 'end'],
]);

/** Reads the comments of one compilation. Options for listings, swapping and the like mean nothing here. */
export class OptionComments {
  /** What each switch was before it was set, for `^`. */
  private readonly earlier = new Map<string, boolean[]>();

  read(comment: string): CompilerOption[] {
    const options: CompilerOption[] = [];
    let rest = comment.trim();
    for (let found = SWITCH.exec(rest); found; found = SWITCH.exec(rest)) {
      const mode = SWITCHED_MODES.get(found[1].toLowerCase());
      if (mode && !/\d/.test(found[2])) options.push({ kind: 'modes', changes: { [mode]: this.turn(mode, found[2]) } });
      rest = rest.slice(found[0].length);
    }
    const [letter, operand] = [rest.slice(0, 1).toLowerCase(), rest.slice(1).trim()];
    const kind = FLAG_OPTIONS.get(letter);
    const [, flag, sign] = /^(\w+)\s*([-+]?)$/.exec(operand) ?? [];
    if (letter === 'i' && operand) options.push({ kind: 'include', name: operand });
    if (letter === 'u' && operand) options.push({ kind: 'modes', changes: { codeFile: operand } });
    if (kind && flag) options.push({ kind, flag: foldName(flag), value: sign !== '-' });
    return options;
  }

  private turn(mode: string, sign: string): boolean {
    const settings = this.earlier.get(mode) ?? [];
    this.earlier.set(mode, settings);
    if (sign === '^') settings.pop();
    else settings.push(sign === '+');
    return settings.at(-1) ?? true;
  }
}

/** The pathnames that `#5:PARSER.TEXT` may stand for: a volume is a directory if there is one, and is otherwise dropped. */
export function pathnamesFor(written: string, suffix: string, replacement: string): string[] {
  const places = [written, written.replace(':', '/'), written.replace(/^(.*:|\*)/, '')];
  const stemOf = (place: string) => (place.toLowerCase().endsWith(suffix) ? place.slice(0, -suffix.length) : place);
  return [...new Set(places.flatMap((place) => [place, stemOf(place) + replacement, stemOf(place) + suffix]))];
}
