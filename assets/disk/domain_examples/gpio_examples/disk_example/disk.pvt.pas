{*M* disk.pvt - What the two sides of the disk driver share. "help disk" is the controller's data sheet. }

const
  reset_cmd = chr(0);
  read_cmd = chr(1);
  write_cmd = chr(2);
  interrupt_enable = chr(1);
  busy_bit = 16#80;

type
  disk_$csr_t = [device] packed record
    command, status, problem, control: char;
    sector: integer32;    { 04 }
    count: integer;       { 08 }
    offset: integer;      { 0A }
    page: univ_ptr;       { 0C  each write adds a physical page to the controller's list }
  end;
  disk_$csr_ptr_t = ^disk_$csr_t;

  disk_$request_t = record
    command: char;
    buffer: ^disk_$buffer_t;
    sector: integer32;
    count: integer;
    pages: pbu_$pa_list_t;
    page_count: integer;
    outcome: status_$t;
  end;

  { A VME level cannot be masked, so the queue must be safe without that. Requests are numbered for ever, and
    each counter has one writer: the call side counts them in, and the interrupt side counts them out. }
  disk_$cb_t = record
    unit: pbu_$unit_t;
    csr: disk_$csr_ptr_t;
    progress: ec2_$ptr_t;          { advances whenever a request finishes }
    queued, finished: [volatile] integer32;
    active: [volatile] boolean;    { while it is false, no interrupt of ours can come }
    queue: [volatile] array [0..disk_$queue_size - 1] of disk_$request_t;
  end;

var
  diskcb: extern disk_$cb_t;

procedure disk_$sio; extern;
