// Text on its way into and out of the command.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { spawn as spawnOnTerminal } from 'node-pty';
import { expect, it, onTestFinished } from 'vitest';
import { findPastedWord } from '../../main/cli/pasted-words.ts';
import { scratchFolder } from '../support/outside.ts';
import { SAVED_FORMS } from '../support/saved-forms.ts';
import { backplane, CLI, ensureBuilt } from './backplane.ts';

const PROGRAM = 'program p;\nvar n: integer;\nbegin\n  readln(n);\n  writeln(2 * n:1)\nend.\n';

it.each(['CR', 'UTF-16LE with a mark'])(
  'runs piped commands in %s, for the debugger and its program too',
  async (form) => {
    const folder = scratchFolder();
    const save = SAVED_FORMS[form];
    writeFileSync(join(folder, 'p.pas'), save(PROGRAM));
    const input = save('pas p -dba; bind p.bin -b p\ndebug p\nbreak 5\ncontinue\n21\nprint n\nquit\nargs café\n');
    const { status, output } = await backplane(['run', '--mount', folder], { input });
    expect(output).toMatch(/\n +5 +writeln\(2 \* n:1\)\n.*21\ncafé\n$/s);
    expect(status).toBe(0);
    const session = save('break 5\ncontinue\n7\nprint n\n');
    expect((await backplane(['run', '--mount', folder, '-c', 'debug p'], { input: session })).output).toMatch(/7\n$/);
  },
);

it('leaves binary data alone after a plain first line', async () => {
  const data = Buffer.from('a\r\nb\r\x1a\xff\xfe', 'latin1');
  expect((await backplane(['run'], { input: Buffer.concat([Buffer.from('catf\n'), data]) })).bytes).toEqual(data);
});

it.each(['run', 'explore'])("%s shows a guest's escapes on a terminal, and passes them to a pipe", async (command) => {
  ensureBuilt('node');
  const folder = scratchFolder();
  const bytes = Buffer.from('\x1b[1mbold\x1b[0m \x1b]52;c;aGk=\x07 \x1b]8;;x\x1b\\ \x9d52\n', 'latin1');
  writeFileSync(join(folder, 'escapes'), bytes);
  const words = [command, '--mount', folder, '-c', 'catf escapes'];
  expect((await backplane(words)).bytes).toEqual(bytes);
  const terminal = spawnOnTerminal(process.execPath, [CLI, ...words], {});
  onTestFinished(() => terminal.kill('SIGKILL'));
  let screen = '';
  terminal.onData((text) => {
    screen += text;
  });
  await expect
    .poll(() => screen, { timeout: 60_000 })
    .toContain('\x1b[1mbold\x1b[0m ^[]52;c;aGk=\x07 ^[]8;;x^[\\ <9D>52\r\n');
});

it('names a long dash on the command line', async () => {
  const errors = 'backplane: "–c" has a long dash; type - instead\n';
  expect(await backplane(['run', '–c', 'args a'])).toMatchObject({ status: 2, errors });
});

it.each([
  [['run', '-c', '“args', 'a”'], 'a curly double quote'],
  [['run', '--model=“dn570”'], 'a curly double quote'],
  [['run', '--mount\u00a0.'], 'a no-break space'],
  [['run', '--card', 'mt:ﬁle=a'], 'a ligature'],
  [['run', '--save', '‘a.dnode’'], 'a curly single quote'],
])('finds what was pasted in %j', (words, name) => expect(findPastedWord(words)).toContain(name));

it.each([
  [['run', '-c', "args '–'"]],
  [['run', '--save', 'Ann’s – new.dnode', '--report=a–b.json']],
  [['new', 'Ann’s node']],
  [['run', '--card', 'mt:file=Ann’s']],
])('lets names and commands hold typography: %j', (words) => expect(findPastedWord(words)).toBeUndefined());
