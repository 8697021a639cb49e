#!/com/sh
# Describes the converter in /dev/adc. The driver reads its channel and its memory from here.

crddf /dev/adc - <<!
-at
-unit 15
-node *
-csr_page 180 18F
-dma_channel 5
-memory_base D0000 -memory_size 4000
-call_library /lib/adc.lib
-interrupt_library /lib/adc.int.lib
-initialization_routine adc_$init
-cleanup_routine adc_$cleanup
-interrupt_routine 15 adc_$int
-check
-end
!
