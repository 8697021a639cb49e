{*M* disk.ins - What a program needs in order to use the disk. Include /sys/ins/base.ins.pas first. }

const
  disk_$sector_size = 512;
  disk_$max_sectors = 126;   { in one request: 64 pages hold that many at any alignment }
  disk_$queue_size = 8;

  disk_$no_controller = 16#0F040001;
  disk_$bad_count     = 16#0F040002;
  disk_$queue_full    = 16#0F040003;
  disk_$queue_empty   = 16#0F040004;
  disk_$page_in_use   = 16#0F040005;   { the buffer shares a page with one that is still queued }
  disk_$timeout       = 16#0F040006;

  { The controller's problem register, added to disk_$problem. }
  disk_$problem       = 16#0F040100;
  disk_$no_disk       = disk_$problem + 1;
  disk_$protected     = disk_$problem + 2;
  disk_$bad_sector    = disk_$problem + 3;
  disk_$data_error    = disk_$problem + 5;

{*E* ERROR: disk_$no_controller  MESSAGE: no controller }
{*E* ERROR: disk_$timeout  MESSAGE: timed out }
{*E* ERROR: disk_$bad_count  MESSAGE: bad sector count }
{*E* ERROR: disk_$queue_full  MESSAGE: queue is full }
{*E* ERROR: disk_$queue_empty  MESSAGE: no request to wait for }
{*E* ERROR: disk_$page_in_use  MESSAGE: buffer shares a page with a queued one }
{*E* ERROR: disk_$no_disk  MESSAGE: no disk }
{*E* ERROR: disk_$protected  MESSAGE: disk is write-protected }
{*E* ERROR: disk_$bad_sector  MESSAGE: no such sector }
{*E* ERROR: disk_$data_error  MESSAGE: data error }

type
  disk_$buffer_t = array [0..disk_$max_sectors * disk_$sector_size - 1] of char;

{*F* NAME: disk_$read  PURPOSE: Queues a read. Leave the buffer alone until it has been waited for. }
procedure disk_$read (out buffer: univ disk_$buffer_t; in sector: integer32; in count: integer; out status: status_$t); extern;

{*F* NAME: disk_$write  PURPOSE: Queues a write, on the same terms. }
procedure disk_$write (in buffer: univ disk_$buffer_t; in sector: integer32; in count: integer; out status: status_$t); extern;

{*F* NAME: disk_$wait  PURPOSE: Waits for the oldest request, and gives its outcome. }
procedure disk_$wait (out status: status_$t); extern;
