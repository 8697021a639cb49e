{ examiner.pas: what "course check" runs, on a node of its own, in place of try.
  The check fills in the order and types a line. It judges the card and the buffer when the next line is asked for. }

program examiner;

define order;

%include '/sys/ins/base.ins.pas';

type
  space_t = array [0..104447] of char;

var
  order: extern record
    writes, offset, length, place: integer32;
    result: status_$t;
    space: space_t;
  end;
  status: status_$t;

procedure store_$read (out buffer: univ space_t; in length, place: integer32; out status: status_$t); extern;
procedure store_$write (in buffer: univ space_t; in length, place: integer32; out status: status_$t); extern;

begin
  while not eof do begin
    readln;
    with order do
      if writes <> 0 then store_$write(space[offset], length, place, status)
      else store_$read(space[offset], length, place, status);
    order.result := status;
  end;
end.
