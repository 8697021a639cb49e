{ disk_test.pas: queues several writes to scattered sectors, then several reads, and compares.
  It overwrites those sectors. Run it with:  aqdev /dev/disk -c disk_test }

program disk_test;

%nolist;
%include '/sys/ins/base.ins.pas';
%include '/sys/ins/error.ins.pas';
%include '/sys/ins/pgm.ins.pas';
%include 'disk.ins.pas';
%list;

const
  requests = 6;
  sectors = 21;
  size = sectors * disk_$sector_size;

type
  message_t = varying [40] of char;

var
  { The slack keeps the buffers on different pages, and gives each another alignment. }
  buffers: array [1..requests, 0..size + 1100] of char;
  n: integer;
  i: integer32;
  status: status_$t;

procedure require (in condition: boolean; in what: message_t);
begin
  if condition then return;
  writeln('disk_test: ', what, ' failed.');
  if status.all <> status_$ok then error_$print(status);
  pgm_$set_severity(pgm_$error);
  pgm_$exit;
end;

function place (in n: integer): integer32;
begin
  place := (n * 12345) mod 32000;
end;

function pattern (in n: integer; in i: integer32): char;
begin
  pattern := chr((n * 41 + i + i div 253) mod 256);
end;

procedure wait_for_all (in what: message_t);
var
  n: integer;
  first: status_$t;
begin
  first.all := status_$ok;
  for n := 1 to requests do begin
    disk_$wait(status);
    if (status.all <> status_$ok) and (first.all = status_$ok) then first := status;
  end;
  status := first;
  require(status.all = status_$ok, what);
end;

begin
  for n := 1 to requests do
    for i := 0 to size - 1 do buffers[n, i] := pattern(n, i);
  for n := 1 to requests do begin
    disk_$write(buffers[n, 0], place(n), sectors, status);
    require(status.all = status_$ok, 'queueing a write');
  end;
  wait_for_all('writing');
  writeln('Wrote ', requests * sectors:1, ' sectors in ', requests:1, ' requests.');

  { Each buffer gets what another one wrote. }
  for n := 1 to requests do begin
    disk_$read(buffers[n, 0], place(requests + 1 - n), sectors, status);
    require(status.all = status_$ok, 'queueing a read');
  end;
  wait_for_all('reading');
  for n := 1 to requests do
    for i := 0 to size - 1 do require(buffers[n, i] = pattern(requests + 1 - n, i), 'comparing');
  writeln('Read them back.');
  writeln('disk_test passed.');
end.
