#!/com/sh
# Builds the frame buffer driver into /lib, and its two programs. Run it from this directory.

pas fb_lib -pic -dbs
pas fb_test -dbs
pas fb_cross -dbs

# A shared driver marks its entry points one by one, never with -allmark.
bind -b /lib/fb.lib fb_lib.bin -mark fb_$init -mark fb_$cleanup -mark fb_$fill -mark fb_$await_retrace
bind -b fb_test fb_test.bin -noundefined
bind -b fb_cross fb_cross.bin
dlf fb_lib.bin fb_test.bin fb_cross.bin

# The E comments become a message file, so that the driver's statuses print in words.
extract fb.ins.pas -messages fb
