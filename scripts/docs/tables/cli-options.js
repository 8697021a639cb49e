// `cli-options`: every option of `backplane`, with the commands that take it.
import { program } from '../../../main/cli/program.ts';
import { code, list } from '../markdown.js';

export default function cliOptions() {
  const options = [program, ...program.commands].flatMap((command) =>
    command.options.map(({ flags, description }) => ({
      text: `${code(flags)}: ${description}`,
      command: command === program ? 'backplane' : `backplane ${command.name()}`,
    })),
  );
  const groups = new Map();
  for (const text of new Set(options.map((option) => option.text))) {
    const commands = options.filter((option) => option.text === text).map(({ command }) => code(command));
    const title = `For ${commands.join(', ')}:`;
    groups.set(title, [...(groups.get(title) ?? []), text]);
  }
  return [...groups].flatMap(([title, texts]) => [title, list(texts)]).join('\n\n');
}
