// pas: the Domain Pascal compiler.
import { directoryOf } from '../../../os/files/volume.ts';
import { findInterface } from '../../../os/ucsd/interfaces.ts';
import { compilePascal } from '../../../toolchain/pascal/compile.ts';
import { LIBRARY_EXTENSION } from '../../../toolchain/pascal/syntax/precompiled.ts';
import type { UnitFinder } from '../../../toolchain/pascal/unit-files.ts';
import { defineCompiler, withExtension } from './compiler-command.ts';
import {
  type CompilerOption,
  type CompilerSettings,
  defaultSettings,
  ignoredOptions,
  SHARED_OPTIONS,
  toggle,
} from './compiler-options.ts';

interface PascalSettings extends CompilerSettings {
  configured: string[];
  checkSubscripts: boolean;
  iso: boolean;
  ucsd: boolean;
  precompiles: boolean;
  libraryPath?: string;
}

const PASCAL_OPTIONS: CompilerOption<PascalSettings>[] = [
  {
    usage: '-config name ...',
    help: 'Enable conditional names that the source declares with %var.',
    actions: { '-config': ({ configured }, words) => configured.push(...words.all('a conditional name')) },
  },
  toggle('subchk', 'checkSubscripts', 'Check subscripts, and the lengths of varying strings, at run time.'),
  toggle('iso', 'iso', "Follow ISO 7185's rules for mod, comments, goto and nil; implies -std."),
  toggle('ucsd', 'ucsd', 'Compile UCSD Pascal. A UNIT heading or a USES clause implies it.'),
  {
    usage: '-slib [path]',
    help: 'Precompile a file of declarations for %slibrary (.plb is added).',
    actions: {
      '-slib': (settings, words) =>
        Object.assign(settings, { precompiles: true, writesObject: false, libraryPath: words.optional() }),
    },
  },
  ignoredOptions(['-bounds_violation', '-no_bounds_violation', '-compress', '-ncompress']),
  ignoredOptions(['-alnchk', '-nalnchk', '-nclines', '-prasm', '-nprasm', '-align', '-nalign']),
];

export const pas = defineCompiler<PascalSettings>({
  name: 'pas',
  extension: '.pas',
  version: 'Pascal compiler 68K Rev 8.8',
  help: {
    longName: 'pascal',
    summary: 'Compile a Domain Pascal program or module.',
    description:
      'Compiles one source file, whose .pas may be left off, to SOURCE.bin in the working directory. A program ' +
      'runs as it is; modules are joined with bind. Compile every part of a driver with -pic. After an error ' +
      'there is no object file.',
    examples: ['pas hello; hello.bin', 'pas bm_lib -pic -dba', 'pas bm_int_lib -pic -map -exp'],
    seeAlso: ['bind', 'cc', 'ucsd'],
  },
  options: [...SHARED_OPTIONS, ...PASCAL_OPTIONS],
  defaults: () => ({
    ...defaultSettings(),
    configured: [],
    checkSubscripts: false,
    iso: false,
    ucsd: false,
    precompiles: false,
  }),
  translate(source, settings, { files }) {
    const reportExtensions = settings.reportExtensions || settings.iso;
    const directories = ['.', directoryOf(files.locate(source.pathname).path), ...settings.includeDirectories];
    const findUnit: UnitFinder = (name, codeFile) => findInterface(files, directories, name, codeFile);
    const translation = compilePascal({ ...source, findUnit }, { ...settings, reportExtensions });
    if (translation.library !== undefined) {
      files.write(withExtension(settings.libraryPath ?? source.stem, LIBRARY_EXTENSION), translation.library);
    }
    return translation;
  },
});
