#!/com/sh
# Builds the bulk memory driver into /lib, and its test program. Run it from this directory.

cc bm_int_lib -pic -dbs
cc bm_lib -pic -dbs
cc bm_test -dbs

# The interrupt side may leave nothing unresolved, so -sys must list nothing.
bind -b /lib/bm_c.int.lib -sys - <<!
bm_int_lib.bin /lib/pbu_int_lib
-mark bm_$int
-mark bm_$sio
-mark bm_$unmap
-mark bmcb
-end
!

# The call side finds the interrupt side's marked names when the device is acquired.
bind -b /lib/bm_c.lib -noundefined - <<!
bm_lib.bin
-mark bm_$init
-mark bm_$cleanup
-mark bm_$read
-mark bm_$write
-mark bm_$wait
-end
!

# A program is never bound with the driver: it finds the entry points when it is loaded.
bind -b bm_test bm_test.bin -noundefined
dlf bm_int_lib.bin bm_lib.bin bm_test.bin

# The E comments become a message file, so that the driver's statuses print in words.
extract bm.h -messages bm
