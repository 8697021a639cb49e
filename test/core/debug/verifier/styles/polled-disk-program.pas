program prog;
type sector_t = array [1..512] of char;
function get (in number: integer32; var data: sector_t): boolean; extern;
function put (in number: integer32; var data: sector_t): boolean; extern;

procedure try;
var data: sector_t;
begin
  data[512] := 'x';
  if not put(7, data) then return;
  data[512] := ' ';
  if get(7, data) then writeln('got ', data[512]);
end;

begin
  try;
end.
