// `command-options NAME`: the options of one command of the shell.
import { allCommands } from '../../../main/core/shell/commands/all-commands.ts';
import { code, list } from '../markdown.js';

export default function commandOptions(wanted) {
  const { options } = allCommands().find(({ name }) => name === wanted).help;
  return list(options.map(([form, meaning]) => `${code(form.trim())}: ${meaning}`));
}
