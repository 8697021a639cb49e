program concordance;  " Counts the words of its input, and prints the commonest as a bar chart "

const
    buckets = 31;
    tab = chr(9);
    letters = ['a'..'z', 'A'..'Z', ''''];
    heading = 'word'(9)'count';

type
    word = varying [20] of char;
    link = ^entry;
    entry = record
        text_of: word;
        count: integer32;
        lines: set of 1..100;
        next: link;
    end;
    vector = array [1..200] of link;

var
    table: array [0..buckets - 1] of link := [* of nil];
    all: vector;
    total, line_number, i: integer;
    line: varying [200] of char;
    report: text;
    status: integer32;
    mean, spread: double;

function lower(in w: word): word;
    var i: integer;
    begin
    lower := '';
    for i := 1 to w.length do
        case w.body[i] of
            '''': next;
            otherwise
                if w.body[i] in ['A'..'Z'] then append(lower, chr(ord(w.body[i]) ! 16#20))
                else append(lower, w.body[i]);
        end;
    end;

function hash(in w: word): integer;
    var h: 0..2147483647; i: integer;
    begin
    h := 0;
    for i := 1 to w.length do h := xor(lshft(h, 5), ord(w.body[i])) + rshft(h, 27);
    hash := h mod buckets;
    end;

procedure note(w: word);
    var slot: ^link;
    begin
    slot := addr(table[hash(w)]);
    while slot^ <> nil and then slot^^.text_of <> w do slot := addr(slot^^.next);
    if slot^ = nil then begin
        new(slot^);
        with slot^^: e do begin e.text_of := w; e.count := 0; e.lines := []; e.next := nil end;
        total := total + 1;
        all[total] := slot^;
        end;
    with slot^^ do begin count := count + 1; lines := lines + [line_number] end;
    end;

procedure split;
    var start, stop: integer;
    begin
    stop := 1;
    repeat
        start := stop;
        while stop <= line.length and then line.body[stop] in letters do stop := stop + 1;
        if stop > start then note(lower(substr(line, start, min(stop - start, lastof(word)))));
        stop := stop + 1;
    until stop > line.length;
    end;

procedure sort(in out v: vector; low, high: integer; function before(a, b: link): boolean);
    var i, last: integer;
    procedure swap(in a, b: integer); var t: link; begin t := v[a]; v[a] := v[b]; v[b] := t end;
    begin
    if low >= high then return;
    last := low;
    for i := low + 1 to high do
        if before(v[i], v[low]) then begin last := last + 1; swap(last, i) end;
    swap(low, last);
    sort(v, low, last - 1, before);
    sort(v, last + 1, high, before);
    end;

function commoner(a, b: link): boolean;
    begin commoner := a^.count > b^.count or else a^.count = b^.count and then a^.text_of < b^.text_of end;

procedure show(var f: text; in e: entry);
    var n: firstof(integer)..lastof(integer);
        bar: static array [1..10] of char := [* of '*'];
    begin
    write(f, e.text_of, tab, bar:e.count);
    for n := 1 to line_number do if n in e.lines then write(f, n:2);
    writeln(f);
    end;

begin
total := 0;
line_number := 0;
while not eof do begin readln(line); line_number := line_number + 1; split end;
sort(all, 1, total, commoner);

open(report, 'report', 'UNKNOWN', status);
if status <> 0 then return;
rewrite(report);
writeln(report, heading);
for i := 1 to total do begin
    if all[i]^.count < 2 then exit;
    show(report, all[i]^);
    end;
reset(report);
while not eof(report) do begin readln(report, line); writeln(line) end;
close(report);

mean := 0; spread := 0;
for i := 1 to total do mean := mean + all[i]^.count / total;
for i := 1 to total do spread := spread + (all[i]^.count - mean) ** 2;
writeln(total:1, ' words, mean', mean:7:4, ', deviation', sqrt(spread / total):7:4);
end.
