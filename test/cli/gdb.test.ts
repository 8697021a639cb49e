import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { sampleLine } from '../core/debug/source/session.ts';
import { describeWith, scratchFolder } from '../support/outside.ts';
import { backplane, execute, startBackplane } from './backplane.ts';

/** Gives what gdb printed, and how the run ended. */
async function underGdb(commands, script, folder = scratchFolder()) {
  const run = startBackplane(['run', '--gdb', '0', '--mount', folder, '-c', commands]);
  let errors = '';
  run.child.stderr.on('data', (chunk) => {
    errors += chunk;
  });
  await expect.poll(() => errors, { timeout: 60_000 }).toMatch(/target remote 127.0.0.1:\d+\n/);
  const lines = ['set remotetimeout 30', /target remote \S+/.exec(errors)[0], ...script];
  const gdb = await execute('gdb-multiarch', ['-nx', '-batch', ...lines.flatMap((line) => ['-ex', line])], {
    cwd: folder,
  });
  return { gdb, run: await run.ended };
}

describeWith({ tools: ['gdb-multiarch'] }, 'backplane run --gdb', () => {
  it('lets gdb break in the C driver, print, trace back, watch DMA and go in reverse', async () => {
    const line = sampleLine('bm_example_c/bm_int_lib.c', '->bm_address = ');
    const commands =
      'wd /domain_examples/gpio_examples/bm_example_c; build_lib.sh; build_ddf.sh; aqdev /dev/bm -c bm_test';
    const { gdb, run } = await underGdb(commands, [
      ...[`break bm_int_lib.c:${line}`, 'continue', 'backtrace', 'next', 'next', 'print *bmcb.csr_ptr'],
      ...['reverse-next', 'print bmcb.csr_ptr->count', 'reverse-step', 'frame', 'delete'],
      ...['break bm_$int', 'continue', 'backtrace', 'delete'],
      ...[
        'watch received[100]',
        'continue',
        'backtrace',
        'delete',
        'break bm_$init',
        'reverse-continue',
        'delete',
        'continue',
      ],
    ]);
    expect(gdb.errors).not.toMatch(/target description|error/i);
    expect(gdb.output).toMatch(
      /#0 +bm_\$sio .* at bm_int_lib.c:\d+\n#1 .* at bm_lib.c:\d+\n(#.*\n)*#\d .* in main \(\) at bm_test.c/,
    );
    expect(gdb.output).toMatch(/\$1 = \{command = .*, count = 32768, bm_address = 5000\}\n/);
    expect(gdb.output).toMatch(new RegExp(`\\$2 = 0\n(.*\n)*#0 .* at bm_int_lib.c:${line}\n`));
    expect(gdb.output).toMatch(/#0 +bm_\$int \(\) at bm_int_lib.c:\d+\n/);
    // 100 * 7 + 100 / 251 is 700, which as a signed byte is -68.
    expect(gdb.output).toMatch(/New value = -68 .*\n(.*\n)*#0 .* pbu_\$wait .*\n#1 .* bm_\$wait /);
    expect(gdb.output + gdb.errors).toContain('DMA by bm0 wrote');
    expect(gdb.output).toMatch(/Breakpoint 4, bm_\$init .*\n(.*\n)*.*exited normally/);
    expect(run.output).toMatch(
      /acquired.\nWrote 102400 bytes.\nRead 102400 bytes.\nbm_test passed.\nDevice 2 released.\n$/,
    );
    expect(run.status).toBe(0);
  });

  it('tells gdb of a later program and of a fault, and takes its changes', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'one.c'), 'int main(void) { return 0; }\n');
    const two =
      'int zero;\ndouble half = 0.5;\nint late(int n) {\n  printf("%d\\n", n);\n  return n / zero;\n}\nint main(void) { return late(1); }\n';
    writeFileSync(join(folder, 'two.c'), two);
    const script = [
      'set breakpoint pending on',
      'break late',
      'continue',
      'set var n = 42',
      'print half',
      'step',
      'continue',
      'continue',
    ];
    const { gdb, run } = await underGdb('cc one; cc two -dba; one.bin; two.bin', script, folder);
    expect(gdb.output).toMatch(/late \(n=1\) at two.c:4\n4\t {2}printf.*\n\$1 = 0.5\n5\t {2}return n \/ zero;\n/);
    expect(gdb.output).toMatch(/SIGFPE.*\n.*late \(n=42\) at two.c:5\n(.*\n)*.*exited with code 01/);
    expect([run.output.endsWith('42\n'), run.status]).toEqual([true, 1]);
  });

  it('runs on when gdb leaves, and ends when gdb kills it', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'hi.c'), 'int main(void) { puts("hi"); return 0; }\n');
    const commands = 'cc hi >/dev/null >?/dev/null; hi.bin; args next';
    expect((await underGdb(commands, ['stepi'], folder)).run).toMatchObject({ status: 0, output: 'hi\nnext\n' });
    expect((await underGdb(commands, ['kill'], folder)).run).toMatchObject({ status: 1, output: '' });
  });
});

it('refuses a gdb port that is in use', async () => {
  const server = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const { status, errors } = await backplane(['run', '--gdb', String(server.address().port), '-c', 'args hi']);
  expect([status, errors]).toEqual([2, expect.stringMatching(/cannot listen on port \d+: it is in use/)]);
});
