{*M* mt_lib - The call side of the tape driver. It shows the pbu2_$ calls, byte order and controller memory. }

module mt_lib;

define mt_$read, mt_$write, mt_$move, mt_$get_log;

%nolist;
%include '/sys/ins/base.ins.pas';
%include '/sys/ins/pbu.ins.pas';
%include 'mt.ins.pas';
%list;
%include 'mt.pvt.pas';

const
  wide_multibus = 2;     { in pbu_$info_t.bus_kinds }
  patience = 10000;      { milliseconds }

var
  mt_unit: pbu_$unit_t;
  area: pbu2_$iova_t;
  ddf: pbu_$ddf_ptr_t;

procedure mt_$init (
  in  unit: pbu_$unit_t;
  in  ddf_ptr: pbu_$ddf_ptr_t;
  in  csr_ptr: pbu_$csr_page_ptr_t;
  out status: status_$t);
var
  info: pbu_$info_t;
  old_options: pbu_$opts_t;
begin
  mt_unit := unit;
  ddf := ddf_ptr;
  mtcb.csr := mt_$csr_ptr_t(csr_ptr);

  pbu_$get_info(sizeof(info), info, status);
  if (status.all = status_$ok) and (info.bus_kinds & wide_multibus = 0) then status.all := pbu_$not_present;
  if status.all <> status_$ok then return;

  { One guarded write both probes and resets. }
  pbu_$write_csr(unit, mtcb.csr^.command, reset_cmd, false, status);
  if status.all = pbu_$bus_timeout then status.all := mt_$no_controller;
  if status.all <> status_$ok then return;

  { The controller moves words, low byte first. Without this, 'tape' would be recorded as 'atep'. }
  pbu_$control(unit, [pbu_swap_words], old_options, 0, status);
  if status.all = status_$ok then area := pbu2_$allocate_map(unit, mt_$max_len, false, 0, status);
  if status.all = status_$ok then pbu_$enable_device(unit, status);
end;

procedure mt_$cleanup (in unit: pbu_$unit_t; in force: boolean; out status: status_$t);
begin
  mtcb.csr^.command := chr(reset_cmd);
  pbu2_$free_map(unit, status);
end;

{*I* NAME: perform  PURPOSE: Runs one command. However it ends, the controller is idle afterwards. }
procedure perform (in command: integer; in iova: pbu2_$iova_t; in count: integer32; out status: status_$t); internal;
var
  index: pbu_$wait_index_t;
begin
  mt_$sio(command, iova, count);
  status.all := status_$ok;
  while not mtcb.done and (status.all = status_$ok) do begin
    index := pbu_$wait(mt_unit, patience, true, status);
    if index = 1 then status.all := mt_$timeout
    else if index = 2 then status.all := mt_$quit;
  end;

  if status.all <> status_$ok then mtcb.csr^.command := chr(reset_cmd)
  else if mtcb.problem <> 0 then status.all := mt_$problem + mtcb.problem
  else if mtcb.status & tape_mark_bit <> 0 then status.all := mt_$tape_mark;
end;

procedure transfer (in command: integer; in buffer: univ mt_$buffer_t; in count: integer32; out status: status_$t); internal;
var
  iova: pbu2_$iova_t;
  step: status_$t;
begin
  if (count <= 0) or (count > mt_$max_len) then status.all := mt_$bad_length
  else pbu_$wire(mt_unit, buffer, count, status);
  if status.all <> status_$ok then return;

  iova := pbu2_$map(mt_unit, buffer, count, area, status);
  if status.all = status_$ok then begin
    perform(command, iova, count, status);
    pbu2_$unmap(mt_unit, buffer, count, iova, step);
    if step.all <> status_$ok then status := step;
  end;
  pbu_$unwire(mt_unit, buffer, count, command = read_cmd, step);
  if step.all <> status_$ok then status := step;
end;

procedure mt_$read; (* out buffer; in size; out length; out status *)
begin
  transfer(read_cmd, buffer, min(size, mt_$max_len), status);
  if status.all = status_$ok then length := mtcb.length
  else length := 0;
end;

procedure mt_$write; (* in buffer; in length; out status *)
begin
  transfer(write_cmd, buffer, length, status);
end;

procedure mt_$move; (* in motion; out status *)
begin
  perform(first_motion_cmd + ord(motion), 0, 0, status);
end;

{ The memory takes addresses out of the I/O map while it is mapped, so it is mapped only for a moment. }
procedure mt_$get_log; (* out log; out status *)
type
  memory_t = [device] mt_$log_t;
var
  memory: ^memory_t;
begin
  if ddf^.version < 2 then status.all := pbu_$device_not_mapped   { the DDF has no -memory_base }
  else memory := pbu_$map_controller(mt_unit, ddf^.memory_iova, ddf^.memory_size, status);
  if status.all <> status_$ok then return;
  log.records_read := memory^.records_read;
  log.records_written := memory^.records_written;
  log.errors := memory^.errors;
  pbu_$unmap_controller(mt_unit, memory, ddf^.memory_size, status);
end;
