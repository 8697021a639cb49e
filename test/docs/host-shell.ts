// Runs `sh` blocks in bash, where `backplane`, `npm` and `npx` lead to stand-in.js.
import { join } from 'node:path';
import { expect } from 'vitest';
import { ensureBuilt, execute } from '../cli/backplane.ts';
import { scratchFolder } from '../support/outside.ts';
import { expectLines, isTranscript } from './blocks.ts';

const STAND_IN = join(import.meta.dirname, 'stand-in.js');
const PRELUDE = [
  'set -o pipefail',
  "trap 'exit 99' ERR",
  'exec 2>&1',
  ...['backplane', 'npm', 'npx'].map((name) => `${name}() { '${process.execPath}' '${STAND_IN}' ${name} "$@"; }`),
];

const LAST_COMMAND = 'trap - ERR';

const isCommand = (line) => line.startsWith('$ ');

export async function runOnHost(block, folder) {
  ensureBuilt('node', 'renderer');
  const lines = block.text.replaceAll('\\\n', '').split('\n');
  const commands = isTranscript(block) ? lines.filter(isCommand).map((line) => line.slice(2)) : lines;
  const status = Number(block.settings.status ?? 0);
  // Only the last command may give a status other than 0.
  const script = [...PRELUDE, ...commands.slice(0, -1), ...(status === 0 ? [] : [LAST_COMMAND]), commands.at(-1)];
  // With no display, the workstation is served to a browser, and no window opens.
  const env = { BACKPLANE_HOME: scratchFolder(), DISPLAY: '', WAYLAND_DISPLAY: '' };
  const ended = await execute('bash', ['-c', script.join('\n')], { cwd: folder, env });
  expect(ended.status, `the status of:\n${block.text}\nwhich printed:\n${ended.output}`).toBe(status);
  if (isTranscript(block))
    expectLines(
      lines.filter((line) => !isCommand(line)),
      ended.output,
    );
}
