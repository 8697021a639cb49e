{*M* mt_int_lib - The interrupt side of the tape driver. }

module mt_int_lib;

define mtcb, mt_$sio;

%nolist;
%include '/sys/ins/base.ins.pas';
%include '/sys/ins/pbu.ins.pas';
%list;
%include 'mt.pvt.pas';

procedure mt_$sio; (* in command; in iova; in count *)
begin
  mtcb.done := false;   { first, or a quick interrupt would be forgotten }
  mtcb.csr^.iova := iova;
  mtcb.csr^.count := count;
  mtcb.csr^.control := chr(interrupt_enable_bit);
  mtcb.csr^.command := chr(command);
end;

function mt_$int: pbu_$interrupt_return_t;
begin
  mt_$int := [pbu_$interrupt_enable];
  mtcb.status := ord(mtcb.csr^.status);
  if mtcb.status & done_bit = 0 then return;   { not from our controller }

  mtcb.problem := ord(mtcb.csr^.problem);
  mtcb.length := mtcb.csr^.length;
  mtcb.csr^.status := chr(done_bit);   { withdraws the request, so the level may be enabled again }
  mtcb.done := true;
  mt_$int := [pbu_$interrupt_enable, pbu_$interrupt_advance];
end;
