{*M* fb_lib - The whole frame buffer driver. "help fb" is the card's data sheet. }
{*P* NAME: fb_lib  DESCRIPTION:
       It has no interrupt side. The card interrupts on two levels, and for a level with no routine the system
       advances that level's eventcount, which is all that this driver needs. }

module fb_lib;

define fb_$fill, fb_$await_retrace;

%nolist;
%include '/sys/ins/base.ins.pas';
%include '/sys/ins/ec2.ins.pas';
%include '/sys/ins/pbu.ins.pas';
%include '/sys/ins/time.ins.pas';
%include 'fb.ins.pas';
%list;

const
  reset_cmd = chr(0);
  fill_cmd = chr(1);
  retrace_cmd = chr(2);
  busy_bit = 16#80;

type
  csr_t = [device] packed record
    command, status, colour, unused: char;
    x, y, width, height: integer;
  end;
  csr_ptr_t = ^csr_t;

var
  fill_unit: pbu_$unit_t;
  csr: csr_ptr_t;
  picture: univ_ptr;
  picture_size: integer32;
  retraces, clock: ec2_$ptr_t;

procedure fb_$init (
  in  unit: pbu_$unit_t;
  in  ddf_ptr: pbu_$ddf_ptr_t;
  in  csr_ptr: pbu_$csr_page_ptr_t;
  out status: status_$t);
begin
  fill_unit := unit;
  csr := csr_ptr_t(csr_ptr);
  pbu_$write_csr(unit, csr^.command, ord(reset_cmd), false, status);
  if status.all = pbu_$bus_timeout then status.all := fb_$no_controller;

  { The second level is a unit of its own, with its own eventcount. }
  if status.all = status_$ok then pbu_$get_ec(unit + 1, pbu_$get_device_ec, retraces, status);
  if status.all = status_$ok then time_$get_ec(time_$clockh_key, clock, status);
  if status.all <> status_$ok then return;

  { The DDF says -share, so the picture goes in global space. It stays there if a driver's process dies. }
  picture_size := ddf_ptr^.memory_size2;
  picture := pbu2_$map_controller(unit, ddf_ptr^.memory_iova2, picture_size, status);
  if status.all = pbu_$already_mapped then status.all := status_$ok;
end;

procedure fb_$fill; (* in x, y, width, height, colour; out status *)
var
  index: pbu_$wait_index_t;
begin
  csr^.x := x;
  csr^.y := y;
  csr^.width := width;
  csr^.height := height;
  csr^.colour := chr(colour);
  csr^.command := fill_cmd;

  status.all := status_$ok;
  while (status.all = status_$ok) and (ord(csr^.status) & busy_bit <> 0) do begin
    index := pbu_$wait(fill_unit, 1000, true, status);
    if index = 1 then status.all := fb_$timeout
    else if index = 2 then status.all := fb_$quit;
  end;
  if status.all <> status_$ok then csr^.command := reset_cmd;
end;

procedure fb_$await_retrace; (* out status *)
var
  counts: array [1..2] of ec2_$ptr_t;
  triggers: array [1..2] of integer32;
begin
  counts[1] := retraces;
  counts[2] := clock;
  triggers[1] := ec2_$read(retraces^) + 1;   { before asking: the interrupt may come at once }
  triggers[2] := ec2_$read(clock^) + 4;      { about a second }
  csr^.command := retrace_cmd;
  if ec2_$wait(counts, triggers, 2, status) = 2 then status.all := fb_$timeout;
  if status.all <> status_$ok then csr^.command := reset_cmd;
end;

procedure fb_$cleanup (in unit: pbu_$unit_t; in force: boolean; out status: status_$t);
begin
  csr^.command := reset_cmd;
  pbu2_$unmap_controller(unit, picture, picture_size, status);
end;
