{ interrupt.pas, lesson 2: the interrupt side. }

module interrupt;

define job;

%include '/sys/ins/base.ins.pas';
%include '/sys/ins/pbu.ins.pas';
%include 'store.ins.pas';
%include 'job.ins.pas';

{ The system calls this when the card interrupts, with its level masked. }
function store_$int: pbu_$interrupt_return_t;
begin
  { YOUR PART: note how the card ended, and wake the call side. }
  store_$int := [];
end;
