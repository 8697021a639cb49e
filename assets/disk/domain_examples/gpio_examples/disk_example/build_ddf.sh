#!/com/sh
# Describes the disk controller and its driver in /dev/disk.

crddf /dev/disk - <<!
-vme
-unit 8
-node *
-csr_page C000
-call_library /lib/disk.lib
-interrupt_library /lib/disk.int.lib
-initialization_routine disk_$init
-cleanup_routine disk_$cleanup
-interrupt_routine 8 disk_$int
-check
-end
!
