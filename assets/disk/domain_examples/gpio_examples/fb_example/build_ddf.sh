#!/com/sh
# Describes the frame buffer in /dev/fb: two interrupt levels with no routines, and shared memory.

crddf /dev/fb - <<!
-vme -share
-unit 9
-node *
-csr_page C400
-memory_base 380000 -memory_size 30000
-call_library /lib/fb.lib
-initialization_routine fb_$init
-cleanup_routine fb_$cleanup
-interrupt_routine 9
-interrupt_routine 10
-check
-end
!
