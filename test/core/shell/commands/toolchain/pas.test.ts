import { spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { runCommands, TestNode } from '../../../../support/node.ts';
import { describeWith } from '../../../../support/outside.ts';
import { GnuTools } from '../../../toolchain/gnu-tools.ts';

const HELLO = "program hello;\nbegin\nwriteln('hello')\nend.\n";
const CLEAN = 'No errors, no warnings, no info msgs, Pascal compiler 68K Rev 8.8\n';

describe('pas', () => {
  it('writes the object in the working directory, or where -b says, or nowhere', () => {
    const node = new TestNode({ files: { 'src/hello.pas': HELLO } });
    expect(node.run('pas src/hello -nb').output).toBe(CLEAN);
    expect(node.files.info('hello.bin')).toBeUndefined();
    const { transcript, severity } = node.run('pas src/hello; hello.bin; pas src/hello.pas -B other -nmsgs; other.bin');
    expect([transcript, severity]).toEqual([`${CLEAN}hello\nhello\n`, 0]);
  });

  it('reports errors on error output, and leaves no object file', () => {
    const node = new TestNode({ files: { 'hello.pas': HELLO } });
    node.run('pas hello');
    node.write('hello.pas', HELLO.replace("'hello'", 'cnt'));
    const { output, errors, severity } = node.run('pas hello -l');
    expect([output, severity, node.files.info('hello.bin')]).toEqual(['', 3, undefined]);
    expect(errors.split('\n')).toEqual([
      'hello.pas:3:9: error: CNT has not been declared in program hello. [Error 023]',
      'writeln(cnt)',
      '        ^',
      '1 error, no warnings, no info msgs, Pascal compiler 68K Rev 8.8',
      '',
    ]);
    expect(node.files.readText('hello.lst')).toContain('(0003) writeln(cnt)\n******** Line 3: [Error 023] CNT has not');
  });

  it('lets a script go on after a warning, which -nwarn hides', () => {
    const files = { 'w.pas': "program w; begin if true then; else; writeln('ran') end." };
    const { output, errors } = runCommands('pas w -nmsgs\nw.bin\npas w -nwarn', { files });
    expect(output).toBe(`ran\n${CLEAN}`);
    expect(errors.match(/warning:/g)).toHaveLength(1);
  });

  it('accepts every documented option, and refuses others', () => {
    const node = new TestNode({ files: { 'hello.pas': HELLO, 'data.pas': new Uint8Array(9) } });
    const options = `-nl -nmap -nimap -nexp -ac -pic -cpu 3000 -cpu any -opt -opt 4 -nopt -db -ndb -dbs -dba -cond -ncond
      -idir a b -subchk -nsubchk -natural -nnatural -std -nstd -iso -niso -comchk -ncomchk -warn -info 3 -ninfo -msgs -xrs
      -nxrs -indexl -nindexl -frnd -nfrnd -bounds_violation -no_bounds_violation -compress -ncompress -alnchk -nclines
      -prasm -nprasm`;
    expect(node.run(`pas hello ${options.replace(/\s+/g, ' ')}`).transcript).toBe(CLEAN);
    for (const [words, complaint] of [
      ['hello -sub', '"-sub" - unknown option'],
      ['hello -opt 9', 'from 0 to 4'],
      ['hello -cpu vax', 'no such processor'],
      ['hello -idir', 'needs a directory'],
      ['hello hello', 'only one source'],
      ['absent', '"absent.pas" - name not found'],
      ['data', 'not a text file'],
      ['', 'name the source file'],
    ]) {
      const { errors, severity } = node.run(`pas ${words}`);
      expect([errors, severity]).toEqual([expect.stringContaining(complaint), 3]);
    }
  });

  it("maps a CSR page's fields, and lists the code under its line", () => {
    const files = {
      'd.pvt.pas': `%nolist;\n{ hidden }\n%list;\ntype csr_t = [device] packed record
        command: char; busy: boolean; unit: 0..7; iova: integer; case integer of 0: (address: integer32) end;`,
      'd.pas': "module d;\n%include 'd.pvt.pas';\nvar csr: ^csr_t;\nprocedure go; begin\ncsr^.iova := 5\nend;\n",
    };
    const node = new TestNode({ files });
    node.run('pas d -map -exp -l out');
    const listing = node.files.readText('out.lst');
    expect(listing).not.toContain('hidden');
    expect(listing).toMatch(/File d.pvt.pas\n\(0001\) %nolist;\n\(0004\) type csr_t/);
    expect(listing).toMatch(/\(0005\) csr\^.iova := 5\n(.*\n)? +[0-9A-F]{6} +[0-9A-F ]+ move\.w +#/);
    expect(listing).toMatch(/csr_t +size 8/);
    expect(listing).toMatch(/unit +offset +1 .* bit 6, 3 wide/);
    expect(listing).toMatch(/address +offset +4 +\(16#0004\) +size 4 +integer32/);
    expect(listing).toMatch(/csr +\.data\+000000 +pointer to volatile csr_t/);
  });

  it('maps what include files declare only under -imap', () => {
    const files = { 'v.ins': 'var included: extern char;', 'm.pas': "module m; %nolist; %include 'v.ins';" };
    const node = new TestNode({ files });
    node.run('pas m -map -l some; pas m -imap -l all');
    expect(node.files.readText('some.lst')).not.toContain('included');
    expect(node.files.readText('all.lst')).toMatch(/included +external +char/);
  });

  it('precompiles declarations for %slibrary', () => {
    const files = {
      'defs.pas': `%include '/sys/ins/base.ins.pas'; const greeting = 'it''s'(33);
        %natural_alignment; type wide = record c: char; n: integer32 end;`,
      'use.pas': `program use; %slibrary 'defs'; %include '/sys/ins/base.ins.pas'; type narrow = record c: char; n: integer32 end;
        begin writeln(greeting, sizeof(wide):2, sizeof(narrow):2, sizeof(status_$t):2) end.`,
      'bad.pas': 'var n: integer;',
    };
    const { output, errors } = runCommands(
      'pas defs -slib -nmsgs; dlf defs.pas; pas use -nmsgs; use.bin; pas bad -slib',
      { files },
    );
    expect(output).toBe("it's! 8 6 4\n");
    expect(errors).toContain('N must be EXTERN');
  });

  it('loads an -inlib library with the program', () => {
    const files = {
      'lib.pas': "module lib; procedure greet; begin writeln('from the library') end;",
      'main.pas': 'program main; procedure greet; extern; begin greet end.',
    };
    const commands =
      'pas lib -pic -nmsgs; bind -b lib -allmark lib.bin >/dev/null; pas main -inlib lib -nmsgs; main.bin';
    expect(runCommands(commands, { files }).transcript).toBe('from the library\n');
  });
});

describeWith({ tools: ['gdb-multiarch', 'm68k-linux-gnu-readelf'] }, 'the debugging data of -dba', () => {
  it("lets gdb show variables in Pascal's types", () => {
    const source = `module m; type colour = (red, green); link = ^node;
      node = packed record on: boolean; level: 0..7; shade: colour; count: integer; next: link end;
      var head: node := [true, 5, green, -3]; list: array [2..4] of integer32 := [1, 2, 3]; x: double := 1.5;
        name: array [1..3] of char := 'abc'; few: set of 0..7; v: varying [4] of char; f: text; h: ^procedure (n: integer);
      procedure p(var n: integer; function g: real); var local: char; procedure q; begin local := 'a' end; begin q end;`;
    const node = new TestNode({ files: { 'm.pas': source } });
    node.run('pas m -dba');
    const tools = new GnuTools();
    tools.write('m.o', node.files.read('m.bin'));
    expect(tools.run('readelf -wi m.o')).toContain('DW_TAG_set_type');
    const commands = ['head.level', 'head.shade', 'head.count', 'list[4]', 'x', 'name'].flatMap((text) => [
      '-ex',
      `print ${text}`,
    ]);
    const words = ['-batch', '-nx', '-ex', 'set language pascal', ...commands, 'm.o'];
    const printed = spawnSync('gdb-multiarch', words, { cwd: tools.folder, encoding: 'utf8' }).stdout;
    expect(printed.match(/(?<== ).*/g)).toEqual(['5', 'green', '-3', '3', '1.5', "'abc'"]);
  });
});
