import { allCommands } from '../../../main/core/shell/commands/all-commands.ts';
import { code, table } from '../markdown.js';

export default function commands() {
  const sorted = allCommands().sort((one, other) => (one.name < other.name ? -1 : 1));
  return table(
    ['Command', 'Does'],
    sorted.map(({ name, help }) => [code(name), help.summary]),
  );
}
