#!/com/sh
# Describes the tape controller and its driver in /dev/mt0. Run build_lib.sh first: it installs the type.

crddf /dev/mt0 - <<!
-20_bit_addressing
-unit 3
-node *
-csr_page 1400
-memory_base FC00 -memory_size 400
-call_library /lib/mt.lib
-interrupt_library /lib/mt.int.lib
-initialization_routine mt_$init
-cleanup_routine mt_$cleanup
-interrupt_routine 3 mt_$int
-type magtape
-check
-end
!
