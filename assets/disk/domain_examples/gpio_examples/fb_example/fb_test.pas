{ fb_test.pas: has the card draw colour bars, and checks them through the shared memory.
  Run it with:  aqdev /dev/fb -c fb_test }

program fb_test;

%nolist;
%include '/sys/ins/base.ins.pas';
%include '/sys/ins/error.ins.pas';
%include '/sys/ins/pbu.ins.pas';
%include '/sys/ins/pgm.ins.pas';
%include 'fb.ins.pas';
%list;

const
  ddf = '/dev/fb';
  bars = 8;
  bar_width = fb_$width div bars;

type
  message_t = varying [40] of char;

var
  picture: fb_$picture_ptr_t;
  length: integer32;
  bar, x: integer;
  status: status_$t;

procedure require (in condition: boolean; in what: message_t);
begin
  if condition and (status.all = status_$ok) then return;
  writeln('fb_test: ', what, ' failed.');
  if status.all <> status_$ok then error_$print(status);
  pgm_$set_severity(pgm_$error);
  pgm_$exit;
end;

function colour_of (in bar: integer): integer;
begin
  colour_of := 255 - (bar mod 2) * fb_$blue - (bar div 2 mod 2) * fb_$red - (bar div 4) * fb_$green;
end;

begin
  picture := pbu_$mem_ptr(ddf, sizeof(ddf), length, status);
  require(length = sizeof(fb_$picture_t), 'finding the picture');

  fb_$await_retrace(status);
  require(true, 'waiting for the retrace');
  for bar := 0 to bars - 1 do begin
    fb_$fill(bar * bar_width, 0, bar_width, fb_$height, colour_of(bar), status);
    require(true, 'filling');
  end;
  writeln('Drew ', bars:1, ' bars.');

  for x := 0 to fb_$width - 1 do
    require(ord(picture^[x mod fb_$height, x]) = colour_of(x div bar_width), 'checking the picture');
  writeln('fb_test passed.');
end.
