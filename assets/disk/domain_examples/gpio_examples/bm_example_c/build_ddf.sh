#!/com/sh
# Describes the bulk memory controller and its C driver in /dev/bm. lcard shows where the card is.

crddf /dev/bm - <<!
-unit 2
-node *
-csr_page 400
-call_library /lib/bm_c.lib
-interrupt_library /lib/bm_c.int.lib
-initialization_routine bm_$init
-cleanup_routine bm_$cleanup
-interrupt_routine 2 bm_$int
-check
-end
!
