{*M* mt.ins - What a program needs in order to use the tape. Include /sys/ins/base.ins.pas first. }
{*P* NAME: mt.ins  PURPOSE: Every call waits until the drive has finished. }

const
  mt_$max_len = 16384;   { the longest record }

  mt_$no_controller = 16#0F010001;
  mt_$bad_length    = 16#0F010002;
  mt_$timeout       = 16#0F010003;
  mt_$quit          = 16#0F010004;
  mt_$tape_mark     = 16#0F010005;   { the tape has passed a mark, not a record }

  { The controller's problem register, added to mt_$problem. }
  mt_$problem       = 16#0F010100;
  mt_$no_tape       = mt_$problem + 1;
  mt_$protected     = mt_$problem + 2;
  mt_$end_of_data   = mt_$problem + 3;
  mt_$too_long      = mt_$problem + 4;
  mt_$data_error    = mt_$problem + 5;
  mt_$bus_error     = mt_$problem + 6;
  mt_$tape_full     = mt_$problem + 7;

{*E* ERROR: mt_$no_controller  MESSAGE: no controller }
{*E* ERROR: mt_$timeout  MESSAGE: timed out }
{*E* ERROR: mt_$quit  MESSAGE: quit during the wait }
{*E* ERROR: mt_$bad_length  MESSAGE: bad record length }
{*E* ERROR: mt_$tape_mark  MESSAGE: tape mark }
{*E* ERROR: mt_$no_tape  MESSAGE: no tape }
{*E* ERROR: mt_$protected  MESSAGE: tape is write-protected }
{*E* ERROR: mt_$end_of_data  MESSAGE: end of the data }
{*E* ERROR: mt_$too_long  MESSAGE: record is too long }
{*E* ERROR: mt_$data_error  MESSAGE: data error }
{*E* ERROR: mt_$bus_error  MESSAGE: bus error }
{*E* ERROR: mt_$tape_full  MESSAGE: tape is full }

type
  mt_$buffer_t = array [0..mt_$max_len - 1] of char;
  mt_$motion_t = (mt_$write_mark, mt_$rewind, mt_$forward, mt_$back);
  mt_$log_t = record
    records_read, records_written, errors: pinteger;
  end;

{*F* NAME: mt_$read  PURPOSE: Reads the next record, of at most size bytes. }
procedure mt_$read (out buffer: univ mt_$buffer_t; in size: integer32; out length: integer32; out status: status_$t); extern;

{*F* NAME: mt_$write  PURPOSE: Writes one record. }
procedure mt_$write (in buffer: univ mt_$buffer_t; in length: integer32; out status: status_$t); extern;

{*F* NAME: mt_$move  PURPOSE: Writes a mark, or moves the tape. }
procedure mt_$move (in motion: mt_$motion_t; out status: status_$t); extern;

{*F* NAME: mt_$get_log  PURPOSE: Gives the counts that the controller keeps in its own memory. }
procedure mt_$get_log (out log: mt_$log_t; out status: status_$t); extern;
