{ job.ins.pas: what the two sides of the driver share. }

type
  job_t = record
    unit: pbu_$unit_t;
    card: card_ptr_t;
    done: [volatile] boolean;   { the card has finished }
    outcome: [volatile] char;   { its status register then }
  end;

var
  job: extern job_t;            { it lives on the interrupt side }
