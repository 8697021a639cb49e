{*M* disk_lib - The call side of the disk driver. }
{*P* NAME: disk_lib  PURPOSE: The VMEbus has no I/O map, so the controller gathers a buffer's physical pages. }

module disk_lib;

define disk_$read, disk_$write, disk_$wait;

%nolist;
%include '/sys/ins/base.ins.pas';
%include '/sys/ins/ec2.ins.pas';
%include '/sys/ins/pbu.ins.pas';
%include '/sys/ins/time.ins.pas';
%include 'disk.ins.pas';
%list;
%include 'disk.pvt.pas';

const
  patience = 8;   { ticks of the clock's eventcount, about 2 seconds }

var
  collected: integer32;   { requests that have been waited for }
  clock: ec2_$ptr_t;

procedure disk_$init (
  in  unit: pbu_$unit_t;
  in  ddf_ptr: pbu_$ddf_ptr_t;
  in  csr_ptr: pbu_$csr_page_ptr_t;
  out status: status_$t);
begin
  diskcb.unit := unit;
  diskcb.csr := disk_$csr_ptr_t(csr_ptr);
  pbu_$write_csr(unit, diskcb.csr^.command, ord(reset_cmd), false, status);
  if status.all = pbu_$bus_timeout then status.all := disk_$no_controller;
  if status.all = status_$ok then time_$get_ec(time_$clockh_key, clock, status);
  if status.all = status_$ok then diskcb.progress := pbu_$allocate_ec(unit, status);
end;

{*I* NAME: shares_a_page  PURPOSE: A page is wired only once, so unwiring one buffer would free the other's page. }
function shares_a_page (in buffer: univ_ptr; in length: integer32): boolean; internal;
var
  n, first, last, other: integer32;
begin
  first := integer32(buffer) div bytes_per_page;
  last := (integer32(buffer) + length - 1) div bytes_per_page;
  shares_a_page := false;
  for n := collected to diskcb.queued - 1 do
    with diskcb.queue[n mod disk_$queue_size]: request do begin
      other := integer32(request.buffer) div bytes_per_page;
      if (first < other + request.page_count) and (other <= last) then shares_a_page := true;
    end;
end;

procedure enqueue (in command: char; in buffer: univ_ptr; in sector: integer32; in count: integer; out status: status_$t); internal;
begin
  if (count < 1) or (count > disk_$max_sectors) then status.all := disk_$bad_count
  else if diskcb.queued - collected = disk_$queue_size then status.all := disk_$queue_full
  else if shares_a_page(buffer, count * disk_$sector_size) then status.all := disk_$page_in_use
  else status.all := status_$ok;
  if status.all <> status_$ok then return;

  with diskcb.queue[diskcb.queued mod disk_$queue_size]: request do begin
    request.command := command;
    request.buffer := buffer;
    request.sector := sector;
    request.count := count;
    pbu_$wire_special(diskcb.unit, [], request.buffer^, count * disk_$sector_size,
                      request.pages, lastof(pbu_$pa_list_t), request.page_count, status);
  end;
  if status.all <> status_$ok then return;

  { Publish first, then look. An interrupt in between starts the request, and may even finish it;
    disk_$sio therefore checks again that there is something to do. }
  diskcb.queued := diskcb.queued + 1;
  if not diskcb.active then disk_$sio;
end;

procedure disk_$read; (* out buffer; in sector; in count; out status *)
begin
  enqueue(read_cmd, addr(buffer), sector, count, status);
end;

procedure disk_$write; (* in buffer; in sector; in count; out status *)
begin
  enqueue(write_cmd, addr(buffer), sector, count, status);
end;

{*I* NAME: abandon  PURPOSE: Stops the controller, and fails every unfinished request. }
procedure abandon; internal;
begin
  diskcb.active := false;   { first, so that a late interrupt starts nothing }
  diskcb.csr^.command := reset_cmd;
  while diskcb.finished < diskcb.queued do begin
    diskcb.queue[diskcb.finished mod disk_$queue_size].outcome.all := disk_$timeout;
    diskcb.finished := diskcb.finished + 1;
  end;
end;

procedure disk_$wait; (* out status *)
var
  counts: array [1..2] of ec2_$ptr_t;
  triggers: array [1..2] of integer32;
  step: status_$t;
begin
  if collected = diskcb.queued then begin
    status.all := disk_$queue_empty;
    return;
  end;

  counts[1] := diskcb.progress;
  counts[2] := clock;
  triggers[2] := ec2_$read(clock^) + patience;
  repeat
    { Read the eventcount before testing: an interrupt after the test then satisfies the wait. }
    triggers[1] := ec2_$read(diskcb.progress^) + 1;
    if diskcb.finished > collected then exit;
    if (ec2_$wait(counts, triggers, 2, step) = 2) or (step.all <> status_$ok) then abandon;
  until false;

  with diskcb.queue[collected mod disk_$queue_size]: request do begin
    status := request.outcome;
    pbu2_$unwire(diskcb.unit, request.buffer^, request.count * disk_$sector_size, request.command = read_cmd, step);
  end;
  if step.all <> status_$ok then status := step;
  collected := collected + 1;
end;

procedure disk_$cleanup (in unit: pbu_$unit_t; in force: boolean; out status: status_$t);
var
  outcome: status_$t;   { of a request whose owner has gone }
begin
  if force then abandon;
  while collected < diskcb.queued do disk_$wait(outcome);
  pbu_$release_ec(unit, diskcb.progress, status);
end;
