// The verifier's rules: when each is reported, and the usual fix. The names are part of the product's interface.

export interface Rule {
  /** Completes "Reported when". */
  when: string;
  fix: string;
}

export const RULES = {
  'dma-unmapped': {
    when: 'a controller uses a bus address with no valid map entry, or a physical page that its unit has not wired',
    fix: 'Wire and map the whole buffer before the start, give the controller the address that the call returned, and undo both only when it has finished.',
  },
  'dma-overrun': {
    when: 'a transfer passes the end of the buffer that was mapped, even within the same page',
    fix: 'Give the controller the address and the length of the buffer that was mapped.',
  },
  'dma-read-only': {
    when: 'a controller writes through a read-only mapping',
    fix: 'Select pbu_map_rw with pbu_$control before mapping a buffer that the controller fills.',
  },
  'dma-dead-buffer': {
    when: 'a transfer reaches a stack frame that has returned, or heap storage that was freed',
    fix: 'Wait for the transfer before returning or freeing, or use a static buffer.',
  },
  'buffer-touched': {
    when: 'the processor writes bytes that a running transfer covers, or reads bytes that it has yet to fill',
    fix: 'Leave the buffer alone until the transfer has ended.',
  },
  'unwire-while-mapped': {
    when: 'a page is unwired while it is still mapped or under transfer',
    fix: 'Undo in the opposite order: wait for the controller or reset it, then unmap or stop the channel, then unwire.',
  },
  'unwire-not-modified': {
    when: 'a page that the controller wrote is unwired with the modify flag false',
    fix: 'Pass true for modify after a transfer into memory; the pager cannot see DMA, and may drop the data.',
  },
  'unmap-mismatch': {
    when: "an unmap's length differs from the map's, or the buffer is unmapped twice",
    fix: 'Unmap each buffer once, with the length that it was mapped with.',
  },
  'map-overwritten': {
    when: 'a map call replaces live entries',
    fix: 'Unmap the earlier buffer first, or map this one further into the area.',
  },
  'leak-wired': {
    when: 'pages are still wired at release or at the death of the process',
    fix: 'Unwire the buffer on every path, failures included, or else in the cleanup routine.',
  },
  'leak-resource': {
    when: 'a map area, DMA channel, eventcount or controller memory is still held at release',
    fix: 'Give it back in the cleanup routine at the latest.',
  },
  'active-at-release': {
    when: 'the controller is still transferring when it is released',
    fix: 'In the cleanup routine, wait for the controller or reset it.',
  },
  'use-after-release': {
    when: 'the CSR page or controller memory is touched after release',
    fix: 'Finish with the controller before giving it up, and forget the pointer afterwards.',
  },
  'status-ignored': {
    when: 'a GPIO call failed, and its status was overwritten or went out of scope unread',
    fix: 'Test the status after the call, or pass it on to the caller.',
  },
  'interrupt-pageable': {
    when: 'the interrupt side touches a page that is not wired, resident or not',
    fix: 'Keep the code and data of the interrupt side in the interrupt library, or wire the page first.',
  },
  'interrupt-call': {
    when: 'the interrupt side calls a routine that only the call side may call',
    fix: 'Call only what /lib/pbu_int_lib has; return pbu_$interrupt_advance and leave the rest to the call side.',
  },
  'interrupt-stack': {
    when: "the interrupt routine outgrows the DDF's stack size",
    fix: 'Give crddf a larger -stack_size, or make large variables static.',
  },
  'interrupt-storm': {
    when: 'the routine re-enables a request that it never cleared, over and over',
    fix: "Clear the controller's request, as its data sheet says, before returning pbu_$interrupt_enable.",
  },
  'interrupt-slow': {
    when: 'the routine runs for more than 5 ms of emulated time',
    fix: 'Do only what cannot wait, and leave long work and polling to the call side.',
  },
  'interrupt-masked': {
    when: 'a wait times out while the controller is requesting on a masked level',
    fix: 'Call pbu_$enable_device before waiting, or return pbu_$interrupt_enable from the interrupt routine.',
  },
  'lost-wakeup': {
    when: 'a wait times out although the interrupt it waits for was served',
    fix: 'Return pbu_$interrupt_advance when the work is done; clear flags and read eventcounts before the start command.',
  },
  'lost-update': {
    when: "an interrupt routine writes a variable between the call side's read and write of it",
    fix: 'Put pbu_$disable_device and pbu_$enable_device around the update, make it atomic, or give the variable one writer.',
  },
  'csr-access': {
    when: 'a read-only register is written, a write-only one is read, or a register is reached with a wrong width',
    fix: 'Declare each register with the offset and size in the data sheet, and keep a copy of what a write-only one holds.',
  },
  'csr-reserved': {
    when: 'a reserved bit or an undefined command is written',
    fix: 'Write only the bits and values that the data sheet defines.',
  },
  'csr-busy': {
    when: 'a command or parameter register is written while the controller is busy (a reset is fine)',
    fix: 'Load the parameters first and the command last, and wait for the end of one operation before the next.',
  },
  'csr-absent': {
    when: 'a plain reference times out; probing with pbu_$read_csr is fine',
    fix: "Probe with pbu_$read_csr in the initialization routine, and check the DDF's addresses against lcard.",
  },
  'csr-not-device': {
    when: 'code from pas or cc reaches a register through a type that is neither device nor volatile',
    fix: 'Declare the registers [device] in Pascal, or #attribute[device] or volatile in C.',
  },
} as const satisfies Record<string, Rule>;

export type RuleName = keyof typeof RULES;

export const RULE_NAMES = Object.keys(RULES) as RuleName[];

export const isRuleName = (name: string): name is RuleName => Object.hasOwn(RULES, name);
