program prog;
%include '/sys/ins/base.ins.pas';
%include '/sys/ins/error.ins.pas';
type
  buffer_t = array [0..4999] of char;
var
  status: status_$t;

procedure bm_$start (in command: char; var buffer: univ buffer_t; in length: pinteger; out status: status_$t); extern;
procedure bm_$wait (out status: status_$t); extern;

procedure round_trip (in mark: char); internal;
var
  buffer: buffer_t;
begin
  buffer[4999] := mark;
  bm_$start(chr(2), buffer, sizeof(buffer), status);
  bm_$wait(status);
  buffer[4999] := ' ';
  bm_$start(chr(1), buffer, sizeof(buffer), status);
  bm_$start(chr(1), buffer, sizeof(buffer), status);
  error_$print(status);
  bm_$wait(status);
  writeln(buffer[4999]);
end;

begin
  round_trip('a');
  round_trip('b');
end.
