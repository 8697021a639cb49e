import { describe, expect, it } from 'vitest';
import { lines, runPascal } from '../guest.ts';

const VARIABLES = `var w: integer; l: integer32; s: array [1..8] of char; r: real; d: double;
  text: string; n, count: integer;`;
const formatted = (body) => runPascal(VARIABLES, body).transcript;

describe('vfmt_$', () => {
  it("gives the reference's worked examples", () => {
    const body = `w := 255; vfmt_$write2('%4zwh%.', w, 0);
      w := -1; vfmt_$write2('%wd %swd%.', w, w);
      l := 42; vfmt_$write2('[%5jd]%.', l, 0);
      l := 16#2d8000; vfmt_$write2('csr page at %lh%.', l, 0)`;
    expect(formatted(body)).toBe(lines('00FF', '65535 -1', '[42   ]', 'csr page at 2D8000'));
  });

  it('reads arguments untyped, so %wd shows the high half of a long', () => {
    expect(formatted(`l := 16#00070009; vfmt_$write2('%wd%.', l, 0)`)).toBe('7\n');
  });

  it('applies number modifiers in any order and case', () => {
    const body = `l := -5; vfmt_$write5('%6zsd|%S 6D|%d|%o|%qd%.', l, l, l, 8, l);
      l := 5; vfmt_$write2('%pd 100%%%/next%$', l, 0)`;
    expect(formatted(body)).toBe('-00005|    -5|4294967291|10|?\n+5 100%\nnext');
  });

  it('writes strings with either size of length', () => {
    const body = `s := 'Abc'; w := 8; l := 2;
      vfmt_$write10('[%a][%za][%a][%m3ua][%5m3la]%.', s, w, s, w, s, l, s, s, 0, 0);
      vfmt_$write2('[%2a]%.', s, w)`;
    expect(formatted(body)).toBe(lines('[Abc][Abc     ][Ab][ABC][abc  ]', '[Ab]'));
  });

  it('spaces, tabs and repeats', () => {
    const body = `vfmt_$write5('a%3xb%10tc%3(-%d%)%.', 1, 2, 3, 0, 0); vfmt_$write2('%t*%.', 4, 0)`;
    expect(formatted(body)).toBe(lines('a   b    c-1-2-3', '   *'));
  });

  it('marks an over-long directive', () => {
    expect(formatted(`vfmt_$write2('a%1111111111111d%.', 0, 0)`)).toBe('a??');
  });

  it('formats reals', () => {
    expect(formatted(`r := 2.5; d := -1234.56; vfmt_$write2('%7.3f %l9.2e%.', r, d)`)).toBe('  2.500 -1.23E+03\n');
  });

  it('encodes into a string, dropping what does not fit', () => {
    expect(formatted(`vfmt_$encode2('n=%d%$', text, 4, n, 12345, 0); writeln(text:n, n:2)`)).toBe('n=12 4\n');
  });

  it('writes to a stream, and takes only the arguments given', () => {
    const { output, errors } = runPascal('', `vfmt_$ws2(stream_$errout, 'e%.', 0, 0); vfmt_$write('%d%.', 7)`);
    expect([output, errors]).toEqual(['7\n', 'e\n']);
  });

  it('parses a string and a line of input', () => {
    const body = `n := vfmt_$decode5('%swd %h %m8a%.', '-12 ff word', 11, count, st, w, l, s, n, n);
      writeln(count:1, ' ', w:1, ' ', l:1, ' ', s:4, ' ', st.all:1);
      vfmt_$read2('%d%.', count, st, l, l); writeln(l:1);
      vfmt_$read2('%d%.', count, st, l, l); error_$print(st)`;
    expect(runPascal(VARIABLES, body, { input: '70000\nx\n' }).transcript).toBe(
      lines('3 -12 255 word 0', '70000', 'non-numeric character found where numeric was expected (OS/vfmt)'),
    );
  });
});

describe('error_$', () => {
  it('prints statuses, with or without the fail bit, and what it knows of unknown ones', () => {
    const body = `st.all := 16#000E0007; error_$print(st);
      st.fail := true; error_$print_name(st, 'nosuch  ', 8);
      st.all := 16#0F010003; error_$print(st);
      st.all := 16#000E7777; error_$print(st)`;
    expect(runPascal('', body).errors).toBe(
      lines(
        'name not found (OS/naming server)',
        '"nosuch" - name not found (OS/naming server)',
        'status 0F010003',
        'status 000E7777 (OS/naming server)',
      ),
    );
  });

  it('prints the standard form', () => {
    const body = `error_$init_std_format(stream_$errout, '?', 'tool', 4);
      st.all := 16#000E0007; error_$std_format(st, '"%a"%$', 'x', 1);
      error_$std_format(st, '%$');
      st.all := 0; error_$print_format(st, stream_$errout, '!', 'other', 5, 'count %d%$', 3)`;
    expect(runPascal('', body).errors).toBe(
      lines(
        '?(tool) "x" - name not found (OS/naming server)',
        '?(tool) name not found (OS/naming server)',
        '!(other) count 3',
      ),
    );
  });

  it('takes a status apart', () => {
    const body = `st.all := 16#83040002; error_$get_text(st, a, na, b, nb, c, nc);
      writeln(a:na, '|', b:nb, '|', c:nc);
      writeln(error_$fail(st):1, error_$subsys(st):2, error_$module(st):2, error_$code(st):2, st.subsys:2, st.modc:2)`;
    expect(runPascal('var a, b, c: error_$string_t; na, nb, nc: integer;', body).output).toBe(
      lines('process manager|process fault manager|invalid cleanup record', 'TRUE 3 4 2 3 4'),
    );
  });
});
