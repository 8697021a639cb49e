#!/com/sh
# Describes the two serial cards. With -multiple, the second to be acquired uses the first one's libraries.

crddf /dev/uart0 - <<!
-at -multiple
-unit 4
-node *
-csr_page 3F8
-call_library /lib/uart.lib
-interrupt_library /lib/uart.int.lib
-initialization_routine uart_$init
-cleanup_routine uart_$cleanup
-interrupt_routine 4 uart_$int
-check
-end
!

crddf /dev/uart1 - <<!
-at -multiple
-unit 7
-node *
-csr_page 2F8
-call_library /lib/uart.lib
-interrupt_library /lib/uart.int.lib
-initialization_routine uart_$init
-cleanup_routine uart_$cleanup
-interrupt_routine 7 uart_$int
-check
-end
!
