{ driver.pas, lesson 4: it can move only what fits its area. }

module driver;

%include '/sys/ins/base.ins.pas';
%include '/sys/ins/pbu.ins.pas';
%include 'store.ins.pas';
%include 'job.ins.pas';

const
  piece_size = 4096;

var
  area: pbu_$iova_t;   { our part of the I/O map }

{ Maps wired bytes, has the card move them, and unmaps them. }
procedure move_piece (
  in  command: char; in piece: buffer_ptr_t;
  in  length, place: integer32; out status: status_$t); internal;
var
  iova: pbu_$iova_t;
  undone: status_$t;
begin
  iova := pbu_$map(job.unit, piece^, length, area, status);
  if status.all <> status_$ok then return;

  job.done := false;
  job.card^.iova := iova;
  job.card^.count := length;
  job.card^.bm_address := place;
  job.card^.command := command;
  while not job.done and (status.all = status_$ok) do
    if pbu_$wait(job.unit, 2000, false, status) = 1 then
      status.all := store_$timeout;
  if not job.done then job.card^.command := init_command
  else if job.outcome <> card_ok then status.all := store_$io_error;

  pbu_$unmap(job.unit, piece^, length, area, undone);
  if status.all = status_$ok then status := undone;
end;

procedure transfer (
  in  command: char; in buffer: buffer_ptr_t;
  in  length, place: integer32; out status: status_$t); internal;
var
  undone: status_$t;
begin
  pbu2_$wire(job.unit, buffer^, length, status);
  if status.all <> status_$ok then return;

  { YOUR PART: move at most piece_size bytes at a time. }
  move_piece(command, buffer, length, place, status);

  pbu2_$unwire(job.unit, buffer^, length, command = read_command, undone);
  if status.all = status_$ok then status := undone;
end;

procedure store_$read (
  out buffer: univ buffer_t;
  in  length, place: integer32; out status: status_$t);
begin
  transfer(read_command, addr(buffer), length, place, status);
end;

procedure store_$write (
  in  buffer: univ buffer_t;
  in  length, place: integer32; out status: status_$t);
begin
  transfer(write_command, addr(buffer), length, place, status);
end;

{ The system calls this when the device is acquired. }
procedure store_$init (
  in  unit: pbu_$unit_t; in ddf: pbu_$ddf_ptr_t;
  in  csr_page: pbu_$csr_page_ptr_t; out status: status_$t);
begin
  job.unit := unit;
  job.card := card_ptr_t(csr_page);
  area := pbu_$allocate_map(unit, piece_size, false, 0, status);
  if status.all = status_$ok then pbu_$enable_device(unit, status);
end;

{ And this when it is released. }
procedure store_$cleanup (
  in unit: pbu_$unit_t; in force: boolean; out status: status_$t);
begin
  job.card^.command := init_command;
  pbu_$free_map(unit, status);
end;
