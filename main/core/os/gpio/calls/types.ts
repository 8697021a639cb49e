// The constants and types of /sys/ins/pbu, and the parameters that most of its calls share.
import { PAGE_SIZE } from '../../../cpu/processor.ts';
import { pathname, pinteger, uid } from '../../calls/base.ts';
import { input, reference, univ } from '../../calls/define-call.ts';
import type { Constant } from '../../calls/family.ts';
import {
  alias,
  arrayOf,
  char,
  enumeration,
  field,
  type GuestType,
  integer,
  integer32,
  pointerTo,
  record,
  type ScalarType,
  setOf,
  subrange,
  univPointer,
} from '../../calls/types.ts';
import { DDF_FLAGS, DDF_LENGTH, HIGHEST_VERSION, NAME_LENGTH, PATHNAME_LENGTH } from '../ddf/ddf.ts';

export const HIGHEST_USER_ADDRESS = 0x7fffffff;

export const PBU_CONSTANTS: Constant[] = [
  { name: 'pbu_$ddf_ep_name_len', value: NAME_LENGTH, summary: 'longest entry point name in a DDF' },
  { name: 'pbu_$ddf_pathname_len', value: PATHNAME_LENGTH },
  { name: 'pbu_$max_ddf_len', value: DDF_LENGTH },
  { name: 'pbu_$ddf_lowest_version', value: 1 },
  { name: 'pbu_$ddf_highest_version', value: HIGHEST_VERSION },
  { name: 'pbu_$ddf_current_version', value: HIGHEST_VERSION },
  { name: 'pbu_$no_csr_iova', value: -1, summary: 'the device has no CSR page' },
  { name: 'pbu_$mt_unit', value: 3, summary: 'magtape' },
  { name: 'pbu_$sm_unit', value: 4, summary: 'storage module' },
  { name: 'pbu_$sm0_unit', value: 4 },
  { name: 'pbu_$lpr_unit', value: 6, summary: 'line printer' },
  { name: 'pbu_$iic_unit', value: 6, summary: 'internet interface controller' },
  { name: 'pbu_$mt1_unit', value: 7, summary: 'second magtape' },
  { name: 'pbu_$max_unit', value: 7, summary: 'highest MULTIBUS unit' },
  { name: 'pbu_$min_vme_unit', value: 8 },
  { name: 'pbu_$max_vme_unit', value: 15 },
  { name: 'pbu_$max_at_unit', value: 15 },
  { name: 'bytes_per_page', value: PAGE_SIZE },
  { name: 'pbu_$max_virtual_address', value: HIGHEST_USER_ADDRESS, hex: true },
];

export const unitType = subrange('pbu_$unit_t', 0, 15, "A device's lowest interrupt level.");
export const unitSet = setOf('pbu_$unit_set_t', unitType);
const shortIova = subrange('pbu_$iova_t', 0, 0xffff, 'A bus address.');
const longIova = alias('pbu2_$iova_t', integer32, 'A bus address of more than 16 bits.');
const buffer = arrayOf('pbu_$buffer_t', char, 0, PAGE_SIZE - 1, 'Passed as univ, so a buffer may have any size.');
const csrPage = arrayOf('pbu_$csr_page_t', char, 0, PAGE_SIZE - 1);
export const addressList = arrayOf('pbu_$pa_list_t', univPointer, 1, 64, 'The physical address of each page.');
export const channelType = subrange('pbu_$dma_channel_t', 0, 7);

export const directionType = enumeration(
  'pbu_$dma_direction_t',
  ['pbu_dma_read', 'pbu_dma_write'],
  'Read stores into memory.',
);
const dmaOption = enumeration('pbu_$dma_opt_t', [
  'pbu_dma_auto_init',
  'pbu_dma_adr_decr',
  'pbu_dma_cascade',
  'pbu_dma_ext_mem',
]);
export const dmaOptions = setOf('pbu_$dma_opts_t', dmaOption);
export const DmaOption = { autoInit: 1, decrement: 2, cascade: 4, extension: 8, all: 15 };

export const eventcountKey = enumeration('pbu_$get_ec_key_t', ['pbu_$get_device_ec']);
const interruptFlag = enumeration('pbu_$interrupt_flags_t', ['pbu_$interrupt_enable', 'pbu_$interrupt_advance']);
export const InterruptFlag = { enable: 1, advance: 2 };

const controlOption = enumeration('pbu_$opt_t', [
  'pbu_map_r',
  'pbu_map_rw',
  'pbu_swap_off',
  'pbu_swap_words',
  'pbu_swap_bytes',
]);
export const controlOptions = setOf('pbu_$opts_t', controlOption);
export const Control = { mapRead: 1, mapWrite: 2, swapOff: 4, swapWords: 8, swapBytes: 16 };
export const DEFAULT_CONTROL = Control.mapWrite | Control.swapOff;

export const waitIndex = subrange('pbu_$wait_index_t', 0, 2, '0 interrupt, 1 time-out, 2 quit.');
const wireOption = enumeration('pbu_$wire_spec_opt_t', ['pbu_$wired_buffer', 'pbu_$contiguous']);
export const wireOptions = setOf('pbu_$wire_spec_opts_t', wireOption);
export const WireOption = { alreadyWired: 1, contiguous: 2 };

export const infoType = record(
  'pbu_$info_t',
  [field('version', integer), field('bus_kinds', integer), field('map_kinds', integer)],
  'Bus kinds: 1 16-bit MULTIBUS, 2 20-bit MULTIBUS, 8 AT. Map kinds: 1 MULTIBUS.',
);

const entryName = arrayOf('pbu_$ddf_ep_name_t', char, 1, NAME_LENGTH);
const libraryName = arrayOf('pbu_$ddf_pathname_t', char, 1, PATHNAME_LENGTH);
const revision = arrayOf('pbu_$ddf_rev_t', char, 1, 8);
const serialNumber = arrayOf('pbu_$ddf_sn_t', char, 1, 16);
const userInfo = arrayOf('pbu_$ddf_user_info_t', char, 1, 64);
const ddfFlag = enumeration(
  'pbu_$ddf_flag_t',
  DDF_FLAGS.map((flag) => `pbu_$ddf_${flag}`),
);
const ddfFlags = setOf('pbu_$ddf_flags_t', ddfFlag);
const levelEntry = record(
  'pbu_$ddf_int_list_entry_t',
  { variants: [{ fields: [field('name', entryName)] }, { fields: [field('flag', integer)] }] },
  'Flag is -1 for an unused level, and 0 for one with no routine.',
);
const lowLevels = arrayOf('pbu_$ddf_int_list_t', levelEntry, 0, 7);
const highLevels = arrayOf('pbu_$ddf_int_list2_t', levelEntry, 8, 15);
const ddf = record('pbu_$ddf_t', [
  field('version', integer),
  field('unit_number', unitType),
  field('flags', ddfFlags),
  field('dev_uid', uid),
  field('device_sn', serialNumber),
  field('call_lib_name', libraryName),
  field('int_lib_name', libraryName),
  field('init_ep', entryName),
  field('cleanup_ep', entryName),
  field('int_list', lowLevels),
  // Signed, so that it can equal pbu_$no_csr_iova.
  field('csr_page_iova', integer),
  field('stack_size', integer),
  field('rev', revision),
  field('sn', serialNumber),
  field('user_info', userInfo),
  field('csr_base_offset', integer),
  field('memory_iova', shortIova),
  field('memory_size', pinteger),
  field('csr_page_iova2', longIova),
  field('memory_iova2', longIova),
  field('memory_size2', integer32),
  field('dma_channel', integer),
  field('at_csr_high', shortIova),
  field('int_list2', highLevels),
]);

export const PBU_TYPES: GuestType[] = [
  ...[unitType, unitSet, shortIova, longIova, buffer, csrPage, pointerTo('pbu_$csr_page_ptr_t', csrPage)],
  ...[addressList, channelType, directionType, dmaOption, dmaOptions, eventcountKey],
  ...[interruptFlag, setOf('pbu_$interrupt_return_t', interruptFlag, 'What an interrupt routine returns.')],
  ...[controlOption, controlOptions, waitIndex, wireOption, wireOptions, infoType],
  ...[entryName, libraryName, revision, serialNumber, userInfo, ddfFlag, ddfFlags, levelEntry, lowLevels, highLevels],
  ...[ddf, pointerTo('pbu_$ddf_ptr_t', ddf)],
];

export const unitParameter = input('unit', unitType);
export const bufferParameter = univ(reference('buffer', buffer));
export const pathnameParameters = [univ(reference('pathname', pathname)), input('namelen', integer)] as const;

/** Many calls come in two forms, which differ only in the width of lengths and bus addresses. */
export interface Form {
  prefix: string;
  length: ScalarType;
  iova: ScalarType;
  /** What is left of an iova when it is returned. */
  narrow(iova: number): number;
}

export const SHORT_FORM: Form = { prefix: 'pbu_$', length: pinteger, iova: shortIova, narrow: (iova) => iova & 0xffff };
export const LONG_FORM: Form = { prefix: 'pbu2_$', length: integer32, iova: longIova, narrow: (iova) => iova };
