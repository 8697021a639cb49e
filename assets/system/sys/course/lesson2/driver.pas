{ driver.pas, lesson 2: the call side. }

module driver;

%include '/sys/ins/base.ins.pas';
%include '/sys/ins/pbu.ins.pas';
%include 'store.ins.pas';
%include 'job.ins.pas';

const
  block_size = 1024;

var
  block: array [0..block_size - 1] of char;
  area, block_iova: pbu_$iova_t;

{ Has the card move length bytes between block and its storage. }
procedure run_card (
  in  command: char; in length, place: integer32;
  out status: status_$t); internal;
begin
  job.done := false;
  job.card^.iova := block_iova;
  job.card^.count := length;
  job.card^.bm_address := place;
  job.card^.command := command;

  { YOUR PART: sleep until job.done, in place of this loop. }
  repeat job.outcome := job.card^.status until job.outcome <> card_busy;

  if job.outcome = card_ok then status.all := status_$ok
  else status.all := store_$io_error;
end;

procedure store_$read (
  out buffer: univ buffer_t;
  in  length, place: integer32; out status: status_$t);
var
  i: integer;
begin
  run_card(read_command, length, place, status);
  if status.all = status_$ok then
    for i := 0 to length - 1 do buffer[i] := block[i];
end;

procedure store_$write (
  in  buffer: univ buffer_t;
  in  length, place: integer32; out status: status_$t);
var
  i: integer;
begin
  for i := 0 to length - 1 do block[i] := buffer[i];
  run_card(write_command, length, place, status);
end;

{ The system calls this when the device is acquired. }
procedure store_$init (
  in  unit: pbu_$unit_t; in ddf: pbu_$ddf_ptr_t;
  in  csr_page: pbu_$csr_page_ptr_t; out status: status_$t);
begin
  job.unit := unit;
  job.card := card_ptr_t(csr_page);
  { Lets the card reach block. Lessons 3 and 4 explain how. }
  pbu_$wire(unit, block, block_size, status);
  if status.all = status_$ok then
    area := pbu_$allocate_map(unit, block_size, false, 0, status);
  if status.all = status_$ok then
    block_iova := pbu_$map(unit, block, block_size, area, status);
  if status.all = status_$ok then pbu_$enable_device(unit, status);
end;

{ And this when it is released. }
procedure store_$cleanup (
  in unit: pbu_$unit_t; in force: boolean; out status: status_$t);
begin
  job.card^.command := init_command;
  pbu_$unmap(unit, block, block_size, area, status);
  if status.all = status_$ok then
    pbu_$unwire(unit, block, block_size, true, status);
  if status.all = status_$ok then pbu_$free_map(unit, status);
end;
