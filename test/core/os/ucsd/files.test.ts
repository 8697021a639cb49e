// UCSD's files, ioresult, and the types and signatures of documents.
import { describe, expect, it } from 'vitest';
import { applicationFor } from '../../../../main/core/os/ucsd/documents.ts';
import { compiled, expectOutput, lines, ran } from './programs.ts';

describe('files', () => {
  it('keeps a new file only if it is locked, and the old one until then', () => {
    const node = compiled({
      p: `program p; var f, g: text; s: string;
        procedure make(name, line: string); begin rewrite(f, name); writeln(f, line) end;
        begin make('kept', 'old'); close(f, lock);
          make('KEPT', 'new'); reset(g, 'kept'); readln(g, s); writeln(s); close(g); close(f);
          make('gone', 'x'); close(f, lock); reset(f, 'gone'); close(f, purge);
          reset(f, '#4:kept'); readln(f); writeln(f, 'more'); close(f);
          make('unclosed[8]', 'scratch'); reset(f); readln(f, s); writeln(s, eof(f)) end.`,
    });
    expect(lines(node.run('p.bin; catf kept').transcript)).toEqual(['old', 'scratchTRUE', 'old', 'more']);
    expect(node.files.list('/user')).toEqual(['kept', 'p.bin', 'p.pas']);
  });

  it('reads and writes records at any place, and crunches', () => {
    expectOutput(
      `program p; var f: file of integer; i: integer;
       procedure list; begin reset(f, 'n'); while not eof(f) do begin write(f^:3); get(f) end; writeln; close(f) end;
       begin rewrite(f, 'n'); for i := 0 to 4 do begin f^ := i * i; put(f) end; close(f, lock); list;
         reset(f, 'n'); seek(f, 3); get(f); f^ := f^ + 50; seek(f, 3); put(f); seek(f, 5); f^ := 77; put(f);
         seek(f, 9); get(f); writeln(eof(f)); close(f); list;
         reset(f, 'n'); get(f); close(f, crunch); list end.`,
      ['  0  1  4  9 16', 'TRUE', '  0  1  4 59 16 77', '  0  1'],
    );
  });

  it('moves blocks', () => {
    expectOutput(
      `program p; var f: file; b: packed array [0..1023] of char;
       begin fillchar(b, 512, 'a'); fillchar(b[512], 512, 'b'); rewrite(f, 'raw');
         write(blockwrite(f, b, 2), blockwrite(f, b, 1)); close(f, lock); reset(f, 'raw');
         write(blockread(f, b, 1, 1), b[0], eof(f)); writeln(blockread(f, b, 2), b[0], eof(f), blockread(f, b, 1)) end.`,
      ['211bFALSE1aTRUE0'],
    );
  });

  it('closes the files of routines that have returned', () => {
    expectOutput(
      `program p; procedure open_at(depth: integer); var f: text;
       begin if depth > 0 then open_at(depth - 1) else reset(f, 'p.pas') end;
       var i: integer; begin for i := 200 downto 0 do open_at(i); writeln('done') end.`,
      ['done'],
    );
  });

  it('talks to the console, and may read past its end', () => {
    expectOutput(
      `program p; var tty: interactive; s: string; c: char; n: integer; b: packed array [1..2] of char;
       begin reset(tty, 'CONSOLE:'); read(tty, n); read(keyboard, c); readln(s); writeln(tty, n, '[', c, ']', s);
         b := 'ok'; unitwrite(1, b, 2); gotoxy(4, 0); readln(s); writeln(length(s), eof);
         close(output); rewrite(output, 'log'); writeln('hidden'); close(output, lock); rewrite(output, '#1:'); writeln('back') end.`,
      ['12[,]rest', 'ok\x1b[1;5H0TRUE', 'back'],
      { input: '12,rest\n' },
    );
    expect(ran("program p; var c: char; begin repeat read(c) until c = 'y' end.").errors).toContain(
      'the end of the file',
    );
  });
});

describe('ioresult', () => {
  it("has the p-System's numbers under {$I-}", () => {
    expectOutput(
      `program p; var f: text; n: integer; c: char;
       procedure show; begin write(' ', ioresult) end;
       begin {$I-} reset(f, 'absent'); show; show; reset(f, 'novol:x'); show; rewrite(f, ''); show; writeln(f, 1); show;
         reset(f, 'p.pas'); show; reset(f, 'p.pas'); show; readln(n); show; readln(n); show; unitread(9, c, 1); show;
         writeln(' ', n) end.`,
      [' 10 0 9 7 13 0 12 14 0 2 42'],
      { input: 'many\n42\n' },
    );
  });

  it('is error 10 under {$I+}', () => {
    const shell = ran(
      "program p; var f: text; begin {$I-} reset(f, 'a'); {$I+}\n reset(f, 'b'); writeln('never') end.",
    );
    expect([shell.output, shell.errors]).toEqual([
      '',
      expect.stringContaining('p.pas:2: IO error: file not found ("b")'),
    ]);
  });
});

describe('documents', () => {
  const MAKER = `program maker; uses error_handling; var t: text; d: file of integer;
    begin rewrite(t, 'plain'); close(t, lock); rewrite(d, 'numbers'); close(d, lock);
      rewrite(t, 'letter'); set_file_type(adr(t), 'NOTE'); SetFileSignature(adr(t), 'MEMO'); writeln(t, 'Dear Sir'); close(t, lock) end.`;
  const VIEWER =
    "program viewer; var t: text; s: string; begin reset(t, '^1'); readln(t, s); writeln('viewing ', s) end.";

  it('get the type of their kind and the signature of their program, unless others are set', () => {
    const node = compiled({ maker: MAKER });
    const shown = node.run(`maker.bin; opendoc plain -i; opendoc numbers -i; opendoc letter -i; opendoc maker.bin -i
      bind maker.bin -signature MAKE -b maker -nmsgs; maker; opendoc plain -i`);
    expect(lines(shown.transcript)).toEqual([
      'type TEXT, signature PROG',
      'type DATA, signature PROG',
      'type NOTE, signature MEMO',
      'type APPL, signature PROG',
      'type TEXT, signature MAKE',
    ]);
  });

  it('start a program only if it is bundled and has their signature', () => {
    const node = compiled({ maker: MAKER, viewer: VIEWER });
    node.run('maker.bin; bind viewer.bin -signature MEMO -b unbundled; bind viewer.bin -bundle -b generic');
    expect(node.run('opendoc letter').errors).toContain('no bundled program opens documents with the signature MEMO');
    expect(node.run('opendoc plain').transcript).toBe('viewing \n');
    node.run('crd /apps; bind viewer.bin -signature MEMO -bundle -b /apps/memo');
    expect(node.run('opendoc letter; opendoc letter -i').transcript).toBe(
      'viewing Dear Sir\ntype NOTE, signature MEMO, opened by /apps/memo\n',
    );
    expect(applicationFor(node.files, 'letter').title).toBe('memo');
    expect(node.run('opendoc maker.pas').errors).toContain('this file has no signature');
  });
});
