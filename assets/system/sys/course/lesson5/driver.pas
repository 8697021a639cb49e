{ driver.pas: the call side. It starts the first piece, and sleeps. }

module driver;

%include '/sys/ins/base.ins.pas';
%include '/sys/ins/pbu.ins.pas';
%include 'store.ins.pas';
%include 'job.ins.pas';

procedure transfer (
  in  command: char; in buffer: buffer_ptr_t;
  in  length, place: integer32; out status: status_$t); internal;
var
  undone: status_$t;
begin
  pbu2_$wire(job.unit, buffer^, length, status);
  if status.all <> status_$ok then return;

  job.command := command;
  job.buffer := buffer;
  job.offset := 0;
  job.place := place;
  job.left := length;
  job.piece := min(length, piece_size);
  start_piece;

  while not job.done and (status.all = status_$ok) do
    if pbu_$wait(job.unit, 2000, false, status) = 1 then
      status.all := store_$timeout;
  if not job.done then begin
    job.card^.command := init_command;
    end_piece;
  end;
  if status.all = status_$ok then status := job.status;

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
  job.area := pbu_$allocate_map(unit, piece_size, false, 0, status);
  if status.all = status_$ok then pbu_$enable_device(unit, status);
end;

{ And this when it is released. }
procedure store_$cleanup (
  in unit: pbu_$unit_t; in force: boolean; out status: status_$t);
begin
  job.card^.command := init_command;
  pbu_$free_map(unit, status);
end;
