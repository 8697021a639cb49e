// Builds the program that a sample is explored with, and the driver that is its neighbour.
const SOURCES = import.meta.glob('./workloads/*', { query: '?raw', import: 'default', eager: true });

const ON_MULTIBUS = '-unit 5 -initialization_routine take_lowest_map -cleanup_routine free_map';
const NEIGHBOURS = {
  bm: ON_MULTIBUS,
  mt: ON_MULTIBUS,
  uart: '-at -unit 4 -csr_page 3F8 -initialization_routine leave_line_in_use',
};

/** `files` go in the sample's folder, where `build` makes `workload.bin`. */
export function workloadOf(name) {
  const source = (leaf) => SOURCES[`./workloads/${leaf}`];
  const files = {
    'workload.h': source('workload.h'),
    'workload.c': source(`${name}.c`),
    'neighbour.c': source('neighbour.c'),
  };
  const neighbour = `cc neighbour -pic -nwarn; bind -b /lib/neighbour.lib -allmark neighbour.bin
    crddf /dev/neighbour -node * -call_library /lib/neighbour.lib ${NEIGHBOURS[name]}`;
  return { files, build: `cc workload -nwarn; ${NEIGHBOURS[name] ? neighbour : ''}` };
}
