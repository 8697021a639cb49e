extern long add_up();
main() { printf("got %ld\n", add_up(3)); return 0; }
