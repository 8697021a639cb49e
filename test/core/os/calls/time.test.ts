import { describe, expect, it } from 'vitest';
import { compiled, lines, pascal, runPascal } from '../guest.ts';

const CLOCKS = 'var a, b: time_$clock_t; date: cal_$timedate_rec_t; seconds: double;';
const WAITS = `${CLOCKS} list: array [1..2] of ec2_$ptr_t; triggers: array [1..2] of integer32; own: ec2_$eventcount_t;`;

describe('time_$ and cal_$', () => {
  it('waits for emulated time, relative and absolute', () => {
    const body = `time_$clock(a); cal_$sec_to_clock(90, b); time_$wait(time_$relative, b, st);
      cal_$add_clock(b, a); cal_$add_clock(b, b); discard(cal_$sub_clock(b, a)); time_$wait(time_$absolute, b, st);
      time_$clock(b); writeln(cal_$sub_clock(b, a):1, ' ', cal_$clock_to_sec(b):1, ' ', st.all:1)`;
    expect(runPascal(CLOCKS, body).output).toBe('TRUE 180 0\n');
  });

  it('counts 250000 ticks a second from 1980', () => {
    const body = `with date do begin year := 1980; month := 1; day := 2; hour := 0; minute := 0; second := 1 end;
      cal_$encode_time(date, a); writeln(a.high:1, ' ', a.low:1);
      cal_$sec_to_clock(366 * 86400 + 3661, a); cal_$decode_time(a, date);
      with date do writeln(year:1, month:2, day:2, hour:2, minute:2, second:2, ' ', cal_$weekday(year, month, day):1);
      a.high16 := 0; a.low32 := 125000; cal_$float_clock(a, seconds); writeln(seconds:3:1);
      cal_$sec_to_clock(1, b); writeln(cal_$cmp_clock(a, b):1, cal_$cmp_clock(b, a):2, cal_$sub_clock(a, b):6)`;
    const ticks = 86401 * 250000;
    expect(runPascal(CLOCKS, body).output).toBe(
      lines(`${Math.floor(ticks / 65536)} ${ticks % 65536}`, '1981 1 1 1 1 1 CAL_$THU', '0.5', '-1 1 FALSE'),
    );
  });

  it('ends a wait for a quit, which arrives when faults are enabled', () => {
    const body = `pfm_$inhibit; cal_$sec_to_clock(100, a); time_$wait(time_$relative, a, st); error_$print(st);
      pfm_$enable; writeln('not reached')`;
    const shell = compiled({ 'p.pas': pascal(CLOCKS, body) }).open({ commands: 'p.bin' });
    shell.run(1);
    const { output, errors } = shell.quit().finish();
    expect(output).toBe('');
    expect(errors).toMatch(/^quit while waiting for event \(OS\/time manager\)\n.*process quit/);
  });
});

describe('ec2_$', () => {
  it('returns the lowest satisfied position, counted from 1', () => {
    const body = `ec2_$init(own); list[1] := addr(own); triggers[1] := 1;
      time_$get_ec(time_$clockh_key, list[2], st); triggers[2] := ec2_$read(list[2]^) + 40;
      time_$clock(a); write(ec2_$wait(list, triggers, 2, st):1);
      time_$clock(b); write(b.high - a.high:3);
      ec2_$advance(own, st); writeln(ec2_$wait(list, triggers, 2, st):2, own.value:2)`;
    expect(runPascal(WAITS, body).output).toBe('2 40 1 1\n');
  });

  it('refuses a handle that stands for nothing', () => {
    const body = 'list[1] := ec2_$ptr_t(999); discard(ec2_$wait(list, triggers, 1, st)); error_$print(st)';
    expect(runPascal(WAITS, body).errors).toBe('bad eventcount (OS/level 2 eventcount manager)\n');
  });

  it('leaves the node idle when nothing can advance the eventcount', () => {
    const body = 'ec2_$init(own); list[1] := addr(own); triggers[1] := 1; discard(ec2_$wait(list, triggers, 1, st))';
    const shell = compiled({ 'p.pas': pascal(WAITS, body) }).open({ commands: 'p.bin' });
    expect([shell.run(), shell.severity]).toEqual(['idle', undefined]);
  });

  it('ends ec2_$wait_svc, but not ec2_$wait, for an inhibited quit', () => {
    const body = `ec2_$init(own); list[1] := addr(own); triggers[1] := 1; pfm_$inhibit;
      discard(ec2_$wait_svc(list, triggers, 1, st)); writeln(st.all = ec2_$wait_quit:1);
      discard(ec2_$wait(list, triggers, 1, st)); writeln('not reached')`;
    const shell = compiled({ 'p.pas': pascal(WAITS, body) }).open({ commands: 'p.bin' });
    shell.run();
    expect([shell.quit().run(), shell.output]).toEqual(['idle', 'TRUE\n']);
    expect(shell.quit().finish().errors).toContain('process quit');
  });
});
