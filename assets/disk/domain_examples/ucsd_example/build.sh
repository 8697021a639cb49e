#!/com/sh
#*M* build - Builds the unit and its client.
# Run it from this directory, once bm_example has been built; then
#   aqdev /dev/bm -c relay

# The unit comes first, as its client is compiled against its interface.
pas bulk_memory -dbs
pas relay -dbs

# A program that runs needs only the implementation.
lbr -c devices.lib bulk_memory.bin -strip bulk_memory

# The unit is not copied in: the program finds it through its Library Files list each time that it starts.
bind -b relay relay.bin -libfile devices.lib
dlf relay.bin
