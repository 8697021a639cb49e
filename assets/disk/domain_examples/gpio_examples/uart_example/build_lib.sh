#!/com/sh
# Builds the serial driver into /lib, and its test program. Run it from this directory, on a dn3000.

cc uart_int_lib -pic -dbs
cc uart_lib -pic -dbs
cc uart_test -dbs

bind -b /lib/uart.int.lib -sys uart_int_lib.bin /lib/pbu_int_lib -mark uart_$int -mark uart_$lines
bind -b /lib/uart.lib -noundefined uart_lib.bin -mark uart_$init -mark uart_$cleanup -mark uart_$read -mark uart_$write
bind -b uart_test uart_test.bin -noundefined
dlf uart_int_lib.bin uart_lib.bin uart_test.bin

# The E comments become a message file, so that the driver's statuses print in words.
extract uart.h -messages uart
