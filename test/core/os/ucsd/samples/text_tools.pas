(* String helpers, in the manner of a user group's library. *)
UNIT TextTools;

INTERFACE

CONST MaxWords = 20;

TYPE Str20    = STRING[20];
     LongStr  = STRING[255];
     WordList = RECORD
                  Count: 0..MaxWords;
                  Item:  ARRAY [1..MaxWords] OF Str20
                END;

VAR Splits: INTEGER;

PROCEDURE UpperCase(VAR S: STRING);
PROCEDURE Trim(VAR S: STRING);
PROCEDURE Split(Line: STRING; VAR Words: WordList);
PROCEDURE ReplaceAll(VAR S: STRING; Old, Fresh: STRING);
FUNCTION  ToInteger(S: STRING; VAR N: INTEGER): BOOLEAN;

IMPLEMENTATION

VAR Letters: SET OF CHAR;

PROCEDURE UpperCase;
VAR I: INTEGER;
BEGIN
  FOR I := 1 TO LENGTH(S) DO
    IF S[I] IN ['a'..'z'] THEN S[I] := CHR(ORD(S[I]) - 32)
END;

PROCEDURE Trim;
BEGIN
  WHILE POS(' ', S) = 1 DO DELETE(S, 1, 1);
  WHILE COPY(CONCAT('.', S), LENGTH(S) + 1, 1) = ' ' DO DELETE(S, LENGTH(S), 1)
END;

PROCEDURE Split;
VAR I, First: INTEGER;
BEGIN
  Splits := Splits + 1;
  Line := CONCAT(Line, ' ');
  First := 0;
  WITH Words DO BEGIN
    Count := 0;
    FOR I := 1 TO LENGTH(Line) DO
      IF Line[I] IN Letters THEN BEGIN IF First = 0 THEN First := I END
      ELSE IF First > 0 THEN BEGIN
        Count := Count + 1;
        Item[Count] := COPY(Line, First, I - First);
        First := 0
      END
  END
END;

PROCEDURE ReplaceAll;
VAR At: INTEGER;
BEGIN
  REPEAT
    At := POS(Old, S);
    IF At = 0 THEN EXIT(ReplaceAll);
    DELETE(S, At, LENGTH(Old));
    INSERT(Fresh, S, At)
  UNTIL FALSE
END;

FUNCTION ToInteger;
VAR I: INTEGER;
BEGIN
  ToInteger := FALSE;
  N := 0;
  FOR I := 1 TO LENGTH(S) DO BEGIN
    IF NOT (S[I] IN ['0'..'9']) THEN EXIT(ToInteger);
    N := 10 * N + ORD(S[I]) - ORD('0')
  END;
  ToInteger := S <> ''
END;

BEGIN
  Letters := ['A'..'Z', 'a'..'z', '0'..'9', ''''];
  Splits := 0;
  WRITELN('TextTools ready');
  ***;
  WRITELN(Splits, ' lines were split')
END.
