{ interrupt.pas, lesson 5: it starts each next piece, with one mistake. }

module interrupt;

define job, start_piece, end_piece;

%include '/sys/ins/base.ins.pas';
%include '/sys/ins/pbu.ins.pas';
%include 'store.ins.pas';
%include 'job.ins.pas';

{ Maps a piece and starts the card on it, or else ends the job. }
procedure start_piece;
var
  iova: pbu_$iova_t;
begin
  iova := pbu_$map(job.unit, job.buffer^[job.offset], job.piece,
                   job.area, job.status);
  job.done := job.status.all <> status_$ok;
  if job.done then return;
  job.mapped := addr(job.buffer^[job.offset]);

  job.card^.iova := iova;
  job.card^.count := job.piece;
  job.card^.bm_address := job.place;
  job.card^.command := job.command;
end;

procedure end_piece;
begin
  if job.mapped <> nil then
    pbu_$unmap(job.unit, job.mapped^, job.piece, job.area, job.status);
  job.mapped := nil;
end;

{ The system calls this when the card interrupts, with its level masked. }
function store_$int: pbu_$interrupt_return_t;
var
  outcome: char;
begin
  store_$int := [pbu_$interrupt_enable];
  outcome := job.card^.status;
  if (outcome = card_busy) or (job.mapped = nil) then return;
  end_piece;
  if outcome <> card_ok then job.status.all := store_$io_error;

  job.place := job.place + job.piece;
  job.left := job.left - job.piece;
  job.piece := min(job.left, piece_size);
  job.offset := job.offset + job.piece;

  if (job.left > 0) and (job.status.all = status_$ok) then start_piece
  else job.done := true;
  if job.done then
    store_$int := [pbu_$interrupt_advance, pbu_$interrupt_enable];
end;
