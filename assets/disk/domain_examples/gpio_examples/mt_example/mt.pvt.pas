{*M* mt.pvt - What the two sides of the tape driver share. "help mt" is the controller's data sheet. }

const
  reset_cmd = 0;
  read_cmd = 1;
  write_cmd = 2;
  first_motion_cmd = 3;   { the rest follow in the order of mt_$motion_t }

  done_bit = 16#40;
  tape_mark_bit = 16#10;
  interrupt_enable_bit = 1;

type
  mt_$csr_t = [device] packed record
    command: char;        { 00 }
    status: char;         { 01  writing the done bit clears it }
    problem: char;        { 02 }
    control: char;        { 03 }
    iova: integer32;      { 04  20 bits, so it comes from the pbu2_$ calls }
    count: integer;       { 08 }
    length: integer32;    { 0A }
  end;
  mt_$csr_ptr_t = ^mt_$csr_t;

  mt_$cb_t = record
    csr: mt_$csr_ptr_t;
    done: [volatile] boolean;
    status, problem: integer;   { the registers, as the interrupt routine found them }
    length: integer32;
  end;

var
  mtcb: extern mt_$cb_t;

procedure mt_$sio (in command: integer; in iova: pbu2_$iova_t; in count: integer32); extern;
