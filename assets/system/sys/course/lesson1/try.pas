{ try.pas: writes some bytes to the card, 1000 at a time, reads them back in one call, and compares.
  Run it with:  aqdev /dev/store -c try LENGTH
  It is yours to change: the check does not use it. }

program try;

%include '/sys/ins/base.ins.pas';
%include '/sys/ins/error.ins.pas';
%include '/sys/ins/pgm.ins.pas';
%include 'store.ins.pas';

var
  sent, received: buffer_t;
  length, i: integer32;
  status: status_$t;

procedure store_$read (out buffer: univ buffer_t; in length, place: integer32; out status: status_$t); extern;
procedure store_$write (in buffer: univ buffer_t; in length, place: integer32; out status: status_$t); extern;

procedure give_up;
begin
  pgm_$set_severity(pgm_$error);
  pgm_$exit;
end;

function length_argument: integer32;
var
  digits: array [1..8] of char;
  value: integer32;
  k: integer;
begin
  value := 0;
  for k := 1 to pgm_$get_arg(1, digits, status, 8) do
    if digits[k] in ['0'..'9'] then value := 10 * value + ord(digits[k]) - ord('0')
    else status.all := -1;
  if (status.all <> status_$ok) or (value < 1) or (value > sizeof(sent)) then begin
    writeln('try: give a length from 1 to ', sizeof(sent):1, '.');
    give_up;
  end;
  length_argument := value;
end;

procedure insist_on_success;
begin
  if status.all = status_$ok then return;
  if status.all = store_$io_error then writeln('try: the driver returned store_$io_error.')
  else if status.all = store_$timeout then writeln('try: the driver returned store_$timeout.')
  else error_$print(status);
  give_up;
end;

begin
  length := length_argument;
  for i := 0 to length - 1 do sent[i] := chr(1 + (i + length) mod 251);

  i := 0;
  while i < length do begin
    store_$write(sent[i], min(length - i, 1000), i, status);
    insist_on_success;
    i := i + 1000;
  end;

  { Other bytes, to another place, so that no copy inside the driver can pass for the card's. }
  store_$write(received, min(length, 1000), sizeof(sent), status);
  insist_on_success;

  store_$read(received, length, 0, status);
  insist_on_success;

  for i := 0 to length - 1 do
    if received[i] <> sent[i] then begin
      writeln('try: received[', i:1, '] is ', ord(received[i]):1, ', but ', ord(sent[i]):1, ' was sent.');
      give_up;
    end;
  writeln('try: ', length:1, ' bytes came back as they were sent.');
end.
