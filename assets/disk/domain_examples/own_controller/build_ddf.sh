#!/com/sh
# Describes the checksum engine and its driver in /dev/crc0.

crddf /dev/crc0 - <<!
-unit 4
-node *
-csr_page 2000
-call_library /lib/crc.lib
-interrupt_library /lib/crc.int.lib
-initialization_routine crc_$init
-cleanup_routine crc_$cleanup
-interrupt_routine 4 crc_$int
-check
-end
!
