{ fb_cross.pas: draws a cross on the picture. It never calls the driver, so any process can run it while
  another holds the device: try it from a second shell, or as "fb_cross &" under aqdev /dev/fb. }

program fb_cross;

%nolist;
%include '/sys/ins/base.ins.pas';
%include '/sys/ins/error.ins.pas';
%include '/sys/ins/pbu.ins.pas';
%include '/sys/ins/pgm.ins.pas';
%include 'fb.ins.pas';
%list;

const
  ddf = '/dev/fb';
  grey = chr(16#92);

var
  picture: fb_$picture_ptr_t;
  length: integer32;
  x, y: integer;
  status: status_$t;

begin
  picture := pbu_$mem_ptr(ddf, sizeof(ddf), length, status);
  if status.all <> status_$ok then begin
    error_$print(status);
    pgm_$set_severity(pgm_$error);
    pgm_$exit;
  end;

  for x := 0 to fb_$width - 1 do begin
    y := x * fb_$height div fb_$width;
    picture^[y, x] := grey;
    picture^[fb_$height - 1 - y, x] := grey;
  end;
end.
