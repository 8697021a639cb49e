{$S+,G+}
PROGRAM Index(INPUT, OUTPUT);
(* Counts the words of its input in a tree, keeps them in a file of records, and reports from the file. *)

USES {$U text_tools.code} TextTools;

TYPE Link  = ^Node;
     Entry = RECORD Name: Str20; Times: INTEGER; Share: REAL END;
     Node  = RECORD Data: Entry; Left, Right: Link END;

VAR Root: Link;
    Total, Sum, Kinds: INTEGER;
    Store: FILE OF Entry;
    Report: TEXT;

SEGMENT PROCEDURE Gather;
VAR Line, Word: STRING;
    Words: WordList;
    I, N: INTEGER;

  PROCEDURE Enter(VAR P: Link; Name: Str20);
  BEGIN
    IF P = NIL THEN BEGIN
      NEW(P);
      P^.Data.Name := Name; P^.Data.Times := 1; P^.Left := NIL; P^.Right := NIL
    END
    ELSE WITH P^, Data DO
      IF Word < Name THEN Enter(Left, Word)
      ELSE IF Word > Name THEN Enter(Right, Word)
      ELSE Times := Times + 1
  END;

BEGIN
  WHILE NOT EOF DO BEGIN
    READLN(Line);
    Trim(Line);
    ReplaceAll(Line, '&', ' and ');
    WRITELN('[', Line, ']', LENGTH(Line):4);
    Split(Line, Words);
    FOR I := 1 TO Words.Count DO BEGIN
      Word := Words.Item[I];
      UpperCase(Word);
      IF ToInteger(Word, N) THEN Sum := Sum + N
      ELSE BEGIN Enter(Root, Word); Total := Total + 1 END
    END
  END
END;

PROCEDURE Save(P: Link);
BEGIN
  IF P = NIL THEN EXIT(Save);
  Save(P^.Left);
  P^.Data.Share := 100 * P^.Data.Times / Total;
  WRITE(Store, P^.Data);
  Kinds := Kinds + 1;
  Save(P^.Right)
END;

SEGMENT PROCEDURE Print;
VAR I: INTEGER;
    E: Entry;
    Number, Line: STRING;
    Bar: PACKED ARRAY [1..8] OF CHAR;
    Ch: CHAR;
BEGIN
  REWRITE(Report, 'REPORT.TEXT');
  RESET(Store, 'WORDS.DATA');
  FOR I := Kinds - 1 DOWNTO 0 DO BEGIN
    SEEK(Store, I);
    READ(Store, E);
    STR(I, Number);
    FILLCHAR(Bar, SIZEOF(Bar), '.');
    FILLCHAR(Bar[2], E.Times, '*');
    WRITELN(Report, CONCAT('#', Number):4, E.Name:10, E.Times:3, E.Share:7:2, ' ', Bar, ' ', ODD(E.Times))
  END;
  CLOSE(Store);
  CLOSE(Report, LOCK);
  RESET(Report, 'REPORT.TEXT');
  WHILE NOT EOF(Report) DO BEGIN
    Line := '';
    WHILE NOT EOLN(Report) DO BEGIN
      READ(Report, Ch);
      Number := ' '; Number[1] := Ch;
      Line := CONCAT(Line, Number)
    END;
    READLN(Report);
    WRITELN(Line)
  END;
  CLOSE(Report)
END;

BEGIN
  Root := NIL; Total := 0; Sum := 0; Kinds := 0;
  Gather;
  REWRITE(Store, 'WORDS.DATA');
  Save(Root);
  CLOSE(Store, LOCK);
  Print;
  WRITELN(Total, ' words; the numbers add up to ', Sum)
END.
