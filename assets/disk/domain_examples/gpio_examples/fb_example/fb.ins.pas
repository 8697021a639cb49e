{*M* fb.ins - What a program needs in order to use the frame buffer. Include /sys/ins/base.ins.pas first. }
{*P* NAME: fb.ins  PURPOSE: The two routines need aqdev; the picture is open to any process, through pbu_$mem_ptr. }

const
  fb_$width = 512;
  fb_$height = 384;

  { A pixel has three bits of red, three of green and two of blue. }
  fb_$red = 16#E0;
  fb_$green = 16#1C;
  fb_$blue = 16#03;

  fb_$no_controller = 16#0F050001;
  fb_$timeout       = 16#0F050002;
  fb_$quit          = 16#0F050003;

{*E* ERROR: fb_$no_controller  MESSAGE: no controller }
{*E* ERROR: fb_$timeout  MESSAGE: timed out }
{*E* ERROR: fb_$quit  MESSAGE: quit during the wait }

type
  fb_$picture_t = [device] array [0..fb_$height - 1, 0..fb_$width - 1] of char;
  fb_$picture_ptr_t = ^fb_$picture_t;

{*F* NAME: fb_$fill  PURPOSE: Fills a rectangle with one colour. }
procedure fb_$fill (in x, y, width, height, colour: integer; out status: status_$t); extern;

{*F* NAME: fb_$await_retrace  PURPOSE: Waits for the next vertical retrace. }
procedure fb_$await_retrace (out status: status_$t); extern;
