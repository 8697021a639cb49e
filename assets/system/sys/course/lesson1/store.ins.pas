{ store.ins.pas: the registers of the bm card, and the driver's statuses. "help bm" is the card's data sheet. }

const
  init_command  = chr(0);       { abandons whatever the card is doing }
  read_command  = chr(1);       { from the card to memory }
  write_command = chr(2);       { from memory to the card }

  card_busy  = chr(16#10);
  card_ok    = chr(16#C0);
  card_error = chr(16#C2);

  store_$io_error = 16#0F010001;
  store_$timeout  = 16#0F010002;

type
  { [device] makes each reference exactly one bus cycle, in the order written. }
  card_t = [device] packed record
    command: char;              { writing it starts the card }
    status: char;               { reading it withdraws the interrupt request }
    iova: integer;              { the bus address of the data }
    count: integer;             { how many bytes to move }
    bm_address: integer32;      { where in the card's storage }
  end;
  card_ptr_t = ^card_t;

  buffer_t = array [0..99999] of char;
  buffer_ptr_t = ^buffer_t;
