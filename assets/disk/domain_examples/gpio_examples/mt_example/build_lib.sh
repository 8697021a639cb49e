#!/com/sh
# Builds the tape driver into /lib, its stream manager and its test program. Run it from this directory.

pas mt_int_lib -pic -dbs
pas mt_lib -pic -dbs
pas mt_mgr -pic -dbs
pas mt_test -dbs

bind -b /lib/mt.int.lib -sys mt_int_lib.bin /lib/pbu_int_lib -mark mt_$int -mark mt_$sio -mark mtcb
bind -b /lib/mt.lib -noundefined -allmark mt_lib.bin
bind -b mt_mgr.lib -noundefined mt_mgr.bin -entry mt_mgr_$start
inty magtape mt_mgr.lib -r
bind -b mt_test mt_test.bin -noundefined
dlf mt_int_lib.bin mt_lib.bin mt_mgr.bin mt_mgr.lib mt_test.bin

# The E comments become a message file, so that the driver's statuses print in words.
extract mt.ins.pas -messages mt
