program puzzles;
{ Queens, a sieve, Roman numerals, sorted names and a little arithmetic. }

const size = 6;

type suit = (clubs, diamonds, hearts, spades);
     card = packed record rank: 2..14; kind: suit; shown: boolean end;
     name = string[7];

var column: array [1..size] of 1..size;
    solutions, i, j: integer;
    sieve: packed array [2..60] of boolean;
    names: array [1..6] of name;
    spare: name;
    hand: array [suit] of card;
    s: suit;
    line: string;
    x: real;

procedure place(row: integer);
var c: integer;
  function safe: boolean;
  var r: integer;
  begin
    safe := false;
    for r := 1 to row - 1 do
      if (column[r] = c) or (abs(column[r] - c) = row - r) then exit(safe);
    safe := true
  end;
begin
  if row > size then begin
    solutions := solutions + 1;
    for c := 1 to size do write(column[c]:2);
    writeln
  end
  else for c := 1 to size do if safe then begin column[row] := c; place(row + 1) end
end;

procedure roman(n: integer; var numeral: string);
  procedure take(worth: integer; letters: string);
  begin
    while n >= worth do begin insert(letters, numeral, length(numeral) + 1); n := n - worth end
  end;
begin
  numeral := '';
  take(1000, 'M'); take(900, 'CM'); take(500, 'D'); take(400, 'CD'); take(100, 'C'); take(90, 'XC');
  take(50, 'L'); take(40, 'XL'); take(10, 'X'); take(9, 'IX'); take(5, 'V'); take(4, 'IV'); take(1, 'I')
end;

begin
  solutions := 0;
  place(1);
  writeln(solutions, ' solutions');

  for i := 2 to 60 do sieve[i] := true;
  for i := 2 to 60 do
    if sieve[i] then begin
      write(i, ' ');
      for j := 2 to 60 div i do sieve[i * j] := false
    end;
  writeln;

  roman(1984, line); writeln(line:12, pos('XXX', line):3, ' ', copy(line, 2, 3), pos('Z', line):2);

  names[1] := 'ab '; names[2] := 'ab'; names[3] := ''; names[4] := 'B'; names[5] := 'abacus'; names[6] := 'a';
  for i := 1 to 5 do
    for j := 1 to 6 - i do
      if names[j] > names[j + 1] then begin spare := names[j]; names[j] := names[j + 1]; names[j + 1] := spare end;
  for i := 1 to 6 do write('<', names[i], '>');
  writeln(' ', 'ab' = 'ab ', ' ', names[3] = 'a', ' ', sizeof(spare), ' ', ord(names[6][0]));

  for s := clubs to spades do
    with hand[s] do begin rank := 11 + ord(s); kind := s; shown := s >= hearts end;
  for s := spades downto clubs do
    case hand[s].kind of
      clubs, spades: write(hand[s].rank:3, 'b');
      hearts: write(hand[s].shown:6)
    end;
  writeln;

  x := 2;
  writeln(sqrt(x):8:4, exp(x):8:3, x * 7.3:4:0, -17 div 5:4, -17 mod 5:4, round(x * 1.3):3, trunc(-x * 1.3):3)
end.
