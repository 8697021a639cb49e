{ A heap buffer that stays wired and mapped, and a count that is reached only through routines of the other library. }
module lib;
define request;
%include '/sys/ins/base.ins.pas';
%include '/sys/ins/pbu.ins.pas';
type
  csr_t = [device] packed record command, status: char; iova, count: integer end;
  csr_ptr_t = ^csr_t;
  block_t = array [1..700] of char;
  entry_t = record word: array [1..40] of char; rest: array [1..36] of char end;
var
  me: pbu_$unit_t;
  csr: csr_ptr_t;
  block: ^block_t;
  iova: pbu_$iova_t;

procedure attach (in csr: csr_ptr_t); extern;
procedure outstanding (out count: integer32); extern;
procedure set_outstanding (in count: integer32); extern;
procedure last_entry (out entry: entry_t); extern;

function failed (in status: status_$t): boolean; internal;
begin
  failed := status.all <> status_$ok;
end;

procedure init (in unit: pbu_$unit_t; in ddf: pbu_$ddf_ptr_t; in page: csr_ptr_t; out status: status_$t);
begin
  me := unit;
  csr := page;
  attach(page);
  new(block);
  iova := pbu_$allocate_map(me, sizeof(block_t), false, 0, status);
  if not failed(status) then pbu_$wire(me, block^, sizeof(block_t), status);
  if not failed(status) then iova := pbu_$map(me, block^, sizeof(block_t), iova, status);
  if not failed(status) then pbu_$enable_device(me, status);
end;

procedure cleanup (in unit: pbu_$unit_t; in force: boolean; out status: status_$t);
begin
  csr^.command := chr(0);
  pbu_$unmap(me, block^, sizeof(block_t), iova, status);
  pbu_$unwire(me, block^, sizeof(block_t), true, status);
  pbu_$free_map(me, status);
  dispose(block);
end;

procedure request;
var
  before, count: integer32;
  entry: entry_t;
  status: status_$t;
begin
  outstanding(before);
  set_outstanding(before + 1);
  csr^.iova := iova;
  csr^.count := sizeof(block_t);
  csr^.command := chr(1);
  repeat
    outstanding(count);
    if count > 0 and then pbu_$wait(me, 500, true, status) <> 0 then begin
      csr^.command := chr(0);
      return;
    end;
  until count = 0;
  last_entry(entry);
  if entry.word = 'good' then writeln('got ', ord(block^[700]):1);
end;
