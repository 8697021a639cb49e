import { describe, expect, it } from 'vitest';
import { compiled, lines, pascal, runPascal } from '../guest.ts';

const CLEANUP = 'var outer, inner: pfm_$cleanup_rec; p: ^integer; turns: integer;';

const HANDLERS = `module handlers; %include '/sys/ins/pfm.ins.pas';
  function resume(in f: pfm_$fault_rec_t): pfm_$fh_func_val_t;
  begin writeln('resume ', f.status.code:1); resume := pfm_$return_to_faulting_code end;
  function pass(in f: pfm_$fault_rec_t): pfm_$fh_func_val_t;
  begin writeln('pass'); pass := pfm_$continue_fault_handling end;`;

const withHandlers = (body) =>
  runPascal(
    `var h: pfm_$fh_handle_t; zero, n: integer;
     function resume(in f: pfm_$fault_rec_t): pfm_$fh_func_val_t; extern;
     function pass(in f: pfm_$fault_rec_t): pfm_$fh_func_val_t; extern;`,
    body,
    { files: { 'handlers.pas': HANDLERS }, commands: 'bind p.bin handlers.bin -b p >/dev/null; p' },
  );

describe('clean-up handlers', () => {
  it('run newest first, and the fault then ends the program where it arose', () => {
    const declarations = `${CLEANUP}
      procedure deeper; var s: status_$t;
      begin s := pfm_$cleanup(inner); if s.all <> pfm_$cleanup_set then begin writeln('inner'); pfm_$signal(s) end;
        p := nil; p^ := 1
      end;`;
    const body = `st := pfm_$cleanup(outer);
      if st.all <> pfm_$cleanup_set then begin writeln('outer ', st.all = fault_$access_violation:1); pfm_$signal(st) end;
      deeper`;
    const { output, errors, severity } = runPascal(declarations, body);
    expect([output, severity]).toEqual([lines('inner', 'outer TRUE'), 6]);
    expect(errors).toContain('access violation (OS/fault handler)\nIn routine "deeper" line 4.');
  });

  it.each(['pgm_$exit', ''])('see an exit (%s) as its severity', (exit) => {
    const body = `st := pfm_$cleanup(outer);
      if st.all <> pfm_$cleanup_set then begin writeln(st.all:1); pfm_$signal(st) end;
      pgm_$set_severity(pgm_$warning); ${exit}`;
    const { transcript, severity } = runPascal(CLEANUP, body);
    expect([transcript, severity]).toEqual(['2\n', 2]);
  });

  it('can carry on after pfm_$reset_cleanup', () => {
    const body = `turns := 0; st := pfm_$cleanup(outer);
      if st.all <> pfm_$cleanup_set then pfm_$reset_cleanup(outer, st);
      turns := turns + 1;
      if turns < 4 then begin p := nil; p^ := 1 end;
      pfm_$rls_cleanup(outer, st); writeln(turns:1, st.all:2)`;
    expect(runPascal(CLEANUP, body).transcript).toBe('4 0\n');
  });

  it('report a release out of order, and of a record that is not set', () => {
    const body = `st := pfm_$cleanup(outer); st := pfm_$cleanup(inner);
      pfm_$rls_cleanup(outer, st); writeln(st.all = pfm_$bad_rls_order:1);
      pfm_$rls_cleanup(inner, st); error_$print(st)`;
    expect(runPascal(CLEANUP, body).transcript).toBe(
      lines('TRUE', 'invalid cleanup record (process manager/process fault manager)'),
    );
  });

  it('are forgotten once the routine that set them has returned', () => {
    const declarations = `${CLEANUP}
      procedure careless; begin st := pfm_$cleanup(inner); if st.all <> pfm_$cleanup_set then writeln('dead frame') end;`;
    const { output, errors } = runPascal(declarations, 'careless; p := nil; p^ := 1');
    expect(output).toBe('');
    expect(errors).toContain('access violation');
  });

  it('catch a quit of an endless loop', () => {
    const body = `st := pfm_$cleanup(outer);
      if st.all = pfm_$cleanup_set then while true do;
      writeln(st.all = fault_$quit:1)`;
    const shell = compiled({ 'p.pas': pascal(CLEANUP, body) }).open({ commands: 'p.bin' });
    shell.run(0.1);
    expect(shell.quit().finish().transcript).toBe('TRUE\n');
  });
});

describe('fault handlers', () => {
  it('run newest first with backstops last, and may resume the program', () => {
    const body = `h := pfm_$establish_fault_handler(16#00120000, [], addr(pass), st);
      h := pfm_$establish_fault_handler(pfm_$all_faults, [pfm_$fh_backstop], addr(resume), st);
      h := pfm_$establish_fault_handler(fault_$quit, [], addr(resume), st);
      zero := st.code; n := 1 div zero; if n <> 999 then writeln('on');
      st.all := 16#0F000005; pfm_$error_trap(st); writeln('done')`;
    expect(withHandlers(body).transcript).toBe(lines('pass', 'resume 3', 'on', 'resume 5', 'done'));
  });

  it('are gone once released', () => {
    const body = `h := pfm_$establish_fault_handler(pfm_$all_faults, [], addr(resume), st);
      pfm_$release_fault_handler(h, st); pfm_$release_fault_handler(h, st); pfm_$error_trap(st)`;
    const { output, errors } = withHandlers(body);
    expect(output).toBe('');
    expect(errors).toContain('attempt to release non-existent fault handler');
  });
});
