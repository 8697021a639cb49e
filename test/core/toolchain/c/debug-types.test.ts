// gdb is the judge: it must describe our variables as it does those that GCC compiled from the same source.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { TestNode } from '../../../support/node.ts';
import { describeWith, scratchFolder } from '../../../support/outside.ts';
import { GCC } from './run-c.ts';

const GDB = 'gdb-multiarch';

const SOURCE = `typedef unsigned char byte;
enum colour { red, green = 5, blue = -1 };
struct node {
  struct node *next;
  const char *name;
  short status;
  unsigned mode : 3;
  signed int bias : 5;
  enum colour tint;
  union { float single; byte bytes[4]; } as;
  double grid[2][3];
};
struct node head = { 0, 0, -2, 5, -3, green, { 1.5 }, { { 0.25 } } };
volatile short flag;
static int table[3] = { 1, 2, 3 };
byte *const *(*handler)(int, struct node *);
int walk(struct node *list, short count) { static byte calls = 7; return table[calls++] + count + list->mode; }
`;

const QUESTIONS = [
  'ptype struct node',
  'ptype enum colour',
  'whatis byte',
  'whatis flag',
  'whatis handler',
  'whatis walk',
  'print table',
  'print head',
  'print walk::calls',
];

describeWith({ tools: [GCC, GDB] }, 'the types in -dba objects', () => {
  it("look to gdb as GCC's do", () => {
    const folder = scratchFolder();
    const node = new TestNode({ files: { 'prog.c': SOURCE } });
    node.run('cc prog -dba');
    writeFileSync(join(folder, 'ours.o'), node.files.read('prog.bin'));
    writeFileSync(join(folder, 'prog.c'), SOURCE);
    execFileSync(GCC, ['-g', '-c', 'prog.c', '-o', 'theirs.o'], { cwd: folder });
    const script = QUESTIONS.flatMap((question) => ['-ex', question]);
    const [ours, theirs] = ['ours.o', 'theirs.o'].map((object) =>
      execFileSync(GDB, ['-batch', '-nx', ...script, object], { cwd: folder, encoding: 'utf8' }),
    );
    expect(theirs).toContain('bias = -3');
    expect(ours).toBe(theirs);
  });
});
