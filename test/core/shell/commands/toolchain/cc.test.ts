import { describe, expect, it } from 'vitest';
import { Severity } from '../../../../../main/core/os/status/severity.ts';
import { readObject } from '../../../../../main/core/toolchain/elf/read-object.ts';
import { runCommands, TestNode } from '../../../../support/node.ts';

const HELLO = 'main() { printf("hello\\n"); }\n';
const nodeWith = (source, files = {}) => new TestNode({ files: { 'prog.c': source, ...files } });

describe('cc', () => {
  it('compiles to source.bin, and closes with a count', () => {
    const { transcript } = nodeWith(HELLO).run('cc prog; prog.bin; cc prog.c -B other -NMSGS; other.bin');
    expect(transcript).toBe('No errors, no warnings, no info msgs, C compiler 68K Rev 6.9\nhello\nhello\n');
  });

  it('reports errors on error output, with error severity and no object file', () => {
    const node = nodeWith('main() {\n\tint a = b;\n}\n');
    const { output, errors, severity } = node.run('cc prog');
    expect(errors).toBe(
      "prog.c:2:10: error: 'b' has not been declared.\n\tint a = b;\n\t        ^\n" +
        '1 error, no warnings, no info msgs, C compiler 68K Rev 6.9\n',
    );
    expect([output, severity, node.files.info('prog.bin')]).toEqual(['', Severity.error, undefined]);
  });

  it('stays below error severity for warnings, which -nwarn hides, and shows remarks under -info', () => {
    const node = nodeWith('main() { char *p = 5; puts("ran"); }');
    const warned = node.run('cc prog');
    expect(warned.errors).toMatch(/^prog.c:1:20: warning/);
    expect(warned.severity).toBeLessThan(Severity.error);
    expect(node.run('cc prog -nwarn -nmsgs; prog.bin').transcript).toBe('ran\n');
    expect(node.run('cc prog -nwarn -info 1').errors).toMatch(/info: 'puts' has not been declared/);
  });

  it('defines macros, and searches -idir before /usr/include', () => {
    const source = '#include <limits.h>\n#include "near.h"\nmain() { printf("%d %d %d %s %d", A, B, C, MINE, NEAR); }';
    const files = { 'src/prog.c': source, 'src/near.h': '#define NEAR 4', 'inc/limits.h': '#define MINE "mine"' };
    const { transcript } = runCommands('cc src/prog -def A B=2 -def C = 3 -idir none inc -nmsgs; prog.bin', { files });
    expect(transcript).toBe('1 2 3 mine 4');
  });

  it('preprocesses to text that compiles to the same program', () => {
    const node = nodeWith(`#include <stdio.h>\n#define MINUS -\n#pragma natural_alignment
      struct s { char c; long n #attribute[device]; };\nmain() { printf("%d %d", -MINUS 1, sizeof(struct s)); }`);
    expect(node.run('cc prog -es >copy.c; cc copy -nmsgs; copy.bin; cc prog -esf -nmsgs').transcript).toBe('1 8');
    expect(node.files.readText('prog.i')).toBe(node.files.readText('copy.c'));
    expect(node.files.info('prog.bin')).toBeUndefined();
  });

  it('names sections as #module and #section say', () => {
    const node =
      nodeWith(`#module dev, , dev_data\nint a = 1; f() {}\n#section(fast_code)\nstatic int b; g() { return b++; }
      #pragma HP_SECTION(, buffers)\nchar c[8];`);
    node.run('cc prog -dba');
    const { symbols, sections } = readObject(node.files.read('prog.bin'));
    const placeOf = (wanted) => sections[symbols.find(({ name }) => name === wanted).section].name;
    expect(['a', 'f', 'b', 'g', 'c'].map(placeOf)).toEqual(['dev_data', '.text', 'dev_data', 'fast_code', 'buffers']);
  });

  it('expands calls as the inline pragmas say', () => {
    const callsIn = (pragma) => {
      const node = nodeWith(
        `#pragma begin_${pragma}\nstatic one(n) { return n + 1; }\n#pragma end_${pragma}\nf(n) { return one(n) * 2; }`,
      );
      node.run('cc prog -exp');
      return /\b[jb]sr\b/i.test(node.files.readText('prog.lst'));
    };
    expect([callsIn('inline'), callsIn('noinline')]).toEqual([false, true]);
  });

  it("lists the source under #list's control, and maps a CSR page", () => {
    const source =
      '#nolist\n#pragma LIST OFF\nint hidden;\n#list\nint unseen;\n#list\n#include "csr.h"\n#eject\nint shown;\n';
    const node = nodeWith(source, {
      'csr.h': 'typedef struct { char pad[9]; unsigned go : 1; } csr_t #attribute[device];\n',
    });
    node.run('cc prog -map');
    const listing = node.files.readText('prog.lst');
    expect(listing).not.toMatch(/int hidden|int unseen/);
    expect(listing).toMatch(/\(0001\) typedef struct.*\f\n\(0009\) int shown;/s);
    expect(listing).toMatch(/go +offset +9 .*bit 7, 1 wide/);
  });

  it('accepts the options that mean nothing here, and stops at an unknown one', () => {
    const options = '-bss -nbss -systype bsd4.3 -runtype any -prof -align -nalign -uline -nuline -cpp x -oldcpp -nocpp';
    const node = nodeWith(HELLO);
    expect(node.run(`cc prog ${options} -xansi -cpu 3000 -pic -xrs -frnd -nmsgs; prog.bin`).transcript).toBe('hello\n');
    expect(node.run('cc prog -fast')).toMatchObject({
      errors: expect.stringMatching(/-fast.*unknown option/),
      severity: Severity.error,
    });
    expect(node.run('cc prog -def 1x').errors).toMatch(/not a macro's name/);
    expect(node.run('cc -help').output).toMatch(/-esf/);
    expect(node.run('cc -usage').output).toMatch(/cc source/);
  });
});
