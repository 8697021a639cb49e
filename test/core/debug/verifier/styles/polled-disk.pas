{ No interrupts, nested routines, with statements, bit fields, and a buffer on the caller's stack. }
module lib;
define get, put;
%include '/sys/ins/base.ins.pas';
%include '/sys/ins/pbu.ins.pas';
%include '/sys/ins/time.ins.pas';
type
  sector_t = array [1..512] of char;
  registers_t = [device] packed record
    command: 0..255;
    busy, error: boolean;
    spare: 0..63;
    problem, control: 0..255;
    sector: integer32;
    count, offset: integer;
    page: univ_ptr;
  end;
  registers_ptr_t = ^registers_t;
var
  me: pbu_$unit_t;
  registers: registers_ptr_t;

procedure init (in unit: pbu_$unit_t; in ddf: pbu_$ddf_ptr_t; in csr: registers_ptr_t; out status: status_$t);
begin
  me := unit;
  registers := csr;
  status.all := status_$ok;
end;

procedure cleanup (in unit: pbu_$unit_t; in force: boolean; out status: status_$t);
begin
  registers^.command := 0;
  status.all := status_$ok;
end;

function move (in order: integer; in number: integer32; var data: sector_t): boolean; internal;
var
  list: pbu_$pa_list_t;
  pages, i: integer;
  status: status_$t;

  function finished: boolean;
  var
    tries: integer;
    pause: time_$clock_t;
  begin
    pause.high16 := 0;
    pause.low32 := 1000;
    tries := 0;
    while registers^.busy and (tries < 200) do begin
      time_$wait(time_$relative, pause, status);
      tries := tries + 1;
    end;
    finished := not registers^.busy;
  end;

begin
  move := false;
  pbu_$wire_special(me, [], data, sizeof(data), list, 2, pages, status);
  if status.code <> 0 then return;
  with registers^ do begin
    for i := 1 to pages do page := list[i];
    offset := integer32(addr(data)) mod 1024;
    sector := number;
    count := 1;
    command := order;
    if finished then move := not error
    else command := 0;
  end;
  pbu2_$unwire(me, data, sizeof(data), order = 1, status);
  if status.code <> 0 then move := false;
end;

function get (in number: integer32; var data: sector_t): boolean;
begin
  get := move(1, number, data);
end;

function put (in number: integer32; var data: sector_t): boolean;
var
  copy: sector_t;
begin
  copy := data;
  put := move(2, number, copy);
end;
