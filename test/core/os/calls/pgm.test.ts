import { describe, expect, it } from 'vitest';
import { lines, pascal, runPascal } from '../guest.ts';

const INVOKE = `var h: pgm_$proc; arg0, arg1: pgm_$arg; argv: array [0..1] of pgm_$arg_ptr;
  connv: array [0..1] of ios_$id_t; id: ios_$id_t;
  procedure prepare; begin
    arg0.len := 5; arg0.chars := 'child'; arg1.len := 2; arg1.chars := 'hi'; argv[0] := addr(arg0); argv[1] := addr(arg1)
  end;`;

const CHILD = pascal(
  'var s: string; n: integer; p: ^integer;',
  `n := pgm_$get_arg(1, s, st, 80); p := nil; if n = 0 then p^ := 1;
   writeln('child ', s:n); pgm_$set_severity(pgm_$warning)`,
);

const invoking = (body, commands = 'p.bin') =>
  runPascal(INVOKE, `prepare; ${body}`, { files: { 'child.pas': CHILD, script: 'args script ^1' }, commands });

describe('pgm_$', () => {
  it('gives the arguments one by one and as a vector', () => {
    const body = `n := pgm_$get_arg(2, s, st, 80); writeln(s:n);
      n := pgm_$get_arg(1, s, st, 2); writeln(s:n, st.all = pgm_$arg_too_big:5);
      n := pgm_$get_arg(3, s, st, 80); writeln(n:1, st.all = pgm_$no_arg:5);
      pgm_$del_arg(1); pgm_$get_args(n, argv); writeln(n:1, ' ', argv^[0]^.chars:argv^[0]^.len, argv^[1]^.len:2)`;
    const { output } = runPascal('var s: string; n: integer; argv: pgm_$argv_ptr;', body, {
      commands: "p.bin one 't w'",
    });
    expect(output).toBe(lines('t w', 'on TRUE', '0 TRUE', '2 p.bin 3'));
  });

  it('ends a script at error severity', () => {
    const { transcript, severity } = runPascal('', "pgm_$set_severity(pgm_$error); pgm_$exit; writeln('no')", {
      commands: 'p.bin; args no',
    });
    expect([transcript, severity]).toEqual(['', 3]);
  });

  it('invokes a program and gives its severity or fault', () => {
    const body = `pgm_$invoke('child.bin', 9, 2, argv, 0, connv, [pgm_$wait], h, st); writeln(st.all:1);
      pgm_$invoke('child.bin', 9, 1, argv, 0, connv, [pgm_$wait], h, st); error_$print(st);
      pgm_$invoke('none', 4, 1, argv, 0, connv, [pgm_$wait], h, st); error_$print(st)`;
    expect(invoking(body).transcript).toBe(
      lines('child hi', '2', 'access violation (OS/fault handler)', 'name not found (OS/naming server)'),
    );
  });

  it('invokes scripts and commands', () => {
    const body = `pgm_$invoke('script', 6, 2, argv, 0, connv, [pgm_$wait], h, st);
      pgm_$invoke('/com/crf', 8, 2, argv, 0, connv, [pgm_$wait], h, st)`;
    expect(invoking(body, 'p.bin; if existf hi then args made endif').transcript).toBe(lines('script', 'hi', 'made'));
  });

  it('lends streams to the program and takes them back', () => {
    const body = `ios_$create('out', 3, uid_$nil, ios_$recreate_mode, [], id, st); connv[0] := ios_$stdin; connv[1] := id;
      pgm_$invoke('child.bin', 9, 2, argv, 2, connv, [pgm_$wait], h, st); writeln('parent')`;
    expect(invoking(body, 'p.bin; catf out').transcript).toBe(lines('parent', 'child hi'));
  });

  it('starts a process and waits for it', () => {
    const body = `pgm_$invoke('child.bin', 9, 2, argv, 0, connv, [], h, st);
      pgm_$proc_wait(h, st); writeln(st.all:1); pgm_$proc_wait(h, st); error_$print(st)`;
    expect(invoking(body).transcript).toBe(lines('child hi', '2', 'process not found (OS/level 2 process manager)'));
  });
});

describe('rws_$', () => {
  const STORAGE = 'var p, q: ^integer32;';

  it('allocates distinct storage, and nil when there is none', () => {
    const body = `p := rws_$alloc_heap(4); rws_$alloc(4, q); p^ := 1; q^ := 2; writeln(p^:1, q^:2);
      writeln(rws_$alloc_rw(2000000000) = nil:1)`;
    expect(runPascal(STORAGE, body).transcript).toBe(lines('1 2', 'TRUE'));
  });

  it('releases only what came from that pool', () => {
    const body = `p := rws_$alloc_heap_pool(rws_$global_pool, 100000); p^ := 1;
      rws_$release_heap_pool(p, rws_$std_pool, st); writeln(st.code:1);
      rws_$release_heap_pool(p, rws_$global_pool, st); writeln(st.code:1);
      rws_$release_heap(p, st); writeln(st.code:1)`;
    expect(runPascal(STORAGE, body).transcript).toBe(lines(5, 0, 1));
  });
});
