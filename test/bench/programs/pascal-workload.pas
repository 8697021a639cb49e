{ Five kernels that lean on what Pascal adds to C: sets, packed arrays, nested routines, pointers to records, and
  reals. Each prints a checksum. Free Pascal compiles the same text, and gives the expected output. }
program pascal_workload;

const
  board = 11;
  order = 60;
  text_length = 30000;
  keys = 4000;

type
  squares = set of 0..31;
  matrix = array [1..order, 1..order] of double;
  link = ^entry;
  entry = record
    key, count: integer32;
    left, right: link;
  end;

var
  seed: integer32;
  letters: packed array [1..text_length] of char;
  a, b, product: matrix;

function next_random (limit: integer32): integer32;
begin
  seed := (seed * 75 + 74) mod 65537;
  next_random := seed mod limit;
end;

function queens: integer32;
var
  found: integer32;
  columns, rising, falling: squares;

  procedure place (row: integer);
  var column: integer;
  begin
    if row = board then found := found + 1
    else for column := 0 to board - 1 do
      if not ((column in columns) or (row + column in rising) or (row - column + board in falling)) then begin
        columns := columns + [column];
        rising := rising + [row + column];
        falling := falling + [row - column + board];
        place(row + 1);
        columns := columns - [column];
        rising := rising - [row + column];
        falling := falling - [row - column + board];
      end;
  end;

begin
  found := 0;
  columns := [];
  rising := [];
  falling := [];
  place(0);
  queens := found;
end;

function scan_text: integer32;
var
  round, i, score, run: integer32;
begin
  for i := 1 to text_length do letters[i] := chr(32 + next_random(95));
  score := 0;
  for round := 1 to 200 do begin
    run := 0;
    for i := 1 to text_length do
      if letters[i] in ['a'..'z', 'A'..'Z', '_'] then run := run + 1
      else begin
        case run mod 4 of
          0: score := score + 1;
          1: score := score + ord(letters[i]);
          2, 3: score := score + run * round;
        end;
        run := 0;
      end;
    score := score mod 1000003;
  end;
  scan_text := score;
end;

procedure add_key (var tree: link; wanted: integer32);
begin
  if tree = nil then begin
    new(tree);
    with tree^ do begin
      key := wanted;
      count := 1;
      left := nil;
      right := nil;
    end;
  end
  else with tree^ do
    if wanted < key then add_key(left, wanted)
    else if wanted > key then add_key(right, wanted)
    else count := count + 1;
end;

function weigh_and_free (tree: link; depth: integer32): integer32;
begin
  if tree = nil then weigh_and_free := 0
  else begin
    weigh_and_free :=
      tree^.count * depth + weigh_and_free(tree^.left, depth + 1) + weigh_and_free(tree^.right, depth + 1);
    dispose(tree);
  end;
end;

function trees: integer32;
var
  round, i, weight: integer32;
  tree: link;
begin
  weight := 0;
  for round := 1 to 5 do begin
    tree := nil;
    for i := 1 to 80000 do add_key(tree, next_random(keys));
    weight := weight + weigh_and_free(tree, 1);
  end;
  trees := weight;
end;

{ The elements are small whole numbers, so every precision gives the same sums. }
function matrices: integer32;
var
  round, i, j, k: integer;
  sum, trace: double;
begin
  trace := 0;
  for round := 1 to 40 do begin
    for i := 1 to order do
      for j := 1 to order do begin
        a[i, j] := next_random(10);
        b[i, j] := next_random(10);
      end;
    for i := 1 to order do
      for j := 1 to order do begin
        sum := 0;
        for k := 1 to order do sum := sum + a[i, k] * b[k, j];
        product[i, j] := sum;
      end;
    for i := 1 to order do trace := trace + product[i, i];
  end;
  matrices := trunc(trace);
end;

function divisors: integer32;
var
  i, j, x, y, rest, total: integer32;
begin
  total := 0;
  for i := 1 to 1200 do
    for j := 1 to 1200 do begin
      x := i;
      y := j;
      while y <> 0 do begin
        rest := x mod y;
        x := y;
        y := rest;
      end;
      total := total + x;
    end;
  divisors := total;
end;

begin
  seed := 1;
  writeln('queens ', queens:1);
  writeln('text ', scan_text:1);
  writeln('trees ', trees:1);
  writeln('matrices ', matrices:1);
  writeln('divisors ', divisors:1);
end.
