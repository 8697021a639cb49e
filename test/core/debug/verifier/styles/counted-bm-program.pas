program prog;
procedure request; extern;
begin
  request;
  request;
end.
