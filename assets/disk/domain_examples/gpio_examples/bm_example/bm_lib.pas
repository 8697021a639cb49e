{*M* bm_lib - The call side of the bulk memory driver. It runs in the user's process. }
{*P* NAME: bm_lib  DESCRIPTION:
       A request goes through these steps, and is undone in the opposite order:
         wire    keeps the buffer's pages in memory, as the controller cannot take a page fault;
         map     gives those pages bus addresses, one piece at a time (in bm_$sio);
         start   loads the controller's registers. }

module bm_lib;

define bm_$read, bm_$write, bm_$wait;

%nolist;
%include '/sys/ins/base.ins.pas';
%include '/sys/ins/pbu.ins.pas';
%include 'bm.ins.pas';
%list;
%include 'bm.pvt.pas';

{*F* NAME: bm_$init  PURPOSE: Called by pbu_$acquire. }
procedure bm_$init (
  in  unit: pbu_$unit_t;
  in  ddf_ptr: pbu_$ddf_ptr_t;
  in  csr_ptr: pbu_$csr_page_ptr_t;
  out status: status_$t);
var
  probe: integer;
begin
  bmcb.pbu_unit_number := unit;
  bmcb.csr_ptr := bm_$csr_ptr_t(csr_ptr);

  { A plain reference to a controller that is not there would be a fault. }
  pbu_$read_csr(unit, bmcb.csr_ptr^.status, probe, false, status);
  if status.all = pbu_$bus_timeout then status.all := bm_$no_controller;
  if status.all <> status_$ok then return;

  bmcb.bm_iova := pbu_$allocate_map(unit, bm_$block_len, false, 0, status);
  if status.all <> status_$ok then return;

  bmcb.csr_ptr^.command := bm_init_cmd;
  bmcb.initialized := true;
end;

{*I* NAME: note  PURPOSE: Keeps the first failure of several steps. }
procedure note (in step: status_$t; in out status: status_$t); internal;
begin
  if (step.all <> status_$ok) and (status.all = status_$ok) then status := step;
end;

{*I* NAME: finish  PURPOSE: Undoes a request, stopping the controller first if it has not finished. }
procedure finish (in out status: status_$t); internal;
var
  step: status_$t;
begin
  pbu_$disable_device(bmcb.pbu_unit_number, step);   { now the interrupt side cannot start another piece }
  note(step, status);
  if not bmcb.done then bmcb.csr_ptr^.command := bm_init_cmd;
  bm_$unmap(step);
  note(step, status);

  { The pager cannot see DMA. Unless it is told that a read changed the pages, it will throw the data away. }
  pbu2_$unwire(bmcb.pbu_unit_number, bmcb.buffer^, bmcb.buffer_len, bmcb.command = bm_read_cmd, step);
  note(step, status);
  bmcb.busy := false;
end;

procedure bm_command (
  in  command: char;
  in  buffer: bm_$buffer_ptr_t;
  in  length: bm_$buf_len_t;
  in  bm_address: bm_$bm_address_t;
  out status: status_$t); internal;
begin
  if not bmcb.initialized then status.all := bm_$not_init
  else if bmcb.busy then status.all := bm_$busy
  else if buffer = nil then status.all := bm_$bad_address
  else if (length <= 0) or (length > bm_$max_len) then status.all := bm_$bad_length
  else if (bm_address < 0) or (bm_address > bm_$max_address - length) then status.all := bm_$bad_bm_address
  else if bmcb.csr_ptr^.status = bm_$status_busy then status.all := bm_$not_ready
  else status.all := status_$ok;
  if status.all <> status_$ok then return;

  pbu2_$wire(bmcb.pbu_unit_number, buffer^, length, status);
  if status.all <> status_$ok then return;

  { All of this comes before the start, since the interrupt routine may run at any moment after it. }
  bmcb.busy := true;
  bmcb.done := false;
  bmcb.command := command;
  bmcb.buffer := buffer;
  bmcb.buffer_len := length;
  bmcb.bufaddr := buffer;
  bmcb.rem_len := length;
  bmcb.bm_address := bm_address;
  bmcb.status.all := bm_$status_busy;

  bm_$sio(status);
  if status.all = status_$ok then pbu_$enable_device(bmcb.pbu_unit_number, status);
  if status.all <> status_$ok then finish(status);
end;

procedure bm_$read; (* out buffer; in length; in bm_address; out status *)
begin
  bm_command(bm_read_cmd, addr(buffer), length, bm_address, status);
end;

procedure bm_$write; (* in buffer; in length; in bm_address; out status *)
begin
  bm_command(bm_write_cmd, addr(buffer), length, bm_address, status);
end;

procedure bm_$wait; (* in timeout; out bm_status; out rem_len; out status *)
var
  index: pbu_$wait_index_t;
begin
  if not bmcb.busy then begin
    status.all := bm_$transfer_not_started;
    return;
  end;

  { A wake-up may be left over from an earlier request, so only the flag tells that this one has ended. }
  status.all := status_$ok;
  while not bmcb.done and (status.all = status_$ok) do begin
    index := pbu_$wait(bmcb.pbu_unit_number, timeout * 1000, true, status);
    if index = 1 then status.all := bm_$timeout
    else if index = 2 then status.all := bm_$quit_during_wait;
  end;

  if status.all = status_$ok then
    if bmcb.status.all = bm_$sio_error then status := bmcb.sio_status
    else if bmcb.status.all <> bm_$status_ok then status.all := bm_$io_error;
  finish(status);
  bm_status := bmcb.status;
  rem_len := bmcb.rem_len;
end;

{*F* NAME: bm_$cleanup  PURPOSE: Called by pbu_$release. }
procedure bm_$cleanup (in unit: pbu_$unit_t; in force: boolean; out status: status_$t);
var
  outcome: status_$t;
  bm_status: bm_$status_t;
  rem_len: bm_$buf_len_t;
begin
  { Whoever started this request has gone, so its outcome is no reason to keep the device. }
  outcome.all := status_$ok;
  if bmcb.busy then
    if force then finish(outcome)
    else bm_$wait(1, bm_status, rem_len, outcome);

  bmcb.initialized := false;
  pbu_$free_map(unit, status);
end;
