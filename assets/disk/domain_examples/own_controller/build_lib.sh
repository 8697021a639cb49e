#!/com/sh
# Builds the checksum driver into /lib, and its test program. Run it from this directory.

cc crc_int_lib -pic -dbs
cc crc_lib -pic -dbs
cc crc_test -dbs

bind -b /lib/crc.int.lib -sys -allmark crc_int_lib.bin /lib/pbu_int_lib
bind -b /lib/crc.lib -noundefined -allmark crc_lib.bin
bind -b crc_test crc_test.bin -noundefined
dlf crc_int_lib.bin crc_lib.bin crc_test.bin

# The E comments become a message file, so that the driver's statuses print in words.
extract crc.h -messages crc
