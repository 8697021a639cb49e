#!/com/sh
#*M* build - Builds the store service and its message file. Build bm_example and its DDF first.

cc store -dbs
bind -b store store.bin -noundefined
dlf store.bin
extract store.c -messages store
