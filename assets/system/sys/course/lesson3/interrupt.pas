{ interrupt.pas: the interrupt side. }

module interrupt;

define job;

%include '/sys/ins/base.ins.pas';
%include '/sys/ins/pbu.ins.pas';
%include 'store.ins.pas';
%include 'job.ins.pas';

{ The system calls this when the card interrupts, with its level masked. }
function store_$int: pbu_$interrupt_return_t;
begin
  job.outcome := job.card^.status;
  job.done := job.outcome <> card_busy;
  store_$int := [pbu_$interrupt_advance, pbu_$interrupt_enable];
end;
