// The shell with real programs: arguments, streams, faults, tracebacks, quits and installed libraries.
import { beforeAll, expect, it } from 'vitest';
import { TestNode } from '../../../support/node.ts';

const SOURCES = {
  'show.c': `#include <stdio.h>
int main(int argc, char **argv) {
  int c;
  while (*++argv) printf("<%s>", *argv);
  while ((c = getchar()) != EOF) putchar(c == 'a' ? 'A' : c);
  fclose(stdout);
  return 0;
}`,
  'crash.c': `int inner(int *p) {
  return *p;
}
int main(void) {
  return inner(0) + 1;
}`,
  'spin.c': 'int main(void) {\n  for (;;);\n}',
  'yes.c': '#include <stdio.h>\nint main(void) { static char block[60000]; for (;;) fwrite(block, 1, 60000, stdout); }',
  'stubborn.c': `#include <stdio.h>
#include <apollo/base.h>
#include <apollo/pfm.h>
int main(void) {
  pfm_$cleanup_rec record;
  status_$t status = pfm_$cleanup(&record);
  if (status.all == pfm_$cleanup_set) for (;;);
  puts("caught");
  return 0;
}`,
  'util.c': 'int answer(void) { return 42; }',
  'user.c': '#include <stdio.h>\nint answer(void);\nint main(void) { printf("%d\\n", answer()); return 0; }',
};

const built = { snapshot: undefined };
const fresh = () => new TestNode(built);

beforeAll(() => {
  const node = new TestNode({ files: SOURCES });
  const build = node.run('eon; for f in ^"ld -c ?*.c" cc ^f -dba -pic endfor; bind util.bin -b util.lib -mark answer');
  expect(build.severity, build.transcript).toBe(0);
  built.snapshot = node.node.snapshot();
});

it('passes arguments and pipes, and keeps a stream that the program closes', () => {
  const { transcript } = fresh().run("args banana | ./show.bin 'x y' ?* | show.bin; args after");
  expect(transcript).toBe('<x y><?*>bAnAnA\nafter\n');
});

it('reports a fault, and tb shows the calls', () => {
  const { errors, output } = fresh().run('abtsev -max; crash.bin; tb');
  expect(errors).toMatch(
    /^\?\(sh\) "crash.bin" - access violation \(OS\/fault handler\)\nIn routine "inner" line 2\.\n/,
  );
  expect(output).toMatch(/^Process +2 .*\nTime .*\nProgram +crash.bin\nStatus +00120011: access violation/);
  expect(output).toContain('In routine  "inner" line 2\nCalled from "main" line 5\n');
});

it('ends a script at a fault, and keeps the traceback past the end of the process', () => {
  const node = fresh();
  expect(node.run('crash.bin; args never')).toMatchObject({ output: '', severity: 6 });
  expect(node.run('tb').severity).toBe(1);
  for (const options of ['-l', '-a', 'process_2', '-c crash.bin', '-s 1988/06/14']) {
    expect(node.run(`tb ${options} -f`).output).toMatch(/"inner" line 2 {2}\(.*crash\.c, [0-9A-F]+\)/);
  }
  expect(node.run('tb -s 1999/01/01').severity).toBe(1);
});

it('shows where another process is, and what it has mapped', () => {
  const { output } = fresh().run('spin.bin & for i := 1 to 200 endfor; tb process_3; las -p 3; llkob; sigp 3 -s');
  expect(output).toContain('In routine  "main" line 2');
  expect(output).toMatch(/read +\/user\/spin\.bin/);
  expect(output).toMatch(/R +process_3 +\/user\/spin\.bin/);
});

it.each([
  ['spin.bin', ''],
  ['stubborn.bin', 'caught\n'],
])('stops a loop around %s at a quit', (program, output) => {
  const shell = fresh().open().type(`abtsev -max; while true do sh -c ${program} enddo\n`);
  shell.run(0.1);
  expect(shell.quit().run(1)).toBe('idle');
  expect(shell.errors.match(/process quit/g)).toHaveLength(1);
  expect(shell.output).toBe(output);
});

it('goes on after a program that survives a quit, outside a loop', () => {
  const shell = fresh().open({ commands: 'stubborn.bin; args on' });
  shell.run(0.1);
  expect(shell.quit().finish()).toMatchObject({ transcript: 'caught\non\n', severity: 0 });
});

it('stops a program that fills a pipe', () => {
  const { errors, severity } = fresh().run('yes.bin | flen');
  expect(errors).toMatch(/^\?\(sh\) "yes.bin" - file size limit exceeded.*a pipe holds at most/s);
  expect(severity).toBe(6);
});

it('keeps a library until the shell that installed it ends', () => {
  const commands = "sh -c 'inlib util.lib; user.bin | catf; sh -c user.bin'; user.bin";
  const { output, errors } = fresh().run(commands);
  expect(output).toBe('42\n42\n');
  expect(errors).toMatch(/^\?\(sh\) "user.bin" - reference to undefined global.*: answer\n$/);
});

it('says which file a name without its .bin may mean', () => {
  expect(fresh().run('show').errors).toContain('There is a file show.bin');
});
