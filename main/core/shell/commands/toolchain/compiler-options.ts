// The options that `pas` and `cc` share. One table parses the command line and fills the help pages.
import { complaint } from '../../../os/status/status.ts';
import type { CodeOptions } from '../../../toolchain/ir/ir.ts';

export interface CompilerSettings extends CodeOptions {
  /** As typed. */
  source?: string;
  writesObject: boolean;
  objectPath?: string;
  writesListing: boolean;
  listingPath?: string;
  /** Which declarations the listing's symbol map covers. */
  map: 'none' | 'source' | 'includes';
  includeDirectories: string[];
  /** `-cond`: compile the debugging lines. */
  debugLines: boolean;
  checkComments: boolean;
  naturalAlignment: boolean;
  /** `-std`: warn of extensions to the standard. */
  reportExtensions: boolean;
  showsWarnings: boolean;
  infoLevel: number;
  showsSummary: boolean;
  showsVersion: boolean;
}

export const defaultSettings = (): CompilerSettings => ({
  optimise: 3,
  debug: 'lines',
  pic: false,
  inlibs: [],
  listing: false,
  writesObject: true,
  writesListing: false,
  map: 'none',
  includeDirectories: [],
  debugLines: false,
  checkComments: false,
  naturalAlignment: false,
  reportExtensions: false,
  showsWarnings: true,
  infoLevel: 2,
  showsSummary: true,
  showsVersion: false,
});

/** The words that follow an option. */
export class OptionWords {
  private next = 0;

  constructor(
    private readonly option: string,
    private readonly words: readonly string[],
  ) {}

  optional(): string | undefined {
    return this.next < this.words.length ? this.words[this.next++] : undefined;
  }

  required(what: string): string {
    const word = this.optional();
    if (word === undefined) throw complaint(`this option needs ${what}`, this.option);
    return word;
  }

  /** One word or more, up to the next option. */
  all(what: string): string[] {
    return [this.required(what), ...this.rest()];
  }

  level(highest: number, otherwise: number): number {
    if (!/^\d+$/.test(this.words[this.next] ?? '')) return otherwise;
    const level = Number(this.optional());
    if (level > highest) throw complaint(`the level must be from 0 to ${highest}`, this.option);
    return level;
  }

  rest(): string[] {
    const words = this.words.slice(this.next);
    this.next = this.words.length;
    return words;
  }
}

/** One row of a help page: related spellings, and what each does to the settings. */
export interface CompilerOption<Settings> {
  usage: string;
  help: string;
  actions: Record<string, (settings: Settings, words: OptionWords) => unknown>;
}

/** An action that takes no words. */
export const setting =
  <Settings extends object = CompilerSettings>(changes: NoInfer<Partial<Settings>>) =>
  (settings: Settings) =>
    Object.assign(settings, changes);

/** `-name` turns a setting on, and `-nname` turns it off. */
export function toggle<Settings extends object>(
  name: string,
  key: keyof Settings,
  help: string,
): CompilerOption<Settings> {
  const turn = (on: boolean) => (settings: Settings) => Object.assign(settings, { [key]: on });
  return { usage: `-${name}, -n${name}`, help, actions: { [`-${name}`]: turn(true), [`-n${name}`]: turn(false) } };
}

export function ignoredOptions<Settings>(names: string[]): CompilerOption<Settings> {
  const actions = Object.fromEntries(names.map((name) => [name, () => undefined]));
  return { usage: names.join(', '), help: 'Accepted; they mean nothing here.', actions };
}

const MOST_INCLUDE_DIRECTORIES = 63;
const PROCESSORS = 'mathlib_sr10 mathlib mathchip 3000 580 570 560 330 90 any m68k 160 460 660 fpa1 fpx peb'.split(' ');

export const SHARED_OPTIONS: CompilerOption<CompilerSettings>[] = [
  {
    usage: '-b [path], -nb',
    help: 'Write the object file (the default; .bin is added), or only check the source.',
    actions: {
      '-b': (settings, words) => Object.assign(settings, { writesObject: true, objectPath: words.optional() }),
      '-nb': setting({ writesObject: false }),
    },
  },
  {
    usage: '-l [path], -nl',
    help: 'Write a listing (.lst is added), or do not (the default).',
    actions: {
      '-l': (settings, words) => Object.assign(settings, { writesListing: true, listingPath: words.optional() }),
      '-nl': setting({ writesListing: false }),
    },
  },
  {
    usage: '-map, -imap, -nmap, -nimap',
    help: 'List routines, variables and types with their field offsets. -imap covers include files too.',
    actions: {
      '-map': (settings) => Object.assign(settings, { map: settings.map === 'none' ? 'source' : settings.map }),
      '-imap': setting({ map: 'includes' }),
      '-nmap': setting({ map: 'none' }),
      '-nimap': (settings) => Object.assign(settings, { map: settings.map === 'none' ? 'none' : 'source' }),
    },
  },
  toggle('exp', 'listing', 'Show the generated code in the listing.'),
  {
    usage: '-pic, -ac',
    help: 'Compile for a library or driver, or only for a program (the default).',
    actions: { '-pic': setting({ pic: true }), '-ac': setting({ pic: false }) },
  },
  {
    usage: '-opt [0..4], -nopt',
    help: 'The optimisation level; 3 by default, and 0 with -nopt.',
    actions: {
      '-opt': (settings, words) => Object.assign(settings, { optimise: words.level(4, 3) }),
      '-nopt': setting({ optimise: 0 }),
    },
  },
  {
    usage: '-db, -ndb, -dbs, -dba',
    help: 'Debugging data: lines (the default), none, full, or full with optimisation off.',
    actions: {
      '-db': setting({ debug: 'lines' }),
      '-ndb': setting({ debug: 'none' }),
      '-dbs': setting({ debug: 'full' }),
      '-dba': setting({ debug: 'full', optimise: 0 }),
    },
  },
  {
    usage: '-idir directory ...',
    help: `Also look there for include files; at most ${MOST_INCLUDE_DIRECTORIES} directories.`,
    actions: {
      '-idir': ({ includeDirectories }, words) => {
        if (includeDirectories.push(...words.all('a directory')) <= MOST_INCLUDE_DIRECTORIES) return;
        throw complaint(`at most ${MOST_INCLUDE_DIRECTORIES} directories are allowed`, '-idir');
      },
    },
  },
  {
    usage: '-inlib path',
    help: 'Install that library when the program is loaded.',
    actions: { '-inlib': ({ inlibs }, words) => inlibs.push(words.required('a pathname')) },
  },
  toggle('cond', 'debugLines', 'Compile the lines that are marked for debugging.'),
  toggle('comchk', 'checkComments', 'Warn of a comment that opens inside another.'),
  toggle('natural', 'naturalAlignment', 'Put each field on a multiple of its size.'),
  toggle('std', 'reportExtensions', 'Warn of extensions to the standard language.'),
  toggle('warn', 'showsWarnings', 'Show warnings (the default).'),
  {
    usage: '-info [0..4], -ninfo',
    help: 'How many informational messages to show; none at level 0.',
    actions: {
      '-info': (settings, words) => Object.assign(settings, { infoLevel: words.level(4, 2) }),
      '-ninfo': setting({ infoLevel: 0 }),
    },
  },
  toggle('msgs', 'showsSummary', 'Print the closing count of errors and warnings (the default).'),
  {
    usage: '-version',
    help: "Print the compiler's version.",
    actions: { '-version': setting({ showsVersion: true }) },
  },
  {
    usage: '-cpu id',
    help: 'Accepted; the code is always for an MC68020 with a 68881.',
    actions: {
      '-cpu': (_settings, words) => {
        const id = words.required('a processor');
        if (PROCESSORS.includes(id.toLowerCase())) return;
        throw complaint(`no such processor; the choices are ${PROCESSORS.join(', ')}`, id);
      },
    },
  },
  ignoredOptions(['-xrs', '-nxrs', '-indexl', '-nindexl', '-frnd', '-nfrnd']),
];

/** Options ignore case and cannot be abbreviated. The first word that no option takes is the source file. */
export function parseCompilerArguments<Settings extends CompilerSettings>(
  words: readonly string[],
  options: readonly CompilerOption<Settings>[],
  settings: Settings,
): Settings {
  const actions = new Map(options.flatMap((option) => Object.entries(option.actions)));
  for (let start = 0; start < words.length; ) {
    const option = words[start].startsWith('-') ? words[start++] : undefined;
    let end = start;
    while (end < words.length && !words[end].startsWith('-')) end++;
    const following = new OptionWords(option ?? '', words.slice(start, end));
    if (option !== undefined) {
      const action = actions.get(option.toLowerCase());
      if (!action) throw complaint('unknown option', option);
      action(settings, following);
    }
    for (const word of following.rest()) {
      if (settings.source !== undefined) throw complaint('only one source file is compiled at a time', word);
      settings.source = word;
    }
    start = end;
  }
  // -dba wins wherever it stands, or a later -opt would hide variables from the debugger.
  if (words.some((word) => word.toLowerCase() === '-dba')) settings.optimise = 0;
  return settings;
}
