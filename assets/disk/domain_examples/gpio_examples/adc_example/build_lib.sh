#!/com/sh
# Builds the converter's driver into /lib, and its test program. Run it from this directory, on a dn3000.

cc adc_int_lib -pic -dbs
cc adc_lib -pic -dbs
cc adc_test -dbs

bind -b /lib/adc.int.lib -sys adc_int_lib.bin /lib/pbu_int_lib -mark adc_$int -mark adccb
bind -b /lib/adc.lib -noundefined -allmark adc_lib.bin -align adc_buffer page
bind -b adc_test adc_test.bin -noundefined
dlf adc_int_lib.bin adc_lib.bin adc_test.bin

# The E comments become a message file, so that the driver's statuses print in words.
extract adc.h -messages adc
