{ bm_test.pas: writes 100 KB to bulk memory, reads it back and compares.
  Run it with:  aqdev /dev/bm -c bm_test }

program bm_test;

%nolist;
%include '/sys/ins/base.ins.pas';
%include '/sys/ins/error.ins.pas';
%include '/sys/ins/pgm.ins.pas';
%include 'bm.ins.pas';
%list;

const
  size = 102400;
  place = 5000;   { in bulk memory }

type
  message_t = varying [40] of char;

var
  { The data starts at element 1, an odd address, and so begins and ends in the middle of a page. }
  sent, received: array [0..size] of char;
  i: integer32;
  status: status_$t;

procedure give_up;
begin
  pgm_$set_severity(pgm_$error);
  pgm_$exit;
end;

{ Waits for the request that has just been started. }
procedure complete (in what: message_t);
var
  bm_status: bm_$status_t;
  rem_len: bm_$buf_len_t;
begin
  if status.all = status_$ok then bm_$wait(5, bm_status, rem_len, status);
  if status.all = status_$ok then return;
  writeln('bm_test: the ', what, ' failed.');
  error_$print(status);
  give_up;
end;

begin
  for i := 1 to size do sent[i] := chr((i * 7 + i div 251) mod 256);

  bm_$write(sent[1], size, place, status);
  complete('write');
  writeln('Wrote ', size:1, ' bytes.');

  bm_$read(received[1], size, place, status);
  complete('read');
  writeln('Read ', size:1, ' bytes.');

  for i := 1 to size do
    if received[i] <> sent[i] then begin
      writeln('bm_test: byte ', i:1, ' differs.');
      give_up;
    end;
  writeln('bm_test passed.');
end.
