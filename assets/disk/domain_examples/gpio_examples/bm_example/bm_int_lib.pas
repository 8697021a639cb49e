{*M* bm_int_lib - The interrupt side of the bulk memory driver. }
{*P* NAME: bm_int_lib  DESCRIPTION:
       Nothing can be paged in during an interrupt, so pbu_$acquire wires this whole library. All that the
       interrupt routine touches must therefore be here, and it can call only what /lib/pbu_int_lib has. }

module bm_int_lib;

define bmcb, bm_$sio, bm_$unmap;

%nolist;
%include '/sys/ins/base.ins.pas';
%include '/sys/ins/pbu.ins.pas';
%include 'bm.ins.pas';
%list;
%include 'bm.pvt.pas';

{*F* NAME: bm_$sio  PURPOSE: Start I/O: maps the next piece of the buffer and starts the controller on it. }
procedure bm_$sio; (* out status: status_$t *)
var
  iova: pbu_$iova_t;
begin
  if bmcb.rem_len <= bm_$block_len then bmcb.io_len := bmcb.rem_len
  else bmcb.io_len := bm_$block_len;

  iova := pbu_$map(bmcb.pbu_unit_number, bmcb.bufaddr^, bmcb.io_len, bmcb.bm_iova, status);
  if status.all <> status_$ok then return;
  bmcb.mapped := true;

  bmcb.csr_ptr^.bm_address := bmcb.bm_address;
  bmcb.csr_ptr^.count := bmcb.io_len;
  bmcb.csr_ptr^.iova := iova;
  bmcb.csr_ptr^.command := bmcb.command;   { last: the interrupt may come at once }
end;

{*F* NAME: bm_$unmap  PURPOSE: Takes the current piece out of the I/O map, if it is there. }
procedure bm_$unmap; (* out status: status_$t *)
begin
  status.all := status_$ok;
  if bmcb.mapped then pbu_$unmap(bmcb.pbu_unit_number, bmcb.bufaddr^, bmcb.io_len, bmcb.bm_iova, status);
  bmcb.mapped := false;
end;

{*F* NAME: bm_$int  PURPOSE: The System Interrupt Handler calls this with our level masked. While there is more to
     move, it starts the next piece and asks for another interrupt; the waiting process is woken only at the end. }
function bm_$int: pbu_$interrupt_return_t;
begin
  bmcb.status.all := bmcb.csr_ptr^.status;
  if bmcb.status.all = bm_$status_ok then begin
    bmcb.rem_len := bmcb.rem_len - bmcb.io_len;
    if bmcb.rem_len > 0 then begin
      bm_$unmap(bmcb.sio_status);
      if bmcb.sio_status.all = status_$ok then begin
        bmcb.bufaddr := addr(bmcb.bufaddr^[bmcb.io_len]);
        bmcb.bm_address := bmcb.bm_address + bmcb.io_len;
        bm_$sio(bmcb.sio_status);
      end;
      if bmcb.sio_status.all = status_$ok then begin
        bm_$int := [pbu_$interrupt_enable];
        return;
      end;
      bmcb.status.all := bm_$sio_error;
    end;
  end else if bmcb.status.all = bm_$status_busy then begin   { not from our controller, which is still at work }
    bm_$int := [pbu_$interrupt_enable];
    return;
  end;
  bmcb.done := true;
  bm_$int := [pbu_$interrupt_advance];
end;
