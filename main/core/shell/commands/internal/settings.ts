// The commands that change how this shell works: its switches, abort level, search rules and installed libraries.
import { installLibrary } from '../../../os/loader/loader.ts';
import { Severity } from '../../../os/status/severity.ts';
import { complaint } from '../../../os/status/status.ts';
import { describeLimit, LIMITS } from '../../../support/limits.ts';
import { scopeOf } from '../../interpreter/scope.ts';
import { defineUtility } from '../../options.ts';
import { expandWildcards } from '../../wildcards.ts';
import { SEVERITY_OPTIONS, severityAmong } from './basics.ts';

/** Each gives a pair of commands, such as `xon` and `xoff`, and options of `sh`. */
export const SWITCHES = [
  { letter: 'x', setting: 'trace', effect: 'showing each command, as expanded, on error output' },
  { letter: 'v', setting: 'verbose', effect: 'showing each line, as read, on error output' },
  { letter: 'e', setting: 'evaluate', effect: 'evaluating variables and active functions outside (( ))' },
  { letter: 'b', setting: 'backgroundOutput', effect: 'showing the output of new background processes' },
] as const;

const switchCommands = SWITCHES.flatMap(({ letter, setting, effect }) =>
  [true, false].map((on) =>
    defineUtility({
      name: `${letter}${on ? 'on' : 'off'}`,
      internal: true,
      help: {
        longName: `${setting.replace('Output', '_output')}_${on ? 'on' : 'off'}`,
        summary: `${on ? 'Start' : 'Stop'} ${effect}.`,
        usage: '',
        description: 'The setting starts off. A script inherits it, and its own change ends with it.',
        seeAlso: [`${letter}${on ? 'off' : 'on'}`, 'sh'],
      },
      names: [0, 0],
      run({ process }) {
        scopeOf(process)[setting] = on;
        return Severity.ok;
      },
    }),
  ),
);

const abtsev = defineUtility({
  name: 'abtsev',
  internal: true,
  help: {
    longName: 'abort_severity',
    summary: 'Set or show the severity at which a script stops.',
    usage: '[-false | -warning | -error | -outinv | -intfatal | -pgmflt | -max_severity]',
    description: 'It starts as error. A script inherits it, and its own change ends with it.',
    options: SEVERITY_OPTIONS.slice(Severity.false),
    examples: ['abtsev -max   # go on after errors and faults'],
    seeAlso: ['severity', 'return'],
  },
  names: [0, 0],
  run(context) {
    const scope = scopeOf(context.process);
    const level = severityAmong(context.arguments);
    const [form] = SEVERITY_OPTIONS[Math.min(scope.abortSeverity, SEVERITY_OPTIONS.length - 1)];
    if (level === undefined) context.print(`${form.replace(/[-[\]]/g, '')}\n`);
    else scope.abortSeverity = level;
    return Severity.ok;
  },
});

const csr = defineUtility({
  name: 'csr',
  internal: true,
  help: {
    longName: 'command_search_rules',
    summary: 'Set or show the directories in which commands are looked for.',
    usage: '[directory...] [-a directory...]',
    description: 'Internal commands come first, whatever the rules. A script inherits the rules.',
    options: [['-a directory...', 'Add these to the end of the rules.']],
    examples: ['csr -a /host/bin'],
  },
  names: [0],
  run(context, options) {
    const scope = scopeOf(context.process);
    if (context.arguments.length === 0) context.print(`${scope.searchRules.join(' ')}\n`);
    const rules = [...(options.names.length > 0 ? options.names : scope.searchRules), ...options.values('-a')];
    if (rules.length > LIMITS.searchRules)
      throw complaint(`the search rules name at most ${describeLimit('searchRules')}`);
    scope.searchRules = rules;
    return Severity.ok;
  },
});

const inlib = defineUtility({
  name: 'inlib',
  internal: true,
  help: {
    longName: 'install_library',
    summary: 'Install libraries for the programs that this shell runs.',
    usage: 'library...',
    description:
      "A library's marked globals serve the programs that are loaded later, until this shell or script ends. " +
      'Compile its modules with -pic, and mark globals with the -mark or -allmark option of bind.',
    examples: ['bind -b util.lib -allmark util.bin', 'inlib util.lib'],
    seeAlso: ['bind', 'las'],
  },
  names: [1],
  run(context, { names }) {
    for (const name of names.flatMap((word) => expandWildcards(context.files, word))) installLibrary(context, name);
    return Severity.ok;
  },
});

export const settingCommands = [...switchCommands, abtsev, csr, inlib];
