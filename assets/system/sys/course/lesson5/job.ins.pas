{ job.ins.pas: what the two sides of the driver share. }

const
  piece_size = 4096;

type
  job_t = record
    unit: pbu_$unit_t;
    card: card_ptr_t;
    area: pbu_$iova_t;          { our part of the I/O map }
    command: char;
    buffer: buffer_ptr_t;       { the whole request, which is wired }
    offset: integer32;          { how far we are in the buffer }
    place: integer32;           { and in the card's storage }
    left: integer32;            { bytes still to move }
    piece: integer32;           { bytes in this piece }
    mapped: buffer_ptr_t;       { this piece, or nil }
    status: status_$t;
    done: [volatile] boolean;   { the whole request has ended }
  end;

var
  job: extern job_t;            { it lives on the interrupt side }

{ So do these, because both sides call them. }
procedure start_piece; extern;
procedure end_piece; extern;
