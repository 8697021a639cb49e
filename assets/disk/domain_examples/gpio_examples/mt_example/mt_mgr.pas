{*M* mt_mgr - The manager of the stream type "magtape". }
{*P* NAME: mt_mgr  PURPOSE: With it, ordinary commands can use the tape, with no aqdev:
    catf mt_mgr.pas >/dev/mt0
    catf /dev/mt0

  Each put becomes a record. Closing ends what was written with a tape mark, and rewinds. }

module mt_mgr;

%nolist;
%include '/sys/ins/base.ins.pas';
%include '/sys/ins/ios.ins.pas';
%include '/sys/ins/io_traits.ins.pas';
%include '/sys/ins/pbu.ins.pas';
%include 'mt.ins.pas';
%list;

type
  stream_t = record
    unit: pbu_$unit_t;
    written: boolean;
  end;
  handle_t = ^stream_t;
  bytes_t = array [0..mt_$max_len] of char;

var
  open_table: io_oc_$epv;
  io_table: io_$epv;
  the_stream: stream_t;   { the device can be acquired only once, so one is enough }

procedure mt_mgr_$open (
  in  pathname: name_$long_pname_t;
  in  namelen: integer;
  in  options: ios_$open_options_t;
  out handle: handle_t;
  out status: status_$t);
var
  unit: pbu_$unit_t;
begin
  pbu_$acquire_stream(pathname, namelen, false, unit, status);
  if status.all <> status_$ok then return;
  handle := addr(the_stream);
  handle^.unit := unit;
  handle^.written := false;
end;

function mt_mgr_$get (
  in  handle: handle_t;
  in  options: ios_$put_get_opts_t;
  out buffer: bytes_t;
  in  size: integer32;
  out status: status_$t): integer32;
var
  length: integer32;
begin
  mt_$read(buffer, size, length, status);
  if (status.all = mt_$tape_mark) or (status.all = mt_$end_of_data) then status.all := ios_$end_of_file;
  mt_mgr_$get := length;
end;

procedure mt_mgr_$put (
  in  handle: handle_t;
  in  options: ios_$put_get_opts_t;
  in  buffer: bytes_t;
  in  size: integer32;
  out status: status_$t);
var
  piece: ^bytes_t;
  left, length: integer32;
begin
  piece := addr(buffer);
  left := size;
  status.all := status_$ok;
  while (left > 0) and (status.all = status_$ok) do begin
    length := min(left, mt_$max_len);
    mt_$write(piece^, length, status);
    if status.all = status_$ok then handle^.written := true;
    piece := addr(piece^[length]);
    left := left - length;
  end;
end;

procedure mt_mgr_$close (in handle: handle_t; out status: status_$t);
var
  step: status_$t;
begin
  status.all := status_$ok;
  if handle^.written then mt_$move(mt_$write_mark, status);
  if status.all = status_$ok then mt_$move(mt_$rewind, status);
  pbu_$release(handle^.unit, true, step);
  if step.all <> status_$ok then status := step;
end;

{*F* NAME: mt_mgr_$start  PURPOSE: The start routine, named by bind -entry. A nil slot is an illegal operation. }
procedure mt_mgr_$start;
var
  status: status_$t;
begin
  open_table.open := addr(mt_mgr_$open);
  io_table.get := addr(mt_mgr_$get);
  io_table.put := addr(mt_mgr_$put);
  io_table.close := addr(mt_mgr_$close);
  trait_$mgr_dcl(uid_$nil, io_oc_$trait, trait_$kind_local, addr(open_table), status);
  if status.all = status_$ok then trait_$mgr_dcl(uid_$nil, io_$trait, trait_$kind_local, addr(io_table), status);
end;
