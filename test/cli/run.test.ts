import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { spawn as spawnOnTerminal } from 'node-pty';
import { describe, expect, it, onTestFinished } from 'vitest';
import { scratchFolder } from '../support/outside.ts';
import { backplane, CLI, ENDLESS_LOOP, ensureBuilt, execute, startBackplane } from './backplane.ts';

const PATIENTLY = { timeout: 30_000 };

describe('backplane run', () => {
  it('runs commands and exits with 0', async () => {
    expect(await backplane(['run', '-c', 'args one two'])).toMatchObject({
      status: 0,
      output: 'one\ntwo\n',
      errors: '',
    });
  });

  it('stops at an error, which goes to standard error, and exits with 1', async () => {
    const { status, output, errors } = await backplane(['run', '-c', 'args a; catf absent; args b']);
    expect({ status, output }).toEqual({ status: 1, output: 'a\n' });
    expect(errors).toMatch(/absent.*name not found/);
  });

  it('exits with 4 at the limit', async () => {
    const { status, errors } = await backplane(['run', '--limit', '0.05', '-c', ENDLESS_LOOP]);
    expect(status).toBe(4);
    expect(errors).toContain('limit of 0.05 s');
  });

  it.each([
    [['run', '--frobnicate'], 'unknown option'],
    [['run', '--limit', 'soon'], 'number above zero'],
    [['run', '--model', 'vax'], 'no model "vax"'],
    [['run', '--memory', '9999'], 'megabytes'],
    [['run', '--card', 'toaster'], 'no card "toaster"'],
    [['run', '--mount', '/no/such/folder'], '/no/such/folder: no such file'],
    [['run', 'absent.dnode'], 'absent.dnode: no such file'],
    [['run', 'a.dnode', '--model', 'dn660'], 'fresh node'],
    [['run', '--save', '/no/such/folder/a.dnode', '-c', 'args ran'], 'no such file'],
    [['run', '--line', 'bm=cat'], 'serial line'],
    [['absent.dnode'], 'absent.dnode: no such file'],
  ])('refuses %j with 2', async (words, message) => {
    const { status, output, errors } = await backplane(words);
    expect({ status, output }).toEqual({ status: 2, output: '' });
    expect(errors).toContain(message);
    expect(errors).not.toMatch(/^\s+at /m);
  });

  it('passes every byte through unchanged', async () => {
    const input = Buffer.from(Array.from({ length: 300_000 }, (_, at) => (at * 7) % 256));
    expect((await backplane(['run', '-c', 'catf'], { input })).bytes.equals(input)).toBe(true);
  });

  it('keeps output and errors in order on one pipe', async () => {
    const commands = 'args 1; args 2 >?/dev/null; catf absent';
    const { output } = await execute('sh', ['-c', '"$0" "$1" run -c "$2" 2>&1', process.execPath, CLI, commands]);
    expect(output).toMatch(/^1\n2\n.*absent/);
  });

  it('leaves the same node however slowly its input comes', async () => {
    const folder = scratchFolder();
    const script = 'date\nargs one >f\ncatf f\nargs last';
    const quick = await backplane(['run', '--save', join(folder, 'quick.dnode')], { input: script });
    const slow = startBackplane(['run', '--save', join(folder, 'slow.dnode')]);
    for (const piece of script.match(/.{1,3}/gs)) {
      slow.child.stdin.write(piece);
      await sleep(60);
    }
    slow.child.stdin.end();
    expect(quick.output).toMatch(/1988.*\none\nlast\n$/);
    expect((await slow.ended).output).toBe(quick.output);
    expect(readFileSync(join(folder, 'slow.dnode')).equals(readFileSync(join(folder, 'quick.dnode')))).toBe(true);
  });

  it('ends without waiting for input that it does not need', async () => {
    expect(await startBackplane(['run', '-c', 'args done']).ended).toMatchObject({ status: 0, output: 'done\n' });
  });

  it('ends quietly when its reader goes', async () => {
    const { child, ended, output } = startBackplane(['run', '-c', 'while ((true)) do args flood; enddo']);
    await expect.poll(output, PATIENTLY).toContain('flood');
    child.stdout.destroy();
    expect(await ended).toMatchObject({ status: 0, errors: '' });
  });

  it('works in a mounted folder, sees edits at once, and cannot leave it', async () => {
    const outer = scratchFolder();
    const folder = join(outer, 'dossier é');
    mkdirSync(folder);
    writeFileSync(join(folder, 'note'), 'first\n');
    symlinkSync(join(outer, 'escaped'), join(folder, 'trap'));
    const { child, ended, output } = startBackplane(['run', '--mount', folder]);
    child.stdin.write('catf note\n');
    await expect.poll(output, PATIENTLY).toBe('first\n');
    writeFileSync(join(folder, 'note'), 'second\n');
    child.stdin.end('catf note >copy\nargs up >../above\nargs out >trap\n');
    expect((await ended).status).toBe(1);
    expect(readFileSync(join(folder, 'copy'), 'utf8')).toBe('second\n');
    expect(readdirSync(outer)).toEqual(['dossier é']);
  });

  it('prompts on a terminal, where Ctrl-C is a quit and each Ctrl-D ends one reader', async () => {
    ensureBuilt('node');
    const terminal = spawnOnTerminal(process.execPath, [CLI, 'run'], {});
    let screen = '';
    let status = null;
    terminal.onData((text) => {
      screen += text;
    });
    terminal.onExit(({ exitCode }) => {
      status = exitCode;
    });
    onTestFinished(() => void (status === null && terminal.kill('SIGKILL')));
    const typeAndSee = async (keys, pattern) => {
      screen = '';
      terminal.write(keys);
      await expect.poll(() => screen, PATIENTLY).toMatch(pattern);
    };
    await expect.poll(() => screen, PATIENTLY).toContain('$ ');
    await typeAndSee(`args ((6 * 7)); ${ENDLESS_LOOP}\n`, /42/);
    await typeAndSee('\x03', /\$ $/);
    await typeAndSee('catf\ncafé\n', /café\r\n.*café\r\n/s);
    await typeAndSee('\x04', /\$ $/);
    await typeAndSee('args ((7 * 8))\n', /56\r\n\$ $/);
    terminal.write('\x04');
    await expect.poll(() => status, PATIENTLY).toBe(0);
  });
});
