#!/com/sh
# Builds the disk driver into /lib, and its test program. Run it from this directory.

pas disk_int_lib -pic -dbs
pas disk_lib -pic -dbs
pas disk_test -dbs

bind -b /lib/disk.int.lib -sys disk_int_lib.bin /lib/pbu_int_lib -mark disk_$int -mark disk_$sio -mark diskcb
bind -b /lib/disk.lib -noundefined -allmark disk_lib.bin
bind -b disk_test disk_test.bin -noundefined
dlf disk_int_lib.bin disk_lib.bin disk_test.bin

# The E comments become a message file, so that the driver's statuses print in words.
extract disk.ins.pas -messages disk
