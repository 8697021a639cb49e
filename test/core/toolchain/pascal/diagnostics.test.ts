import { describe, expect, it } from 'vitest';
import { translate } from './programs.ts';

const PRELUDE = `type colour = (red, green); text4 = array [1..4] of char; int_ptr = ^integer;
  var i: integer; l: integer32; x: real; c: char; b: boolean; p: int_ptr; u: univ_ptr; s: text4; f: text;
    v: varying [3] of char; r: packed record bit: boolean; n: integer end; w: 0..65535;
  procedure takes(in a: integer; var b: integer); extern; procedure named(in s: text4); extern;`;

const inStatements = (text) => `program p; ${PRELUDE} begin ${text} end.`;
const inDeclarations = (text) => `program p; ${PRELUDE} ${text} begin end.`;

/** The source has » where the one message must point. */
function expectMessage(marked, level, code, words, options = {}) {
  const before = marked.slice(0, marked.indexOf('»')).split('\n');
  const { diagnostics, module } = translate(marked.replace('»', ''), options, { loop: "%include 'loop';" });
  const place = { line: before.length, column: before.at(-1).length + 1 };
  expect(diagnostics, marked.replace(PRELUDE, '')).toEqual([
    expect.objectContaining({ level, code, ...place, message: expect.stringContaining(words) }),
  ]);
  expect(module === undefined).toBe(level === 'error');
}

const expectErrors = (wrap, cases) => {
  for (const [text, words, code] of cases) expectMessage(wrap(text), 'error', code, words);
};

describe('errors', () => {
  it('names faults in the text', () => {
    expectErrors(inStatements, [
      ['»{ open', 'never closed', 1],
      ["c := »'a;\n", 'not closed', 3],
      ['c := »\u2018a\u2019', 'curly single quote'],
      ['i := »\u20131', 'long dash'],
      ['i := 1 »? ', 'character ?'],
      ['»/* c */', 'is not Pascal'],
      ['i := »8#19', 'base 8'],
      ['i := »17#1', 'from 2 to 16'],
      ['l := »4294967296', '32 bits'],
      ['x := ».5', 'digit before the point'],
      ['writeln("hello"»)', 'Double quotes'],
      ['i := 9 div »-3', 'A sign cannot follow'],
      ['i := 1» i := 2', 'Expected ";"', 101],
      ['i »= 1', '":="'],
      ['if i »:= 1 then i := 2', 'comparison'],
      ['case i of 1: ; »else i := 1 end', 'OTHERWISE'],
    ]);
    expectErrors(String, [
      ['program p; begin end»', 'period', 6],
      ['program p; begin if true then begin end ».', 'Expected'],
      ['module m; procedure p; begin end; »end.', 'module has no'],
      ['»var i: integer; begin end.', 'PROGRAM or MODULE'],
      ['module m; label »1;', 'labels', 277],
      ['module m; define »q; procedure q; extern;', 'body never comes', 151],
    ]);
  });

  it('names faults in directives', () => {
    expectErrors(inDeclarations, [
      ["%include »'/sys/ins/gpr.ins.pas'; var g: gpr_$t;", 'Backplane does not provide', 51],
      ["%include »'mine.ins.pas';", 'not found', 51],
      ["%slibrary »'loop';", 'not found', 51],
      ['%if »never %then %endif', 'not been declared by %var'],
      ['%var a »a;', 'already declared'],
      ['%var a; %enable a »a;', 'already enabled'],
      ['»%endif', 'no %if'],
      ['»%pop_alignment;', 'no %push_alignment'],
      ['»%begin_inline;', 'never ended'],
      ['»%define x\n', 'not a directive'],
      ["»%error 'stop here'\n", 'stop here', 163],
    ]);
  });

  it('names faults in declarations', () => {
    expectErrors(inDeclarations, [
      ['var »i: char;', 'already declared', 24],
      ['var a: »nothing;', 'NOTHING has not been declared', 23],
      ['type a = ^»nothing;', 'NOTHING has not been declared', 23],
      ['type a = record k: char; »k: char end;', 'already has a field', 24],
      ['type a = »5..1;', 'above the high bound'],
      ['type a = set of »integer;', '0..1023'],
      ['type a = »[byte] integer;', 'needs 16 bits'],
      ['type a = »[byte] colour;', 'needs 16 bits'],
      ['type a = [»fast] integer;', 'not an attribute'],
      ['type a = »varying [0] of char;', 'from 1 to 65535'],
      ['const a = »i;', 'constant is needed'],
      ['var »a: array [1..100000000] of char;', 'at most 64 MB'],
      ['var a: integer := »1.5;', 'cannot be the initial value', 185],
      ['var a: array [1..2] of integer := [1, 1 := »2];', 'twice', 355],
      ['var a: array [1..2] of integer := [1, 2, »3];', 'outside the array'],
      ['var (s) »a: static integer;', 'named section', 154],
      ['var g: define char; procedure q; var »g: define char; begin end;', 'already defines', 24],
      ['var »file: text;', 'not a reserved word'],
      ['define »absent;', 'never declared', 157],
      ['define »i;', 'declared EXTERN', 192],
      ['define »takes; procedure takes; begin end;', 'cannot DEFINE a routine', 283],
      ['procedure q; var a: integer := »1; begin end;', 'STATIC', 188],
      ['procedure »q; forward;', 'body never comes', 151],
      ['procedure q(a: char); forward; procedure »q(a: real); begin end;', 'types of parameter 1 differ'],
      ['procedure q(»g: text); begin end;', 'file cannot be a value'],
      ['procedure q(in a: integer); begin »a := 1 end;', 'IN parameter', 123],
      ['procedure q; begin u := addr(»q) end;', 'global routine', 173],
      ['procedure q(a: string); options(variable); begin »q end;', 'cannot be left out', 262],
      ['procedure q; label 1; begin goto »1; while b do 1: end;', 'enter a WHILE loop', 285],
      ['procedure q; label 1; begin goto »1 end;', 'on no statement'],
      ['var d: [device(read)] char; procedure q; begin »d := c end;', 'cannot be written'],
      ['var d: [device(write)] record a: char end; procedure q; begin c := »d.a end;', 'cannot be read'],
      ['var h: ^procedure (in a: integer); procedure q; begin »h := addr(takes) end;', 'parameters differ', 79],
    ]);
  });

  it('names faults in statements', () => {
    expectErrors(inStatements, [
      ['i := »cnt + cnt', 'CNT has not been declared in program p', 23],
      ['i := r.»m', 'not a field', 64],
      ['i := i »+ c', 'INTEGER and CHAR', 68],
      ['b := b »& b', 'BOOLEAN and BOOLEAN', 68],
      ['if »i then', 'BOOLEAN condition', 73],
      ['»i := x', 'TRUNC or ROUND', 79],
      ["»s := 'hello'", 'lengths are 5 and 4', 79],
      ['»s := v', 'BODY', 79],
      ['»v := s', 'lengths are 4 and 3', 79],
      ['c := v[»1]', 'BODY'],
      ['i := »u^', 'UNIV_PTR'],
      ['»takes(1, i, 2)', 'takes 2 arguments, not 3', 81],
      ['»takes(1)', 'takes 2 arguments, not 1', 82],
      ['takes(»c, i)', 'is INTEGER, and this is CHAR', 83],
      ['takes(1, »l)', '2 bytes', 83],
      ['takes(1, »(i))', 'needs a variable', 121],
      ["named(»'ab')", 'lengths must be equal', 214],
      ['u := addr(»r.bit)', 'no address'],
      ['i := »integer(p)', 'equal sizes', 205],
      ['»integer32(i) := 1', 'same size', 206],
      ['for i := 1 to 2 do »i := 3', 'index of a FOR loop', 213],
      ['for »r.n := 1 to 2 do', 'whole variable'],
      ['case i of 1, 2: ; »2: end', 'already has a label', 46],
      ['»exit', 'inside a FOR'],
      ['»abs(i)', 'DISCARD'],
      ['writeln(»p)', 'as text', 83],
      ["»reset(f, 'name')", 'call OPEN first', 81],
      ['with »i do n := 1', 'needs a record'],
    ]);
  });

  it('finds several in a run, of syntax and of meaning, and echoes none', () => {
    const { diagnostics } = translate(`program p;
      var a: integer
          b: array [1..] of char;
          c: colour;
      procedure q(n: integer);
      begin
        if n > then a := 1 else a := d;
        b[1] := c + ;
        c := b[2]
        a := 'x'
      end;
      begin q(1, 2) end.`);
    expect(diagnostics.map(({ line }) => line)).toEqual([2, 3, 4, 7, 7, 8, 9, 10, 12]);
  });

  it('applies the rules of -iso', () => {
    expectMessage(inDeclarations('const »nil = 0;'), 'error', undefined, 'reserved', { iso: true });
    const jump = 'program p; label 1; begin goto »1; if true then 1: end.';
    expectMessage(jump, 'error', 285, 'structured statement', { iso: true });
  });

  it('stops at its limits', () => {
    const chain = (count) => Array.from({ length: count }, (_, n) => `t${n + 1} = array [1..1] of t${n};`).join(' ');
    for (const [source, words] of [
      [inStatements(`i := ${'('.repeat(50000)}`), 'nests more than 200'],
      [inStatements('begin '.repeat(50000)), 'nests more than 200'],
      [inStatements(`i := i${' + i'.repeat(50000)}`), 'at most 400 operators'],
      [inStatements(`with r${', r'.repeat(50000)} do`), 'at most 200 records'],
      [inDeclarations(`type t0 = char; ${chain(300)}`), 'at most 200 deep'],
      [inDeclarations("%include 'loop';"), 'nest at most 32 deep'],
      [inDeclarations(`%if ${'not '.repeat(50000)}`), 'nests at most 100'],
      [inStatements('i := c;'.repeat(500)), 'more than 100 errors'],
    ]) {
      const { diagnostics } = translate(source, {}, { loop: "%include 'loop';" });
      expect(diagnostics.at(-1).message).toContain(words);
    }
  });
});

describe('warnings', () => {
  it('leaves the module whole', () => {
    for (const [source, words, code, options] of [
      [inStatements('if b then i := 1»; else i := 2'), 'before ELSE', 267],
      [inStatements('b := w »= -1'), 'always false', 250],
      [inStatements('c := s[»5]'), 'outside the bounds'],
      [inStatements('i := i »div 0'), 'divides by zero'],
      [inStatements("»%warning 'mind'\n"), 'mind', 162],
      [inStatements('{ one »{ two }'), 'inside a comment', undefined, { checkComments: true }],
      [inDeclarations("var t: text4 := »'hello';"), 'cut to 4', 191],
      [inDeclarations('var »t: array [1..*] of char;'), 'size is zero'],
      [inDeclarations('procedure q(»a: univ text4); extern;'), 'copies 4 bytes', 244],
      [inDeclarations('procedure q(in a: univ integer32); begin q(0); q(i); q(i »+ 1) end;'), 'widened', 246],
      [inDeclarations('procedure q; var n: integer; begin i := »n end;'), 'never given a value', 243],
      [inDeclarations('function »q: integer; begin end;'), 'never given a result'],
      ['program p; begin »return end.', 'RETURN is an extension', undefined, { reportExtensions: true }],
      ["program p; begin write(»'') end.", 'empty string', 327, { reportExtensions: true }],
    ]) {
      expectMessage(source, 'warning', code, words, options);
    }
  });
});
