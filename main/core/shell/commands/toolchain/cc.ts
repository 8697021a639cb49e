// The `cc` command: Domain C's own options, around what both compilers share.
import { complaint } from '../../../os/status/status.ts';
import { compileC, preprocessC } from '../../../toolchain/c/compile.ts';
import type { Dialect, LanguageOptions } from '../../../toolchain/c/options.ts';
import type { CommandContext } from '../../command.ts';
import { type CompilerSource, defineCompiler, type Translation } from './compiler-command.ts';
import {
  type CompilerOption,
  type CompilerSettings,
  defaultSettings,
  ignoredOptions,
  type OptionWords,
  SHARED_OPTIONS,
  setting,
} from './compiler-options.ts';

interface CSettings extends CompilerSettings {
  dialect: Dialect;
  defineStdc: boolean;
  defines: string[];
  undefines: string[];
  /** Where the preprocessor's output goes, when that is all that is wanted. */
  preprocessTo?: 'output' | 'file';
  preprocessedPath?: string;
}

function macroWords(words: OptionWords, form: RegExp): string[] {
  // `name = value`, with blanks, arrives as three words.
  const joined = words
    .all('a name')
    .join('\n')
    .replace(/\n=\n?/g, '=')
    .split('\n');
  const malformed = joined.find((word) => !form.test(word));
  if (malformed !== undefined) throw complaint("this is not a macro's name", malformed);
  return joined;
}

const C_OPTIONS: CompilerOption<CSettings>[] = [
  {
    usage: '-def name[=value] ...',
    help: 'Define macros; the value is 1 unless given.',
    actions: { '-def': ({ defines }, words) => defines.push(...macroWords(words, /^[A-Za-z_$][\w$]*(?:$|[=(])/)) },
  },
  {
    usage: '-undef name ...',
    help: 'Remove predefined macros.',
    actions: { '-undef': ({ undefines }, words) => undefines.push(...macroWords(words, /^[A-Za-z_$][\w$]*$/)) },
  },
  {
    usage: '-es, -esf [path]',
    help: 'Only preprocess: to standard output, or to a file (source.i unless named).',
    actions: {
      '-es': setting({ preprocessTo: 'output', writesObject: false }),
      '-esf': (settings, words) =>
        Object.assign(settings, { preprocessTo: 'file', preprocessedPath: words.optional(), writesObject: false }),
    },
  },
  {
    usage: '-xansi, -ansi, -nansi',
    help: "ANSI C with Apollo's additions (the default), strict ANSI C, or K&R C.",
    actions: {
      '-xansi': setting({ dialect: 'extended' }),
      '-ansi': setting({ dialect: 'ansi' }),
      '-nansi': setting({ dialect: 'traditional' }),
    },
  },
  {
    usage: '-type, -ntype',
    help: 'An ANSI dialect (the default), or K&R C.',
    actions: {
      '-type': (settings) => Object.assign(settings, { dialect: settings.dialect === 'ansi' ? 'ansi' : 'extended' }),
      '-ntype': setting({ dialect: 'traditional' }),
    },
  },
  { usage: '-nstdc', help: 'Leave __STDC__ undefined.', actions: { '-nstdc': setting({ defineStdc: false }) } },
  {
    ...ignoredOptions(['-bss', '-nbss']),
    help: 'Accepted; file-level variables are always ordinary globals, as under -bss.',
  },
  {
    usage: '-systype name, -runtype name, -cpp path',
    help: 'Accepted; there is one C library and one preprocessor.',
    actions: {
      '-systype': (_settings, words) => words.required('a name'),
      '-runtype': (_settings, words) => words.required('a name'),
      '-cpp': (_settings, words) => words.required('a pathname'),
    },
  },
  ignoredOptions(['-prof', '-align', '-nalign', '-uline', '-nuline', '-oldcpp', '-nocpp']),
];

function languageOptions(settings: CSettings, { kernel }: CommandContext): LanguageOptions {
  return {
    ...settings,
    conditional: settings.debugLines,
    natural: settings.naturalAlignment,
    now: new Date(kernel.calendarTime),
  };
}

function translate(source: CompilerSource, settings: CSettings, context: CommandContext): Translation {
  const options = languageOptions(settings, context);
  if (!settings.preprocessTo) return compileC(source, options);
  const { diagnostics, text = '' } = preprocessC(source, options);
  if (diagnostics.some(({ level }) => level === 'error')) return { diagnostics };
  if (settings.preprocessTo === 'file') {
    context.files.write(settings.preprocessedPath ?? `${source.stem}.i`, text);
  } else {
    context.print(text);
    // The closing line would otherwise end up in the redirected text.
    settings.showsSummary = false;
  }
  return { diagnostics };
}

export const cc = defineCompiler<CSettings>({
  name: 'cc',
  extension: '.c',
  version: 'C compiler 68K Rev 6.9',
  help: {
    longName: 'compile_c',
    summary: 'Compiles a Domain C source file.',
    description: [
      "Takes C89 and K&R C with Apollo's additions, and writes source.bin in the working directory.",
      'A program of one file runs without binding. Options ignore case and cannot be abbreviated.',
    ].join('\n'),
    examples: ['cc hello', 'cc my_lib -pic -dba', 'cc table -def SIZE=100 DEBUG -map'],
    seeAlso: ['bind', 'pas'],
  },
  options: [...SHARED_OPTIONS, ...C_OPTIONS],
  defaults: () => ({
    ...defaultSettings(),
    infoLevel: 0,
    dialect: 'extended',
    defineStdc: true,
    defines: [],
    undefines: [],
  }),
  translate,
});
