{ The interrupt side keeps its data to itself, and uses sets, strings, division and whole records. }
module int;
define attach, outstanding, set_outstanding, last_entry;
%include '/sys/ins/base.ins.pas';
%include '/sys/ins/pbu.ins.pas';
type
  port_t = [volatile] char;
  ports_t = array [0..1] of port_t;
  ports_ptr_t = ^ports_t;
  entry_t = record
    word: array [1..40] of char;
    seen: set of 0..255;
    share: integer32;
  end;
var
  ports: ports_ptr_t;
  requests: [volatile] integer32;
  history: array [0..2] of entry_t;
  next: integer;

procedure attach (in csr: ports_ptr_t);
begin
  ports := csr;
end;

procedure outstanding (out count: integer32);
begin
  count := requests;
end;

procedure set_outstanding (in count: integer32);
begin
  requests := count; { the setter }
end;

procedure last_entry (out entry: entry_t);
begin
  entry := history[(next + 2) mod 3];
end;

function serve: pbu_$interrupt_return_t;
var
  entry: entry_t;
  code: integer;
begin
  serve := [pbu_$interrupt_enable];
  code := ord(ports^[1]);
  if requests = 0 then return;
  entry := history[next];
  case code of
    16#10: return;
    16#C0: entry.word := 'good';
    otherwise entry.word := 'bad';
  end;
  if entry.word <> history[0].word then entry.seen := entry.seen + [code, 1..next];
  entry.share := 1000000 div (requests * requests + 1);
  history[next] := entry;
  next := (next + 1) mod 3;
  requests := requests - 1;
  serve := [pbu_$interrupt_enable, pbu_$interrupt_advance];
end;
