{*M* bm.ins - What a program needs in order to use the bulk memory device. }
{*P* NAME: bm.ins  PURPOSE: Include /sys/ins/base.ins.pas first, and run the program under aqdev. }

const
  bm_$block_len   = 32768;        { a longer request is split into transfers of this size }
  bm_$max_len     = 131072;       { the longest request }
  bm_$max_address = 2147483647;

  bm_$no_controller        = 16#0F000001;
  bm_$not_init             = 16#0F000002;
  bm_$busy                 = 16#0F000003;   { the last request has not been waited for }
  bm_$not_ready            = 16#0F000004;
  bm_$bad_address          = 16#0F000005;
  bm_$bad_length           = 16#0F000006;
  bm_$bad_bm_address       = 16#0F000007;
  bm_$transfer_not_started = 16#0F000008;
  bm_$timeout              = 16#0F000009;
  bm_$quit_during_wait     = 16#0F00000A;
  bm_$io_error             = 16#0F00000B;   { see the controller's status byte }

{*E* ERROR: bm_$no_controller  MESSAGE0: no controller
     MESSAGE1: Nothing answered at the DDF's CSR page.
     MESSAGE2: Compare "crddf /dev/bm -display" with "lcard", which shows where the card is. }
{*E* ERROR: bm_$not_init  MESSAGE: driver is not initialized }
{*E* ERROR: bm_$busy  MESSAGE: a request is under way }
{*E* ERROR: bm_$not_ready  MESSAGE: controller is not ready }
{*E* ERROR: bm_$bad_address  MESSAGE: bad buffer address }
{*E* ERROR: bm_$bad_length  MESSAGE: bad length }
{*E* ERROR: bm_$bad_bm_address  MESSAGE: bad bulk memory address }
{*E* ERROR: bm_$transfer_not_started  MESSAGE: no request to wait for }
{*E* ERROR: bm_$timeout  MESSAGE: transfer timed out }
{*E* ERROR: bm_$quit_during_wait  MESSAGE: quit during the wait }
{*E* ERROR: bm_$io_error  MESSAGE0: I/O error
     MESSAGE1: The status byte that bm_$wait gives tells what the controller found. }

  bm_$status_ok   = chr(16#C0);
  bm_$status_busy = chr(16#10);
  bm_$sio_error   = chr(16#FF);   { not from the controller: the driver could not start it }

type
  bm_$buf_len_t    = integer32;
  bm_$bm_address_t = integer32;
  bm_$buffer_t     = array [0..bm_$max_len - 1] of char;

  bm_$status_t = packed record case integer of
    0: (all: char);
    1: (attention, status_modifier, control_unit_end, busy,
        channel_end, device_end, unit_check, unit_exception: boolean);
  end;

{*F* NAME: bm_$read  PURPOSE: Starts to read bulk memory, and returns at once. }
{*D* NAME: bm_$read  PARAMETERS: length is at most bm_$max_len; bm_address is in bulk memory.
     ENVIRONMENT: The buffer stays wired, and must be left alone, until bm_$wait returns. }
procedure bm_$read (
  out buffer: univ bm_$buffer_t;
  in  length: bm_$buf_len_t;
  in  bm_address: bm_$bm_address_t;
  out status: status_$t); extern;

{*F* NAME: bm_$write  PURPOSE: Starts to write bulk memory, and returns at once. }
{*D* NAME: bm_$write  ENTRY: bm_$read }
procedure bm_$write (
  in  buffer: univ bm_$buffer_t;
  in  length: bm_$buf_len_t;
  in  bm_address: bm_$bm_address_t;
  out status: status_$t); extern;

{*F* NAME: bm_$wait  PURPOSE: Ends the request, whatever its outcome. }
{*D* NAME: bm_$wait  INPUT: timeout, in seconds.  OUTPUT: rem_len, the bytes that were not moved. }
procedure bm_$wait (
  in  timeout: integer;           { in seconds }
  out bm_status: bm_$status_t;
  out rem_len: bm_$buf_len_t;     { bytes that were not moved }
  out status: status_$t); extern;
