import { describe, expect, it } from 'vitest';
import { Severity } from '../../../../../main/core/os/status/severity.ts';
import { encodeLatin1 } from '../../../../../main/core/support/text.ts';
import { ObjectFormatError } from '../../../../../main/core/toolchain/elf/object-file.ts';
import { readArchive } from '../../../../../main/core/toolchain/lbr/archive.ts';
import { TestNode } from '../../../../support/node.ts';
import { describeWith } from '../../../../support/outside.ts';
import { compiled } from '../../../os/guest.ts';
import { GCC, GnuTools, QEMU } from '../../../toolchain/gnu-tools.ts';

const module = (name, text) => `#module ${name}\n${text}\n`;

const SOURCES = {
  'main.c': module('main', 'main() { outer(); return 0; }'),
  'inner.c': module('inner', 'inner() { puts("inner"); }'),
  'a_rather_long_file_name.c': module('outer', 'outer() { inner(); }'),
  'unused.c': module('unused', 'unused() { nowhere(); }'),
  'newer.c': module('inner', 'inner() { puts("newer"); }'),
};

function nodeWithLibrary() {
  const node = compiled(SOURCES);
  expect(node.run('lbr -c lib inner.bin a_?*.bin unused.bin').transcript).toBe('Library lib has 3 modules.\n');
  return node;
}

const modulesIn = (node, library = 'lib') => node.run(`lbr -upd ${library} -l`).output.match(/(?<=^Module )\w+/gm);

describe('lbr', () => {
  it('makes a library from which bind takes only what is needed, wherever it is named', () => {
    const node = nodeWithLibrary();
    expect(node.run('bind lib main.bin -allres -nmsgs -b p; p').transcript).toBe('inner\n');
    for (const option of ['-include unused', '-include -all']) {
      expect(node.run(`bind main.bin lib ${option}`).output).toMatch(/nowhere +used in unused/);
    }
    expect(node.run('bind lib -b p').errors).toContain('no module was taken');
  });

  it('searches several libraries in turn, or each to exhaustion', () => {
    const node = nodeWithLibrary();
    node.run('lbr -c second newer.bin');
    const run = (options) => node.run(`bind main.bin lib second -nmsgs ${options} -b p; p`).transcript;
    expect([run(''), run('-localsearch')]).toEqual(['newer\n', 'inner\n']);
    expect(run('-multires')).toContain('"inner" was taken from inner (second), but inner (lib) defines it too');
  });

  it('lists, replaces, extracts and deletes by module name', () => {
    const node = nodeWithLibrary();
    expect(node.run('lbr -upd lib -l').output).toMatch(/Module outer .*\n +Defines +outer\n +Needs +inner\n/);
    expect(['-sys', '-nsys'].map((option) => node.run(`lbr -upd lib -l ${option}`).output.includes('puts'))).toEqual([
      true,
      false,
    ]);
    node.run('lbr - <<!\n-upd lib { open it }\n-repl newer.bin\n-ex OUTER -o copy -del unused\n-end\n!');
    expect(modulesIn(node)).toEqual(['inner', 'outer']);
    expect(node.files.read('copy')).toEqual(node.files.read('a_rather_long_file_name.bin'));
    expect(
      node.run('dlf newer.bin; lbr -upd lib -ex inner; bind main.bin copy newer.bin -nmsgs -b p; p').transcript,
    ).toBe('newer\n');
    node.run('lbr -c both lib main.bin');
    expect(modulesIn(node, 'both')).toEqual(['inner', 'outer', 'main']);
  });

  it('changes nothing when it fails', () => {
    const node = nodeWithLibrary();
    const failures = {
      '-upd lib -del unused newer.bin': 'already has a module inner; use -repl',
      '-upd lib -del unused -del absent': 'no such module',
      '-upd lib -del unused main.c': '"main.c" - it does not begin with an ELF header',
      '-upd lib -o x': '-o must follow -ex',
      '-upd lib -del': 'Not enough arguments',
      '-upd main.bin': 'not a library',
      '-upd absent': 'name not found',
      '-c main.bin inner.bin': 'exists, and is not a library',
      'inner.bin': 'name the library first',
    };
    for (const [words, message] of Object.entries(failures)) {
      expect(node.run(`lbr ${words}`), words).toMatchObject({
        errors: expect.stringContaining(message),
        severity: Severity.error,
      });
    }
    node.run('lbr -upd lib -del inner -quit');
    expect(modulesIn(node)).toEqual(['inner', 'outer', 'unused']);
  });

  it("reads BSD's long names, and refuses a damaged archive", () => {
    const archive = (name, size, body) => encodeLatin1(`!<arch>\n${name.padEnd(48)}${size.padEnd(10)}\`\n${body}`);
    expect(readArchive(archive('#1/8', '10', 'long.o\0\0hi'))).toEqual([{ name: 'long.o', bytes: encodeLatin1('hi') }]);
    for (const damaged of [
      archive('a/', '9999999999', 'hi'),
      archive('a/', '-60', ''),
      archive('/99', '2', 'hi'),
      archive('a/', '2', 'hi??'),
    ]) {
      expect(() => readArchive(damaged)).toThrow(ObjectFormatError);
    }
  });
});

describeWith({ tools: [GCC, QEMU] }, 'lbr and GNU ar', () => {
  it('writes the same index as GNU ar, which GNU ld can search', () => {
    const node = nodeWithLibrary();
    const tools = new GnuTools();
    const members = ['inner.bin', 'a_rather_long_file_name.bin', 'unused.bin'];
    for (const name of [...members, 'main.bin', 'lib']) tools.write(name, node.files.read(name));
    expect(tools.run('ar t lib')).toBe(`${members.join('\n')}\n`);
    tools.run(`ar rcD theirs ${members.join(' ')}`);
    expect(tools.run('nm -s lib')).toBe(tools.run('nm -s theirs'));
    expect(tools.runWithGlibc('main.bin lib')).toBe('inner\n');
  });

  it("takes GNU ar's libraries, and keeps the members that are no objects", () => {
    const tools = new GnuTools();
    const main = tools.compile('main', 'int main(void) { outer(); return 0; }');
    tools.compile('outer_has_a_long_name', 'void outer(void) { puts("outer"); }');
    tools.compile('spare', 'int spare;');
    tools.write('notes', 'odd');
    tools.run('ar rcs lib.a notes spare.o outer_has_a_long_name.o');
    const node = new TestNode({ files: { 'main.o': main, 'lib.a': tools.read('lib.a') } });
    expect(node.run('lbr -upd lib.a -del spare -nmsgs; bind main.o lib.a -nmsgs -b p; p').transcript).toBe('outer\n');
    tools.write('changed.a', node.files.read('lib.a'));
    expect(tools.run('ar t changed.a') + tools.run('ar p changed.a notes')).toBe('notes\nouter_has_a_long_name.o\nodd');
  });
});
