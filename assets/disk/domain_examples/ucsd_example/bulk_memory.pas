{*M* bulk_memory - The bm driver, offered to UCSD programs as a unit. }
{*P* NAME: bulk_memory  DESCRIPTION:
       A client sees numbered blocks, and nothing of GPIO. While one of its processes waits for a transfer,
       the others run: the device's eventcount is attached to a semaphore. Run the client under aqdev. }

unit bulk_memory;

interface

const
  block_words = 256;

type
  block = array [1..block_words] of integer;

var
  transfers: integer;
  {*B* transfers - How many blocks have been moved, either way. }

{*F* NAME: read_block  PURPOSE: Reads one block, and tells whether that worked. }
{*D* NAME: read_block  PARAMETERS: number counts from 0.
     ENVIRONMENT: Any process may call it. Only the caller waits, and the driver gets one request at a time. }
function read_block(number: integer; var data: block): boolean;

{*F* NAME: write_block  PURPOSE: Writes one block, and tells whether that worked. }
{*D* NAME: write_block  ENTRY: read_block }
function write_block(number: integer; var data: block): boolean;

implementation

%include '/sys/ins/base.ins.pas';
%include '/sys/ins/error.ins.pas';
%include '/sys/ins/pbu.ins.pas';
%include '/domain_examples/gpio_examples/bm_example/bm.ins.pas';

const
  bm_unit = 2;   { as in the DDF }

var
  device_free: semaphore;
  interrupted: semaphore;
  device_event: ec2_$ptr_t;

{*I* NAME: open_device  PURPOSE: Runs once, so it is a segment: its code need not stay in memory. }
segment procedure open_device;
var
  status: status_$t;
begin
  pbu_$get_ec(bm_unit, pbu_$get_device_ec, device_event, status);
  if status.all <> status_$ok then begin
    error_$print(status);
    halt
  end;
  seminit(device_free, 1);
  seminit(interrupted, 0);
  attach(interrupted, device_event)
end;

{*I* NAME: transfer  PURPOSE: Starts a request, and lets other processes run until its interrupt. }
function transfer(writing: boolean; number: integer; var data: block): boolean;
var
  status: status_$t;
  bm_status: bm_$status_t;
  left: bm_$buf_len_t;
begin
  wait(device_free);
  if writing then bm_$write(data, sizeof(block), number * sizeof(block), status)
  else bm_$read(data, sizeof(block), number * sizeof(block), status);
  if status.all = status_$ok then begin
    {*W* A controller that never interrupts leaves this process waiting until the program is quit. }
    wait(interrupted);
    bm_$wait(1, bm_status, left, status)   { returns at once, having unwired the block }
  end;
  if status.all = status_$ok then transfers := transfers + 1
  else error_$print(status);
  transfer := status.all = status_$ok;
  signal(device_free)
end;

function read_block;
begin
  read_block := transfer(false, number, data)
end;

function write_block;
begin
  write_block := transfer(true, number, data)
end;

begin
  transfers := 0;
  open_device;
  ***;
  attach(nil, device_event);
  writeln(transfers, ' transfers')
end.
