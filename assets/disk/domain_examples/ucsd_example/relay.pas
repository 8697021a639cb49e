{*M* relay - Two processes that share the bulk memory device through the unit bulk_memory. }
{*P* NAME: relay  DESCRIPTION:
       The writer fills blocks of bulk memory, and the reader follows it and checks them. Each works on its own
       block while the other's is under transfer. How their turns fall depends on the device, so only one prints. }

program relay;

uses {$U bulk_memory.bin} bulk_memory;

const
  blocks = 4;

var
  written: semaphore;
  finished: semaphore;
  mistakes: integer;

{*I* NAME: pattern  PURPOSE: What a word of a block should hold. }
function pattern(number, index: integer): integer;
begin
  pattern := 1000 * number + index
end;

{*I* NAME: writer  PURPOSE: Signals written once for each block. }
process writer;
var
  data: block;
  number, index: integer;
begin
  for number := 0 to blocks - 1 do begin
    for index := 1 to block_words do data[index] := pattern(number, index);
    if not write_block(number, data) then halt;
    signal(written)
  end
end;

{*I* NAME: reader  PURPOSE: Reads each block back as soon as it is there. }
process reader;
var
  data: block;
  number, index: integer;
begin
  for number := 0 to blocks - 1 do begin
    wait(written);
    if not read_block(number, data) then halt;
    for index := 1 to block_words do
      if data[index] <> pattern(number, index) then mistakes := mistakes + 1;
    writeln('checked block ', number)
  end;
  signal(finished)
end;

begin
  mistakes := 0;
  seminit(written, 0);
  seminit(finished, 0);
  start(writer);
  start(reader);
  wait(finished);
  writeln(mistakes, ' mistakes')
end.
