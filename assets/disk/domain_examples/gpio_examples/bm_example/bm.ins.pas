{ bm.ins.pas: what a program needs in order to use the bulk memory device.
  Include /sys/ins/base.ins.pas first, and run the program under aqdev. }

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

{ Each starts a request and returns at once. Leave the buffer alone until bm_$wait returns. }
procedure bm_$read (
  out buffer: univ bm_$buffer_t;
  in  length: bm_$buf_len_t;
  in  bm_address: bm_$bm_address_t;
  out status: status_$t); extern;

procedure bm_$write (
  in  buffer: univ bm_$buffer_t;
  in  length: bm_$buf_len_t;
  in  bm_address: bm_$bm_address_t;
  out status: status_$t); extern;

{ Ends the request, whatever its outcome. }
procedure bm_$wait (
  in  timeout: integer;           { in seconds }
  out bm_status: bm_$status_t;
  out rem_len: bm_$buf_len_t;     { bytes that were not moved }
  out status: status_$t); extern;
