#!/com/sh
# Builds the driver and try, and describes the device in /dev/store. Run it from this folder.
# A driver in C is taken if there is one, and otherwise the one in Pascal.

if existf driver.c then cc driver.c -pic -dba else pas driver.pas -pic -dba endif
bind -b /lib/store.lib -noundefined -allmark driver.bin

# The interrupt side is a library of its own, which the system keeps in memory.
if existf interrupt.c then cc interrupt.c -pic -dba else pas interrupt.pas -pic -dba endif
bind -b /lib/store.int.lib -allres -allmark interrupt.bin /lib/pbu_int_lib
dlf driver.bin interrupt.bin

# A DDF tells the system where the card is, and which routines to call.
crddf /dev/store - <<!
-unit 2
-node *
-csr_page 400
-call_library /lib/store.lib
-interrupt_library /lib/store.int.lib
-interrupt_routine 2 store_$int
-initialization_routine store_$init
-cleanup_routine store_$cleanup
-end
!

if existf try.pas then
  pas try.pas -dba
  bind -b try try.bin -noundefined
  dlf try.bin
endif
