import { describe, expect, it } from 'vitest';
import { Severity } from '../../../../../main/core/os/status/severity.ts';
import { readObject } from '../../../../../main/core/toolchain/elf/read-object.ts';
import { TestNode } from '../../../../support/node.ts';
import { describeWith } from '../../../../support/outside.ts';
import { compiled } from '../../../os/guest.ts';
import { GCC, GnuTools, QEMU } from '../../../toolchain/gnu-tools.ts';

const RESOLVED = 'All Globals are resolved.\n';

const PROGRAM = {
  'main.c': 'int total; extern int step; main() { add(); add(); printf("%d %d\\n", total, step); }',
  'add.c': 'int total, step = 21;\nstatic int calls = 5;\nadd() { total += step; return calls++; }',
};

const nodeWith = (files = PROGRAM) => compiled(files, { flags: '-pic' });
const objectAt = (node, pathname) => readObject(node.files.read(pathname));
const markedIn = (node, pathname) =>
  objectAt(node, pathname)
    .symbols.filter(({ marked }) => marked)
    .map(({ name }) => name)
    .sort();

describe('bind', () => {
  it('joins modules into a program, and its output can be bound again', () => {
    const node = nodeWith();
    expect(node.run('bind main.bin add.bin -b prog; prog').transcript).toBe(`${RESOLVED}42 21\n`);
    expect(node.run('bind main.bin -b half').transcript).toMatch(
      /^Undefined globals:\n +add +used in main\w*\n +step .*\n$/,
    );
    expect(node.run('bind add half -nmsgs -allocbss -B whole; whole').transcript).toBe('42 21\n');
    expect(objectAt(node, 'whole').symbols.some(({ section }) => section === 'common')).toBe(false);
    expect(node.run('bind ?*.bin -nmsgs -b wild; wild').transcript).toBe('42 21\n');
  });

  it('writes nothing without -b, and lists system globals only with -sys', () => {
    const node = nodeWith();
    const before = node.files.list('.');
    expect(node.run('bind main.bin add.bin -sys').transcript).toMatch(/^Undefined globals:\n +printf .*\n$/);
    expect(node.run('bind main.bin -noundefined').transcript).toBe('');
    expect(node.files.list('.')).toEqual(before);
  });

  it("takes the manual's script: a here-document, a redirected map and marks after the file", () => {
    const node = nodeWith();
    const script =
      'bind -b add.lib -map >add.map - <<!\nadd.bin -allunmark { a comment } -mark ADD\n{ only a comment }\n-mark\nstep\n-end\n!\n';
    expect(node.run(script)).toMatchObject({ transcript: '', severity: Severity.ok });
    expect(markedIn(node, 'add.lib')).toEqual(['add', 'step']);
    const map = node.files.readText('add.map');
    expect(map).toMatch(/^File Name = add\.lib +Module Name = add\w* +Start Address = none\n/);
    expect(map).toMatch(/\d +[0-9A-F]{8} +PROCEDURE\$ +R\/O Concat Instr/);
    expect(map).toMatch(/\d +00000008 +DATA\$ +Concat Data/);
    expect(map).toMatch(/DEBUG\$/);
    expect(map).toMatch(/00000000 +1 +add +Marked\n/);
    expect(map).toMatch(/common +total\n/);
    expect(map.endsWith(RESOLVED)).toBe(true);
  });

  it('applies the -all options to the files that follow', () => {
    const node = nodeWith();
    node.run(
      'bind add.bin -b plain; bind main.bin -allmark add.bin -unmark step -b some; bind -allkeepmark some -b kept; bind some -b lost',
    );
    expect(['plain', 'some', 'kept', 'lost'].map((name) => markedIn(node, name))).toEqual([
      [],
      ['add', 'total'],
      ['add', 'total'],
      [],
    ]);
    expect(node.run('bind add.bin -mark -all -mark nothing -b late')).toMatchObject({
      errors: expect.stringMatching(/cannot mark "nothing".*\n.*-allmark marks the globals of the files after it/),
      severity: Severity.warning,
    });
  });

  it('offers only marked globals once installed', () => {
    const node = nodeWith();
    node.run('bind add.bin -mark add -b closed; bind -allmark add.bin -b open');
    expect(node.run('bind main.bin -inlib open -allres -b p; p').transcript).toBe(`${RESOLVED}0 21\n`);
    expect(node.run('bind main.bin -inlib closed -nound -b p; p').errors).toMatch(/undefined global.*: step\n/);
  });

  it('aligns a section on a page and writes the map to a file, as the manual does', () => {
    const node = nodeWith({
      'a.c': `char first[3] = "ab"; char buffer[10] #attribute[section(buffer_sec)]; char loose[5];
        main() { printf("%d %d %d\\n", (int) buffer % 1024, (int) first % 1024, (int) loose % 1024); }`,
    });
    const commands = 'bind -allmark a.bin -align buffer_sec page -align DATA$ page -align loose PAGE -b a -m a.map; a';
    expect(node.run(commands).transcript).toBe(`${RESOLVED}0 0 0\n`);
    expect(node.files.readText('a.map')).toMatch(/buffer_sec +Ovly Data Page-aligned/);
    expect(node.run('bind a.bin -b b - <<!\n-align buffer_sec\npage\n!').errors).toContain(
      'write -align section boundary',
    );
  });

  it('overlays the shares of a section, and satisfies an extern from its name', () => {
    const node = nodeWith({
      'a.c':
        'struct { int x, y; } one #attribute[section(block)] = {1, 0}; extern int block[]; main() { set(); printf("%d %d %d %d\\n", one.x, one.y, block[2], block == &one.x); }',
      'b.c': 'int two[3] #attribute[section(block)] = {0, 2, 0}; set() { two[2] = 3; }',
      'c.c': 'int three #attribute[section(block)] = 9;',
    });
    expect(node.run('bind a.bin b.bin -sec -b p; p').transcript).toMatch(/0000000C +block +Ovly[\s\S]*\n1 2 3 1\n$/);
    expect(node.run('bind a.bin b.bin c.bin').errors).toContain('offset 3 of section block another initial value');
  });

  it("makes Pascal's named section and C's variable of that name one, and takes one main program", () => {
    const node = nodeWith({
      'p.pas': 'program p; var (tally) n: integer32; procedure bump; extern; begin n := 4; bump; writeln(n:1) end.',
      'q.pas': 'program q; begin end.',
      'bump.c': 'int tally; bump() { tally += 3; }',
      'apart.c': 'int tally = 1; bump() { tally += 3; }',
    });
    expect(node.run('bind p.bin bump.bin -nmsgs -b p; p').transcript).toBe('7\n');
    expect(node.run('bind p.bin apart.bin').errors).toContain('is not the same storage as section tally');
    expect(node.run('bind p.bin q.bin').errors).toContain('more than one main program');
  });

  it('shares a section, or a C variable, between a library and its user', () => {
    const node = nodeWith({
      'owner.c': 'int a #attribute[section(block)] = 5; int cb; bump() { a++; cb += 7; }',
      'user.c': 'int b #attribute[section(block)]; int cb; main() { bump(); printf("%d %d\\n", b, cb); }',
    });
    node.run('bind owner.bin -mark bump -marks block -marksection cb -b lib');
    const run = (options) => node.run(`bind user.bin -inlib lib -nmsgs ${options} -b p; p`).transcript;
    expect(['', '-looks block -looks cb', '-looks -all', '-looks -all -nolooks block'].map(run)).toEqual([
      '0 0\n',
      '6 7\n',
      '6 0\n',
      '0 0\n',
    ]);
  });

  it('write-protects, starts elsewhere, and stamps', () => {
    const node = nodeWith({ 'a.c': 'int n = 1; main() { n++; } other() { puts("other"); }' });
    expect(node.run('bind a.bin -readonly DATA$ -b p; p').errors).toContain('access violation');
    const { output } = node.run(
      'bind a.bin -entry other -mod renamed -stacksize 9000000 -systype bsd4.3 -set_version 2.1 -map -b p; p',
    );
    expect(output).toMatch(
      /Module Name = renamed .*\(other\)\nStack Size = 9000000\nSystype = bsd4.3\nVersion = 2.1\n[\s\S]*\nother\n$/,
    );
  });

  it('lists what is defined and undefined so far, who uses it, and who made it', () => {
    const node = nodeWith();
    const namesIn = (text) => text.match(/\b(add|main|step|total)$/gm);
    expect(namesIn(node.run('bind add.bin -globals main.bin').output)).toEqual(['add', 'step', 'total']);
    expect(namesIn(node.run('bind -glo -sortl main.bin add.bin').output)).toEqual(['main', 'add', 'step', 'total']);
    expect(node.run('bind main.bin -und add.bin').output).toMatch(/^Undefined globals:\n.*\n.*\nAll Globals/);
    expect(node.run('bind main.bin add.bin -xref').output).toMatch(/step +add\w* +main\w*\n/);
    expect(node.run('bind add.bin -makers').output).toMatch(/add\.bin\) +.*C/);
    expect(node.run('bind -help').output).toContain('-allkeep[mark]');
  });

  it('minds letter case in references unless told not to, and searches -bdir', () => {
    const node = nodeWith({ 'a.c': 'main() { Greet(); }', 'b.c': 'greet() { puts("hello"); }' });
    node.run('crd objects; mvf b.bin objects/b.bin');
    expect(node.run('bind a.bin -bdir objects b.bin').output).toContain('Greet');
    expect(node.run('bind a.bin -bdir objects b.bin -noexactcase -b p; p').transcript).toBe(`${RESOLVED}hello\n`);
    expect(node.run('bind objects/b.bin -exactcase -mark GREET').errors).toContain('cannot mark "GREET"');
  });

  it('leaves the old output alone whenever it fails', () => {
    const node = nodeWith({ ...PROGRAM, 'routine.c': 'total() {}' });
    node.write('out', 'old');
    node.write('cut.bin', node.files.read('add.bin').slice(0, 200));
    const failures = {
      'add.bin add.bin': 'global "add" is defined in both',
      'main.bin routine.bin': 'a routine in one and a variable in the other',
      'main.bin -allres': 'not all globals are resolved: add, step',
      'main.bin absent.bin': '"absent.bin" - name not found',
      'main.c': 'compile it first',
      'cut.bin': '"cut.bin" - it is cut short',
      'add.bin -frob': '"-frob"',
      'add.bin -align DATA$ huge': 'long, quad or page',
      'add.bin -align nothing page': 'there is no section "nothing"',
      'add.bin -marks PROCEDURE$': 'not a data section',
      'add.bin -entry step': 'no module defines such a routine',
      'add.bin -include other': 'no library',
      'add.bin -stacksize 1e9': 'Invalid decimal',
      'add.bin -mark': 'Not enough arguments',
      'add.bin -m main.bin': '-m would overwrite',
      'add.bin -b add.c': 'would overwrite this source file',
      '- <<!\nabsent.bin\nadd.bin\n!': 'name not found',
      '': 'name the object files',
    };
    for (const [words, message] of Object.entries(failures)) {
      expect(node.run(`bind -b out ${words}`), words).toMatchObject({
        errors: expect.stringContaining(message),
        severity: Severity.error,
      });
    }
    expect(node.run('bind -b out add.bin -quit').severity).toBe(Severity.ok);
    expect(node.files.readText('out')).toBe('old');
  });

  it('prompts a person, forgives a slip, and survives being copied half way', () => {
    const node = nodeWith();
    const shell = node.open().type('bind -b prog -\nmain.bin\nad.bin\n');
    shell.run();
    expect(shell.transcript).toMatch(/\*\?\(bind\) "ad.bin" - name not found.*\n\*$/);
    const copy = new TestNode({ snapshot: node.node.snapshot() });
    copy.node.input({ kind: 'type', terminal: shell.terminal, bytes: new TextEncoder().encode('add.bin\n\n') });
    copy.node.run(copy.kernel.now + 1e7);
    expect(copy.run('prog').transcript).toBe('42 21\n');
  });
});

describeWith({ tools: [GCC, QEMU] }, 'bind and GCC', () => {
  it("gives each compiler's calls of the C library their own convention", () => {
    const node = nodeWith({ 'main.c': '#include <math.h>\nmain() { printf("%g ", sqrt(49.0)); theirs(81); }' });
    const source =
      '#include <math.h>\n#include <stdio.h>\nint main(); void theirs(int n) { printf("%g\\n", sqrt(n)); }';
    node.write('theirs.o', new GnuTools().compile('theirs', source, '-fno-builtin'));
    expect(node.run('bind main.bin theirs.o -nmsgs -b half; bind half -nmsgs -b p; p').transcript).toBe('7 9\n');
  });

  it('prefers a strong definition to a weak one, and leaves a weak reference null', () => {
    const tools = new GnuTools();
    const weak = `__attribute__((weak)) int value = 1; __attribute__((weak)) void absent(void); int wide[2];
      int main(void) { return !printf("%d %d %d\\n", value, absent == 0, wide[8]); }`;
    const files = {
      'a.o': tools.compile('a', weak, '-fcommon'),
      'b.o': tools.compile('b', 'int value = 2, wide[9];', '-fcommon'),
    };
    expect(new TestNode({ files }).run('bind a.o b.o -allres -nmsgs -b p; p').transcript).toBe(
      tools.runWithGlibc('a.o b.o'),
    );
  });

  it('joins debug data so that the GNU tools read it, and GNU ld links the output', () => {
    const tools = new GnuTools();
    const node = nodeWith({ 'add.c': PROGRAM['add.c'] });
    node.write('main.o', tools.compile('main', PROGRAM['main.c'], '-g -fPIC -fcommon -funwind-tables'));
    node.run('bind main.o add.bin -b joined.o');
    tools.write('joined.o', node.files.read('joined.o'));
    tools.write('add.c', PROGRAM['add.c']);
    expect(tools.run('readelf -a --debug-dump joined.o').match(/DW_TAG_compile_unit\)/g)).toHaveLength(2);
    expect(tools.run('objdump -dl joined.o')).toMatch(/main\.c:1[\s\S]*<add>:\nadd\(\):\n.*add\.c:3/);
    expect(tools.runWithGlibc('joined.o')).toBe('42 21\n');
  });
});
