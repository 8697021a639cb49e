{*M* bm.pvt - What the two sides of the driver share. "help bm" is the controller's data sheet. }

const
  bm_init_cmd  = chr(0);
  bm_read_cmd  = chr(1);
  bm_write_cmd = chr(2);

type
  { [device] makes each reference exactly one bus cycle, in the order written. }
  bm_$csr_page_t = [device] packed record
    command: char;                  { 00  writing it starts the operation }
    status: char;                   { 01  reading it withdraws the interrupt request }
    iova: integer;                  { 02  bus address of the data }
    count: integer;                 { 04  bytes to move }
    bm_address: bm_$bm_address_t;   { 06  where in bulk memory }
  end;

  bm_$csr_ptr_t = ^bm_$csr_page_t;
  bm_$buffer_ptr_t = ^bm_$buffer_t;

  { The control block. From bm_$sio until done is true, it belongs to the interrupt side. }
  bm_$bmcb_t = record
    pbu_unit_number: pbu_$unit_t;
    csr_ptr: bm_$csr_ptr_t;
    bm_iova: pbu_$iova_t;           { the start of our area of the I/O map }
    initialized: boolean;
    busy: boolean;                  { a request has not yet been waited for }
    done: [volatile] boolean;
    command: char;
    buffer: bm_$buffer_ptr_t;       { the whole request, which is wired }
    buffer_len: bm_$buf_len_t;
    bufaddr: bm_$buffer_ptr_t;      { the piece that is being moved, which is mapped }
    io_len: pinteger;
    mapped: boolean;
    bm_address: bm_$bm_address_t;
    rem_len: bm_$buf_len_t;
    status: bm_$status_t;
    sio_status: status_$t;
  end;

var
  bmcb: extern bm_$bmcb_t;

{ These are on the interrupt side, because both sides call them. }
procedure bm_$sio (out status: status_$t); extern;
procedure bm_$unmap (out status: status_$t); extern;
