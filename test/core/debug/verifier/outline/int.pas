module bm_int;
define bmcb, bm_$sio;
%include 'bm.pvt.pas';

procedure bm_$sio;
begin
  with bmcb, csr^: registers do begin
    registers.bm_address := bm_address;
    io_len := min(rem_len, block_len);
    registers.count := io_len;
    registers.iova := pbu_$map(unit, bufaddr^, io_len, bm_iova, sio_status);
    if sio_status.all = 0 then registers.command := command;
  end;
  status := bmcb.sio_status;
end;

function serve: pbu_$interrupt_return_t;
var
  st: status_$t;
begin
  with bmcb do begin
    status := csr^.status;
    if status = chr(16#C0) then rem_len := rem_len - io_len;
    if (status = chr(16#C0)) and (rem_len > 0) then begin
      pbu_$unmap(unit, bufaddr^, io_len, bm_iova, st);
      bufaddr := addr(bufaddr^[io_len]);
      bm_address := bm_address + io_len;
      if st.all = 0 then bm_$sio(st);
      serve := [pbu_$interrupt_enable];
      if st.all = 0 then return;
    end;
    flags.done := true;
    serve := [pbu_$interrupt_advance];
  end;
end;
