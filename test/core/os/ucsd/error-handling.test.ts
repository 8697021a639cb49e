// Run-time errors, and the unit error_handling. The numbers and texts are the p-System's.
import { describe, expect, it } from 'vitest';
import { compiled, expectOutput, lines, ran } from './programs.ts';

const ERRORS = [
  [1, 'Value range error', 'small := n'],
  [1, 'Value range error', 'a[n] := 1'],
  [1, 'Value range error', 'bits[n] := true'],
  [1, 'Value range error', "s[n] := 'x'"],
  [1, 'Value range error', 'take(n)'],
  [1, 'Value range error', 'c := succ(green)'],
  [1, 'Value range error', 'for small := 1 to n do'],
  [3, 'Exit from uncalled proc', 'exit(process)'],
  [5, 'Integer overflow', 'l := 9999; l := l + 1'],
  [6, 'Divide by zero', 'n := n div (n - n)'],
  [6, 'Divide by zero', 'n := 5 mod (n - 4)'],
  [6, 'Divide by zero', 'x := 1 / (n - n)'],
  [7, 'NIL pointer reference', 'q^ := n'],
  [10, 'IO error: file not open', 'readln(f)'],
  [12, 'Floating point error', 'x := sqrt(-n)'],
  [12, 'Floating point error', 'x := ln(n - n)'],
  [13, 'String overflow', "s := 'abcd'"],
  [13, 'String overflow', "insert('abcd', s, 1)"],
  [14, 'Programmed HALT', 'halt'],
];
const VARIABLES = `type tiny = 1..3; var a: array [tiny] of integer; calls, n: integer; small: tiny; s: string[3]; x: real;
  bits: packed array [tiny] of boolean; c: (red, green); l: integer[4]; q: ^integer; f: text;
  procedure take(t: tiny); begin end;`;

describe('a run-time error', () => {
  it('has a standard report, with its place', () => {
    const cases = ERRORS.map(([, , statement], index) => `${index}: begin ${statement} end;`);
    const node = compiled({
      p: `program p; ${VARIABLES} begin read(calls); n := 4; case calls of\n${cases.join('\n')} end; writeln('never') end.`,
    });
    for (const [index, [, text]] of ERRORS.entries()) {
      const shell = node.run('p.bin', { input: `${index}\n` });
      expect(shell.transcript).toMatch(new RegExp(`p.pas:${index + 4}: ${text}.  Segment P  Proc# 1  Offset# \\d+\n$`));
    }
  });

  it('is placed by segment and procedure', () => {
    const shell = ran(
      'program p; segment procedure outer; procedure inner; begin halt end; begin inner end; begin outer end.',
    );
    expect(shell.errors).toContain('Segment OUTER  Proc# 2 ');
  });

  it('reaches a handler with its number and ioresult, and can be continued', () => {
    expectOutput(
      `program p; uses error_handling; ${VARIABLES} var info: eh_info;
       function handler(err, ior: integer): eh_results; var words: string;
       begin ErrToMessage(err, words); writeln(err, ' ', ior, ' ', words); calls := calls + 1; handler := continue end;
       begin set_err_handler(info, handler); calls := 0;
         ${ERRORS.map(([, , statement]) => `n := 4; s := ''; ${statement};`).join('\n')} writeln(calls) end.`,
      [...ERRORS.map(([number, text]) => `${number} ${number === 10 ? 13 : 0} ${text}`), `${ERRORS.length}`],
    );
  });

  it('is fatal, and reaches no handler, if it is a stack overflow', () => {
    const shell = ran(
      `program p; uses error_handling; var info: eh_info;
      function handler(err, ior: integer): eh_results; begin writeln('handler'); handler := continue end;
      procedure dive; var room: array [1..5000] of integer; begin room[1] := 0; dive; write(room[1]) end;
      begin set_err_handler(info, handler); dive end.`,
    );
    expect([shell.output, shell.errors]).toEqual(['', expect.stringContaining('Stack overflow.  Segment P')]);
  });
});

describe('handlers', () => {
  const chain = (older, newer, between = '') =>
    ran(`program p; uses error_handling; var one, two: eh_info;
      function older(err, ior: integer): eh_results; begin write('older '); older := ${older} end;
      function newer(err, ior: integer): eh_results; begin write('newer '); newer := ${newer} end;
      begin SetErrHandler(one, older); SetErrHandler(two, newer); ${between} halt; write('on') end.`).transcript;

  it('are asked newest first, until one can handle the error', () => {
    expect(chain('re_initialize', 'continue')).toBe('newer on');
    expect(chain('continue', 'cant_handle')).toBe('newer older on');
    expect(chain('continue', 'ReInitialize')).toBe('newer ');
    expect(chain('cant_handle', 'CantHandle')).toMatch(/^newer older \?\(sh\).*Programmed HALT/s);
  });

  it('are cleared by their records, in any order', () => {
    expect(chain('continue', 'continue', 'clr_err_handler(two);')).toBe('older on');
    expect(chain('continue', 'cant_handle', 'ClrErrHandler(one);')).toMatch(/^newer \?\(sh\)/);
  });

  it('may be nested in any routine, and leave by exit', () => {
    expectOutput(
      `program p; uses error_handling; var i: integer;
       procedure attempt(n: integer); var info: eh_info;
         function handler(err, ior: integer): eh_results;
         begin handler := continue; writeln('no quotient for ', n); clr_err_handler(info); exit(attempt) end;
         procedure guard; begin set_err_handler(info, handler) end;
       begin guard; writeln(12 div (n mod 2)); clr_err_handler(info) end;
       begin for i := 1 to 4 do attempt(i) end.`,
      ['12', 'no quotient for 2', '12', 'no quotient for 4'],
    );
  });

  it("shield an operation from the user's interrupt, as in the manual's no_interruptions", () => {
    const shell = compiled({
      p: `PROGRAM no_interruptions; USES {$U UCSD Pascal 2:Errorhandl.CODE} error_Handling; VAR info: eh_info; s: string;
        FUNCTION my_error_routine(errnum, iorslt: integer): eh_results;
        BEGIN writeln('error ', errnum); IF errnum = 8 THEN my_error_routine := continue ELSE my_error_routine := cant_handle END;
        BEGIN SetErrHandler(info, my_error_routine); readln(s); writeln(s); ClrErrHandler(info); readln(s) END.`,
    }).open({ commands: 'p.bin' });
    shell.run();
    shell.quit().run();
    shell.type('unharmed\n').run();
    expect(shell.transcript).toBe('error 8\nunharmed\n');
    expect(shell.quit().finish().errors).toContain('Program interrupted by user');
  });
});

describe('the rest of the unit', () => {
  it('gives the texts of errors and of ioresults', () => {
    expectOutput(
      `program p; uses error_handling; var s: string;
       procedure io(n: integer); begin IorToMessage(n, s); writeln(s) end;
       begin err_to_message(2, s); writeln(s); err_to_message(15, s); writeln(s); err_to_message(99, s); writeln(s);
         io(1); io(10); io(19); io(20) end.`,
      [
        'No proc in seg-table',
        'Programmed break-point',
        'Unknown run-time error',
        'parity (CRC)',
        'file not found',
        'bad init record',
        'unknown cause',
      ],
    );
  });

  it('keeps a stack slop for each task, of at least 1024 words', () => {
    expectOutput(
      `program p; uses error_handling; var id: processid;
       process other; begin writeln(get_stack_slop); set_stack_slop(2000) end;
       begin set_stack_slop(10); writeln(GetStackSlop); SetStackSlop(5000); start(other, id, 200, 200); writeln(get_stack_slop) end.`,
      ['1024', '1024', '5000'],
    );
  });

  it('keeps that much of the stack free', () => {
    const node = compiled({
      p: `program p; uses error_handling; var slop: integer;
        procedure dive(n: integer); var room: array [1..500] of integer; begin room[1] := n; writeln(room[1]); dive(n + 1) end;
        process diver; begin set_stack_slop(slop); dive(1) end;
        begin read(slop); start(diver) end.`,
    });
    const depthWith = (slop) => lines(node.run('p.bin', { input: `${slop}\n` }).output).length;
    // 20,000 words more are 40 frames of a little over 1,000 bytes.
    expect(depthWith(1024) - depthWith(21024)).toBeOneOf([38, 39, 40]);
  });
});
