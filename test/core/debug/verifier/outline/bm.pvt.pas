{ A driver that follows the manual's outline of its bm sample step by step, with the 16-bit calls. }
%include '/sys/ins/base.ins.pas';
%include '/sys/ins/pbu.ins.pas';

const
  block_len = 1024;
type
  registers_t = [device] packed record
    command, status: char;
    iova, count: integer;
    bm_address: integer32;
  end;
  registers_ptr_t = ^registers_t;
  buffer_t = array [0..9999] of char;
var
  bmcb: extern record
    unit: pbu_$unit_t;
    csr: registers_ptr_t;
    flags: packed record busy, done: boolean; end;
    command, status: char;
    whole, bufaddr: ^buffer_t;
    bm_iova: pbu_$iova_t;
    length, rem_len, io_len: pinteger;
    bm_address: integer32;
    sio_status: status_$t;
  end;

procedure bm_$sio (out status: status_$t); extern;
