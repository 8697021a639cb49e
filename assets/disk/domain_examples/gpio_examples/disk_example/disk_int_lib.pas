{*M* disk_int_lib - The interrupt side of the disk driver. It keeps the disk busy while the process sleeps. }

module disk_int_lib;

define diskcb, disk_$sio;

%nolist;
%include '/sys/ins/base.ins.pas';
%include '/sys/ins/pbu.ins.pas';
%include 'disk.ins.pas';
%list;
%include 'disk.pvt.pas';

{*F* NAME: disk_$sio  PURPOSE: Starts the oldest unfinished request, if any. The controller must be idle. }
procedure disk_$sio;
var
  i: integer;
begin
  if diskcb.finished = diskcb.queued then return;
  with diskcb.queue[diskcb.finished mod disk_$queue_size]: request, diskcb.csr^: csr do begin
    for i := 1 to request.page_count do csr.page := request.pages[i];
    csr.offset := integer32(request.buffer) mod bytes_per_page;
    csr.sector := request.sector;
    csr.count := request.count;
    csr.control := interrupt_enable;
    diskcb.active := true;
    csr.command := request.command;
  end;
end;

function disk_$int: pbu_$interrupt_return_t;
var
  problem: integer;
  status: status_$t;
begin
  disk_$int := [];
  if not diskcb.active or else (ord(diskcb.csr^.status) & busy_bit <> 0) then return;   { not from our controller }

  problem := ord(diskcb.csr^.problem);
  pbu_$advance_ec(diskcb.unit, diskcb.progress, status);   { nobody wakes until we return }
  if problem <> 0 then status.all := disk_$problem + problem;
  diskcb.queue[diskcb.finished mod disk_$queue_size].outcome := status;
  diskcb.finished := diskcb.finished + 1;
  diskcb.active := false;
  disk_$sio;
end;
