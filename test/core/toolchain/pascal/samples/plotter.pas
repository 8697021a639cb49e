{ PLOTTER.PAS, driver for an imaginary pen plotter.  The CSR page is ordinary memory, so it runs anywhere. }

PROGRAM plotter;

%NOLIST;
%INCLUDE '/sys/ins/base.ins.pas';
%INCLUDE '/sys/ins/vfmt.ins.pas';
%INCLUDE '/sys/ins/error.ins.pas';
%INCLUDE '/sys/ins/pbu.ins.pas';
%LIST;
%VAR tracing

CONST   pl_$modc         = 16#0F000000;
        pl_$queue_full   = pl_$modc + 1;
        pl_$ring_size    = 4;
        pl_$up_cmd       = chr(16#01);
        pl_$down_cmd     = chr(2#10);

ATTRIBUTE register = DEVICE, ALIGNED(1);

TYPE    pl_$flag_t  = (pl_$busy, pl_$no_paper, pl_$done);
        pl_$status_t = PACKED RECORD CASE INTEGER OF
            0: (attention: boolean;                 { bit 15 }
                pen: 0..7;                          { bits 14-12 }
                flags: SET OF pl_$flag_t;           { bits 11-9 }
                dx: -256..255);
            1: (all: pinteger);
            2: (hi, lo: char);
            END;

        pl_$csr_page_t = [register] PACKED RECORD
            command  : char;                        { 00 }
            pad      : ARRAY [1..3] OF char;        { 01 }
            status   : pl_$status_t;                { 04 }
            position : ARRAY [(x_axis, y_axis)] OF integer;
            count    : [BYTE] 0..255;
            END;

        pl_$csr_ptr_t = RECORD CASE INTEGER OF
            0: (c: ^pl_$csr_page_t);
            1: (p: pbu_$csr_page_ptr_t);
            2: (i: linteger);
            END;

        pl_$move_t = RECORD x, y: integer; down: boolean END;
        pl_$buffer_t = ARRAY [0..1023] OF pl_$move_t;

        pl_$cb_t = RECORD
            csr        : pl_$csr_ptr_t;
            flags      : PACKED RECORD init, wired: boolean; pad: SET OF 1..5; END;
            head, tail : [VOLATILE] 0..pl_$ring_size - 1;
            ring       : ARRAY [0..pl_$ring_size - 1] OF pl_$move_t;
            name       : VARYING [16] OF char;
            END;

VAR     page_image : pl_$csr_page_t;
        plcb       : pl_$cb_t := [flags := [init := false], head := 0, 0, name := 'plotter'];
        interrupts : [ATOMIC] integer32 := 0;
        square     : ARRAY [1..*] OF pl_$move_t := [[0, 0, false], [300, 0, true], 2 OF [300, -20, true], [y := 7]];
        status     : status_$t;
        sent       : pinteger;

FUNCTION pl_$int (IN unit: pbu_$unit_t): pbu_$interrupt_return_t;
BEGIN
    interrupts := interrupts + 1;
    WITH plcb, csr.c^: csr DO BEGIN
        IF head = tail THEN BEGIN
            csr.status.flags := csr.status.flags - [pl_$busy] + [pl_$done];
            pl_$int := [pbu_$interrupt_advance, pbu_$interrupt_enable];
            RETURN;
            END;
        WITH ring[tail] DO BEGIN
            IF down THEN csr.command := pl_$down_cmd ELSE csr.command := pl_$up_cmd;
            csr.status.dx := max(-256, min(255, x - csr.position[x_axis]));
            csr.position[x_axis] := x;
            csr.position[y_axis] := y;
            END;
        csr.count := csr.count + 1;
        tail := (tail + 1) MOD pl_$ring_size;
        END;
    pl_$int := [pbu_$interrupt_enable];
END;   { of pl_$int }

PROCEDURE pl_$put (IN buffer: UNIV pl_$buffer_t; IN length: linteger; OUT sent: pinteger; OUT status: status_$t);
LABEL   full;
VAR     following: integer;
BEGIN
    status.all := status_$ok;
    sent := 0;
    WHILE sent < length DIV sizeof(pl_$move_t) DO WITH plcb DO BEGIN
        following := succ(head) & (pl_$ring_size - 1);
        IF following = tail THEN GOTO full;
        %DEBUG; writeln('queueing ', sent);
        ring[head] := buffer[sent];
        head := following;
        sent := sent + 1;
        END;
    RETURN;
full:
    status.all := pl_$queue_full;
    status.fail := true;
END;

BEGIN
    plcb.csr.p := addr(page_image);
    plcb.flags.init := plcb.csr.i & 1 = 0;
    WITH plcb.csr.c^.status DO BEGIN all := 0; pen := 5; flags := [pl_$busy]; END;
    pl_$put(square, sizeof(square), sent, status);
    %IF tracing %THEN error_$print(status); %ENDIF
    vfmt_$write5('%a: %wd sent, status %lh%.', plcb.name.body, plcb.name.length, sent, status.all, 0);
    WHILE NOT (pbu_$interrupt_advance IN pl_$int(2)) DO
        writeln(ord(page_image.command):2, page_image.status.dx:5, page_image.position[y_axis]:5);
    vfmt_$write2('status %wh after %ld interrupts%.', page_image.status.all, interrupts);
    writeln(integer32(addr(page_image.count)) - plcb.csr.i:1, plcb.flags.init:5);
END.
