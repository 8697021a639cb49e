{ A second driver for bm, in the idiom of the manual's listing: capitals, pointers as variant records, 16-bit calls,
  and plain integers that hold 32768 and bus addresses. }
%INCLUDE '/SYS/INS/BASE.INS.PAS';
%INCLUDE '/SYS/INS/PBU.INS.PAS';

CONST
    CHUNK = 32768;
TYPE
    REGISTERS_T = [DEVICE] PACKED RECORD
        COMMAND : CHAR;
        STATUS  : CHAR;
        IOVA    : INTEGER;
        COUNT   : INTEGER;
        PLACE   : INTEGER32;
        END;
    REGISTERS_PTR_T = RECORD CASE INTEGER OF
        0 : (C : ^REGISTERS_T);
        1 : (P : PBU_$CSR_PAGE_PTR_T);
        END;
    CURSOR_T = RECORD CASE INTEGER OF
        0 : (P : ^PBU_$BUFFER_T);
        1 : (I : INTEGER32);
        END;
VAR
    JOB : EXTERN RECORD
        UNIT    : PBU_$UNIT_T;
        CSR     : REGISTERS_PTR_T;
        AREA    : INTEGER;
        COMMAND : CHAR;
        CURSOR  : CURSOR_T;
        PIECE   : INTEGER;
        LEFT, PLACE : INTEGER32;
        RESULT  : STATUS_$T;
        END;

PROCEDURE STORE_$NEXT; EXTERN;
