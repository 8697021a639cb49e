{ mt_test.pas: records two files on the tape, replacing what it held, and finds its way among them.
  Run it with:  aqdev /dev/mt0 -c mt_test }

program mt_test;

%nolist;
%include '/sys/ins/base.ins.pas';
%include '/sys/ins/error.ins.pas';
%include '/sys/ins/pgm.ins.pas';
%include 'mt.ins.pas';
%list;

type
  message_t = varying [40] of char;

var
  buffer: array [0..mt_$max_len] of char;
  before, after: mt_$log_t;
  has_log: boolean;
  length: integer32;
  status: status_$t;

procedure require (in condition: boolean; in what: message_t);
begin
  if condition then return;
  writeln('mt_test: ', what, ' failed.');
  if status.all <> status_$ok then error_$print(status);
  pgm_$set_severity(pgm_$error);
  pgm_$exit;
end;

function pattern (in size, i: integer32): char;
begin
  pattern := chr((size + i * 3 + i div 256) mod 256);
end;

procedure write_record (in size: integer32);
var
  i: integer32;
begin
  for i := 0 to size - 1 do buffer[i] := pattern(size, i);
  mt_$write(buffer, size, status);
  require(status.all = status_$ok, 'writing');
end;

{ Into an odd address, where it was written from an even one: only the right byte order survives that. }
procedure read_record (in size: integer32);
var
  i: integer32;
begin
  mt_$read(buffer[1], mt_$max_len, length, status);
  require((status.all = status_$ok) and (length = size), 'reading');
  for i := 0 to size - 1 do require(buffer[i + 1] = pattern(size, i), 'comparing');
end;

procedure move (in motion: mt_$motion_t; in expected: integer32);
begin
  mt_$move(motion, status);
  require(status.all = expected, 'moving the tape');
end;

begin
  mt_$get_log(before, status);
  has_log := status.all = status_$ok;

  move(mt_$rewind, status_$ok);
  write_record(80);
  write_record(4097);
  move(mt_$write_mark, status_$ok);
  write_record(mt_$max_len);
  move(mt_$write_mark, status_$ok);
  writeln('Wrote 3 records and 2 tape marks.');

  move(mt_$rewind, status_$ok);
  move(mt_$forward, status_$ok);
  read_record(4097);
  move(mt_$back, status_$ok);
  move(mt_$back, status_$ok);
  read_record(80);
  move(mt_$forward, status_$ok);
  move(mt_$forward, mt_$tape_mark);
  read_record(mt_$max_len);
  move(mt_$forward, mt_$tape_mark);
  move(mt_$forward, mt_$end_of_data);
  move(mt_$rewind, status_$ok);
  writeln('Read them back.');

  if has_log then begin
    mt_$get_log(after, status);
    require((status.all = status_$ok) and (after.records_written = before.records_written + 3), 'counting');
  end;
  writeln('mt_test passed.');
end.
