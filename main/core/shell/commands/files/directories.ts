// wd, nd, crd, crf, crl and existf.
import { NamingStatus } from '../../../os/status/codes.ts';
import { Severity } from '../../../os/status/severity.ts';
import { attempt, complaint, StatusError } from '../../../os/status/status.ts';
import { LIMITS } from '../../../support/limits.ts';
import type { CommandHelp } from '../../command.ts';
import { truthSeverity } from '../../interpreter/construct.ts';
import { defineUtility } from '../../options.ts';
import { expandWildcards } from '../../wildcards.ts';
import { defineNameCommand } from '../names.ts';

const directorySetter = (name: string, setting: 'workingDirectory' | 'namingDirectory', help: CommandHelp) =>
  defineUtility({
    name,
    help,
    names: [0, 1],
    run(context, { names: [word] }) {
      const { files, process } = context;
      if (word === undefined) {
        context.print(`${files.fullName(process[setting])}\n`);
        return Severity.ok;
      }
      const matches = expandWildcards(files, word);
      if (matches.length !== 1) throw complaint(`it matches ${matches.length} names`, word);
      process[setting] = files.locateDirectory(matches[0]);
      return Severity.ok;
    },
  });

export const wd = directorySetter('wd', 'workingDirectory', {
  longName: 'working_directory',
  summary: 'Set or show the working directory.',
  usage: '[directory]',
  description: 'The working directory belongs to the process, so a change that a script makes outlasts the script.',
  examples: ['wd /domain_examples/gpio_examples', 'wd ..'],
  seeAlso: ['nd', 'pathname'],
});

export const nd = directorySetter('nd', 'namingDirectory', {
  longName: 'naming_directory',
  summary: 'Set or show the naming directory, for which ~ stands.',
  usage: '[directory]',
  seeAlso: ['wd', 'pathname'],
});

export const crd = defineNameCommand({
  name: 'crd',
  help: { longName: 'create_directory', summary: 'Create directories.', usage: 'directory...', seeAlso: ['dlt'] },
  names: [1],
  act({ name }, { context }) {
    context.files.createDirectory(name);
  },
});

export const crf = defineNameCommand({
  name: 'crf',
  help: { longName: 'create_file', summary: 'Create empty files.', usage: 'file...', seeAlso: ['dlf'] },
  names: [1],
  act({ name }, { context: { files } }) {
    if (files.info(name, { exact: true, link: true }))
      throw new StatusError(NamingStatus.alreadyExists, { subject: name });
    files.write(name, '');
  },
});

export const crl = defineUtility({
  name: 'crl',
  help: {
    longName: 'create_link',
    summary: 'Create a link.',
    usage: 'name text [-r]',
    description:
      'The text takes the place of the name whenever a pathname is looked up. $(NAME) in it is an environment variable.',
    options: [['-r[eplace]', 'Replace a link of that name.']],
    examples: ['crl bm /domain_examples/gpio_examples/bm_example'],
    seeAlso: ['dll', 'ld', 'pathname'],
  },
  names: [2, 2],
  run({ files }, options) {
    const [name, text] = options.names;
    if (text === '' || text.length > LIMITS.pathname) throw new StatusError(NamingStatus.badLink, { subject: name });
    if (options.has('-r') && files.info(name, { exact: true, link: true })?.kind === 'link') files.remove(name);
    files.createLink(name, text);
    return Severity.ok;
  },
});

export const existf = defineUtility({
  name: 'existf',
  help: {
    longName: 'exist_file',
    summary: 'Be true if every object exists, and false otherwise.',
    usage: 'pathname...',
    examples: ['if existf bm.lib then dlf bm.lib endif'],
    seeAlso: ['if'],
  },
  names: [0],
  run({ files }, { names }) {
    const exists = (word: string) => {
      const found = attempt(() => expandWildcards(files, word));
      return !found.failure && found.value.every((name) => files.info(name));
    };
    return truthSeverity(names.length > 0 && names.every(exists));
  },
});
