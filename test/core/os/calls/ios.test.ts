import { describe, expect, it } from 'vitest';
import { compiled, lines, pascal, runPascal } from '../guest.ts';

const STREAMS = `var id: ios_$id_t; s: string; n: integer32; at: univ_ptr; key: stream_$sk_t;
  procedure show(options: ios_$put_get_opts_t; size: integer32);
  begin n := ios_$get(id, options, s, size, st); writeln(n:1, ' ', st.code:1) end;`;

const withFile = (body, commands = 'p.bin') =>
  runPascal(STREAMS, body, { files: { data: 'first line\nsecond\nlast' }, commands }).transcript;

describe('ios_$', () => {
  it('reads a line at a time, tells what did not fit, and ends with end of file', () => {
    const body = `id := ios_$open('data', 4, [], st);
      show([ios_$preview_opt], 80); show([], 4); show([], 80); show([ios_$no_rec_bndry_opt], 9); show([], 2); show([], 80);
      writeln(st.all = ios_$end_of_file:1)`;
    expect(withFile(body)).toBe(lines('11 0', '-7 -6', '7 0', '9 0', '2 0', '0 9', 'TRUE'));
  });

  it('gives the stream statuses', () => {
    const body = `id := ios_$open('none', 4, [], st); error_$print(st);
      id := ios_$open('data', 4, [], st); ios_$put(id, [], 'x', 1, st); error_$print(st);
      ios_$close(id, st); ios_$close(id, st); error_$print(st);
      ios_$create('data', 4, uid_$nil, ios_$no_pre_exist_mode, [], id, st); error_$print(st)`;
    const texts = [
      'name not found',
      'attempted write to read only stream',
      'operation attempted on unopened stream',
      'file already exists',
    ];
    expect(withFile(body)).toBe(lines(...texts.map((text) => `${text} (stream manager/IOS)`)));
  });

  it('overwrites, seeks and appends', () => {
    const body = `id := ios_$open('data', 4, [ios_$write_opt, ios_$position_to_eof_opt], st); ios_$put(id, [], '!', 1, st);
      ios_$seek_to_bof(id, st); ios_$put(id, [], 'F', 1, st);
      ios_$seek(id, ios_$relative, ios_$byte_seek, 5, st); ios_$put(id, [], 'L', 1, st)`;
    expect(withFile(body, 'p.bin; catf data')).toBe('First Line\nsecond\nlast!');
  });

  it('keeps a backup when asked', () => {
    const body = `ios_$create('data', 4, uid_$nil, ios_$make_backup_mode, [], id, st); ios_$put(id, [], 'new ', 4, st)`;
    expect(withFile(body, 'p.bin; catf data data.bak')).toBe('new first line\nsecond\nlast');
  });

  it('does not wait under ios_$cond_opt, and has an eventcount for input', () => {
    const body = `id := ios_$stdin; ios_$get_ec(id, ios_$get_ec_key, ec, st); trigger := ec2_$read(ec^) + 1;
      show([ios_$cond_opt], 80); discard(ec2_$wait(ec, trigger, 1, st)); show([ios_$cond_opt], 80)`;
    const source = pascal(`var ec: ec2_$ptr_t; trigger: integer32; ${STREAMS}`, body);
    const shell = compiled({ 'p.pas': source }).open({ commands: 'p.bin' });
    shell.run();
    expect(shell.type('abc\n').finish().transcript).toBe(lines(`0 ${0x3e}`, '4 0'));
  });
});

describe('stream_$', () => {
  it('copies records to a new file', () => {
    const body = `stream_$open('data', 4, stream_$read, stream_$unregulated, id, st);
      stream_$create('copy', 4, stream_$write, stream_$no_conc_write, copy, st);
      repeat
        stream_$get_rec(id, addr(s), 80, at, n, key, st);
        if st.all = status_$ok then begin write(n:3); stream_$put_rec(copy, at, n, key, st) end
      until st.all <> status_$ok;
      writeln((st.subsys = stream_$subs) and (st.code = stream_$end_of_file):5); stream_$close(copy, st)`;
    const { transcript } = runPascal(`var copy: stream_$id_t; ${STREAMS}`, body, {
      files: { data: 'one\nthree\n' },
      commands: 'p.bin; catf copy',
    });
    expect(transcript).toBe(lines('  4  6 TRUE', 'one', 'three'));
  });
});
