module bm_lib;
%include 'bm.pvt.pas';

procedure init (in unit: pbu_$unit_t; in ddf: pbu_$ddf_ptr_t; in csr: pbu_$csr_page_ptr_t; out status: status_$t);
var
  probe: integer;
begin
  bmcb.unit := unit;
  bmcb.csr := registers_ptr_t(csr);
  pbu_$read_csr(unit, bmcb.csr^.status, probe, false, status);
  if status.all <> 0 then begin
    status.fail := true;
    return;
  end;
  bmcb.bm_iova := pbu_$allocate_map(unit, block_len, false, 0, status);
  bmcb.csr^.command := chr(0);
end;

procedure bm_$start (in command: char; var buffer: univ buffer_t; in length: pinteger; out status: status_$t);
begin
  pbu_$wire(bmcb.unit, buffer, length, status);
  if status.all <> 0 then return;
  bmcb.command := command;
  bmcb.whole := addr(buffer);
  bmcb.bufaddr := bmcb.whole;
  bmcb.length := length;
  bmcb.rem_len := length;
  bmcb.bm_address := 0;
  bmcb.flags.busy := true;
  bmcb.flags.done := false;
  bm_$sio(status);
  if status.all = 0 then pbu_$enable_device(bmcb.unit, status);
end;

procedure bm_$wait (out status: status_$t);
begin
  status.all := 0;
  while not bmcb.flags.done and (status.all = 0) do
    if pbu_$wait(bmcb.unit, 1000, true, status) <> 0 then status.all := 16#0F000009;
  bmcb.flags.busy := false;
  pbu_$unmap(bmcb.unit, bmcb.bufaddr^, bmcb.io_len, bmcb.bm_iova, status);
  if status.all = 0 then pbu_$unwire(bmcb.unit, bmcb.whole^, bmcb.length, bmcb.command = chr(1), status);
end;

procedure cleanup (in unit: pbu_$unit_t; in force: boolean; out status: status_$t);
begin
  if bmcb.flags.busy then
    if force then bmcb.csr^.command := chr(0)
    else bm_$wait(status);
  pbu_$free_map(unit, status);
  bmcb.bm_iova := 1;
  pbu_$disable_device(unit, status);
end;
