// What `backplane`, `npm` and `npx` mean in the manual's examples. Commands run for real, and a workstation is stopped
// once it is ready. Those that would run the tests again, measure for minutes or install are only checked.
import { spawn } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const PROJECT = join(import.meta.dirname, '../..');
const SCRIPTS_THAT_RUN = ['start', 'demo'];

function runUntilReady(command, words, cwd) {
  const child = spawn(command, words, { cwd, detached: true, stdio: ['inherit', 'pipe', 'inherit'] });
  let isReady = false;
  child.stdout.on('data', (chunk) => {
    process.stdout.write(chunk);
    if (isReady || !chunk.includes('Open http://127.0.0.1')) return;
    isReady = true;
    process.kill(-child.pid);
  });
  child.on('close', (status) => {
    process.exitCode = isReady ? 0 : (status ?? 1);
  });
}

function need(isSo, complaint) {
  if (!isSo) throw new Error(complaint);
}

const commands = {
  backplane: (words) => runUntilReady(process.execPath, [join(PROJECT, 'dist/node/cli.cjs'), ...words]),

  npm(words) {
    const { scripts, bin } = JSON.parse(readFileSync(join(PROJECT, 'package.json'), 'utf8'));
    const script = words[0] === 'run' ? words[1] : words[0];
    if (SCRIPTS_THAT_RUN.includes(script)) runUntilReady('npm', words, PROJECT);
    else if (words[0] === 'install') need(bin.backplane, 'The package installs no backplane command.');
    else need(scripts[script], `package.json has no script "${script}".`);
  },

  npx([tool, verb, ...rest]) {
    need(tool === 'vitest' && verb === 'run', 'Only "npx vitest run" can be checked.');
    const tests = readdirSync(join(PROJECT, 'test'), { recursive: true }).map((path) => `test/${path}`);
    need(
      tests.some((path) => path.startsWith(rest[0])),
      `No test is called ${rest[0]}.`,
    );
  },
};

const [name, ...words] = process.argv.slice(2);
commands[name](words);
