// The statuses that the system raises, GPIO's aside. Numbers and texts are Domain/OS's; most symbols are inferred.
import { statusModule } from './status.ts';

export const VolumeStatus = statusModule(0x0001, 'OS', 'BAT manager', {
  diskFull: [0x02, 'disk is full'],
});

export const MappingStatus = statusModule(0x0004, 'OS', 'MST manager', {
  noSpace: [0x03, 'no space available'],
  illegalAddress: [0x04, 'reference to illegal address'],
  guardFault: [0x0a, 'guard fault'],
  exhausted: [0x0e, 'virtual memory resources exhausted'],
});

export const TimeStatus = statusModule(0x000d, 'OS', 'time manager', {
  waitQuit: [0x03, 'quit while waiting for event', 'time_$wait_quit'],
  badKey: [0x05, 'bad timer key', 'time_$bad_key'],
});

export const NamingStatus = statusModule(0x000e, 'OS', 'naming server', {
  alreadyExists: [0x03, 'name already exists', 'name_$already_exists'],
  badPathname: [0x04, 'invalid pathname', 'name_$bad_pathname'],
  badLink: [0x05, 'invalid link', 'name_$bad_link'],
  notLink: [0x06, 'not a link', 'name_$not_link'],
  notFound: [0x07, 'name not found', 'name_$not_found'],
  badLeaf: [0x0b, 'invalid leaf', 'name_$bad_leaf'],
  nodeUnavailable: [0x0c, 'node is unavailable', 'name_$node_unavailable'],
  notDirectory: [0x0e, 'branch is not a directory', 'name_$not_directory'],
  notEmpty: [0x0f, 'directory is not empty', 'name_$directory_not_empty'],
  notFile: [0x10, 'name is not a file', 'name_$not_file'],
  illegalOperation: [0x11, 'illegal directory operation'],
  insufficientRights: [0x14, 'insufficient rights', 'name_$insufficient_rights'],
  directoryNotFound: [0x20, 'directory not found in pathname', 'name_$directory_not_found'],
});

export const FileServerStatus = statusModule(0x000f, 'OS', 'file server', {
  remote: [0x02, 'object is remote'],
});

export const FaultStatus = statusModule(0x0012, 'OS', 'fault handler', {
  oddAddress: [0x01, 'odd address error', 'fault_$address_error'],
  illegalInstruction: [0x02, 'illegal instruction', 'fault_$illegal_inst'],
  zeroDivide: [0x03, 'integer divide by zero', 'fault_$zero_divide'],
  chk: [0x04, 'CHK instruction trapped - value out of range?', 'fault_$chk'],
  overflow: [0x05, 'arithmetic overflow', 'fault_$trapv'],
  privilegeViolation: [0x06, 'privileged instruction violation', 'fault_$priv_violation'],
  invalidCall: [0x07, 'invalid SVC code', 'fault_$illegal_svc_code'],
  undefinedTrap: [0x09, 'undefined TRAP instruction', 'fault_$undefined_trap'],
  unimplementedInstruction: [0x0a, 'unimplemented instruction', 'fault_$unimplemented_inst'],
  busTimeout: [0x0c, 'bus time-out', 'fault_$bus_timeout'],
  quit: [0x10, 'process quit', 'fault_$quit'],
  accessViolation: [0x11, 'access violation', 'fault_$access_violation'],
  interruptHandler: [0x17, 'fault in user-space interrupt handler for pbu device', 'fault_$pbu_user_int_fault'],
  stop: [0x18, 'process stop', 'fault_$stop'],
  blast: [0x19, 'process BLAST', 'fault_$blast'],
  interrupt: [0x1f, 'process interrupt', 'fault_$interrupt'],
  interruptPageFault: [0x31, 'illegal page fault in user gpio interrupt routine'],
});

export const EventcountStatus = statusModule(0x0018, 'OS', 'level 2 eventcount manager', {
  waitQuit: [0x03, 'asynchronous fault occurred while waiting', 'ec2_$wait_quit'],
  bad: [0x04, 'bad eventcount', 'ec2_$bad_event_count'],
  exhausted: [0x05, 'unable to allocate level 1 eventcount'],
});

export const ProcessesStatus = statusModule(0x0019, 'OS', 'level 2 process manager', {
  notFound: [0x01, 'process not found'],
  tableFull: [0x0f, 'no entries in level 2 process table'],
});

export const StreamStatus = statusModule(0x0127, 'stream manager', 'IOS', {
  notOpen: [0x01, 'operation attempted on unopened stream', 'ios_$not_open'],
  illegalOperation: [0x02, 'attempted operation illegal on this stream', 'ios_$illegal_operation'],
  wrongType: [0x06, "can't open stream to this object type", 'ios_$illegal_obj_type'],
  noMoreStreams: [0x07, 'no more available streams', 'ios_$no_more_streams'],
  endOfFile: [0x09, 'end of file', 'ios_$end_of_file'],
  alreadyExists: [0x0e, 'file already exists', 'ios_$already_exists'],
  beforeStart: [0x11, 'attempt to seek beyond beginning of file (key=0?)', 'ios_$bof_err'],
  nameNotFound: [0x15, 'name not found', 'ios_$name_not_found'],
  idOutOfRange: [0x1a, 'stream id out of range', 'ios_$id_oor'],
  deleted: [0x20, 'object deleted while open on this stream', 'ios_$object_deleted'],
  readOnly: [0x27, 'attempted write to read only stream', 'ios_$read_only_err'],
  getWouldBlock: [0x3e, 'get conditional failed - no data available', 'ios_$get_conditional_failed'],
  tooLarge: [0x4a, 'file size limit exceeded'],
  bufferTooSmall: [0xfffa, 'warning: supplied buffer too small', 'ios_$buffer_too_small'],
  writeOnly: [0x4b, 'attempted read from write only stream'],
});

export const ProcessManagerStatus = statusModule(0x0301, 'process manager', 'process manager', {
  fatalError: [0x02, 'process had a fatal error'],
  tooManyLevels: [0x09, 'mark/release list full'],
  argumentsTooLarge: [0x0b, 'argument vector too large'],
});

export const LoaderStatus = statusModule(0x0303, 'process manager', 'loader', {
  tooManyUndefined: [0x01, 'too many undefined globals'],
  notObject: [0x04, 'file is not an object module or is not executable on this machine type'],
  undefinedGlobal: [0x09, 'reference to undefined global'],
  unresolvedInLibrary: [0x0a, 'library contains unresolved global(s)'],
  libraryNotInstalled: [0x16, 'unable to install a library required by object module'],
  needsPic: [0x20, 'load context requires position independent code'],
});

export const FaultManagerStatus = statusModule(0x0304, 'process manager', 'process fault manager', {
  badReleaseOrder: [0x01, 'cleanup handler released out of order', 'pfm_$bad_rls_order'],
  invalidRecord: [0x02, 'invalid cleanup record', 'pfm_$invalid_cleanup_rec'],
  cleanupSet: [0x03, 'cleanup handler established successfully', 'pfm_$cleanup_set'],
  cleanupSetSignalled: [0x04, 'pfm_$cleanup_set was signalled', 'pfm_$cleanup_set_signalled'],
  noSuchHandler: [0x07, 'attempt to release non-existent fault handler', 'pfm_$fh_not_found'],
});

export const ProgramManagerStatus = statusModule(0x0305, 'process manager', 'program manager', {
  noArgument: [0x01, 'argument does not exist', 'pgm_$no_arg'],
  argumentTooBig: [0x02, 'argument is too big for supplied buffer', 'pgm_$arg_too_big'],
  tooManyStreams: [0x03, 'stream vector is too large (>32)'],
  notProgram: [0x04, 'not a program'],
  noEntryPoint: [0x09, 'no entry point'],
});

export const ShellStatus = statusModule(0x040a, 'US', 'shell', {
  wrongFileType: [0x04, 'wrong file type - can only execute object and text files'],
});

export const FormatStatus = statusModule(0x001c, 'OS', 'vfmt', {
  unterminated: [0x01, 'unterminated control string', 'vfmt_$unterminated_ctl_string'],
  invalidControl: [0x02, 'invalid control string', 'vfmt_$invalid_ctl_string'],
  tooFewArguments: [0x03, 'too few arguments supplied for read/decode', 'vfmt_$too_few_args'],
  endOfString: [0x05, 'encountered end of string where more text expected', 'vfmt_$eos'],
  notNumeric: [0x07, 'non-numeric character found where numeric was expected', 'vfmt_$nonnumeric_char'],
  signNotAllowed: [0x08, 'sign encountered in unsigned field', 'vfmt_$sign_not_allowed'],
  outOfRange: [0x09, 'value out of range in text string', 'vfmt_$value_too_large'],
  mismatch: [0x0a, 'character in text string does not match control string', 'vfmt_$nonmatching_char'],
});

export const StorageStatus = statusModule(0x0307, 'process manager', 'r/w storage manager', {
  notHeapEntry: [0x01, 'attempt to release non-heap entry using rws_$release_heap', 'rws_$not_heap_entry'],
  wrongPool: [0x05, 'attempt to release heap entry not allocated from this pool', 'rws_$wrong_pool'],
  badPool: [0x06, 'requested rws_$pool_t out of range', 'rws_$bad_pool'],
  exhausted: [0x07, 'unable to allocate because of lack of resources'],
});

export const FileUtilityStatus = statusModule(0x0401, 'US', 'file utility', {
  destinationInSource: [0x06, 'destination directory is contained within source directory'],
  copyToItself: [0x07, "can't copy a file or tree to itself"],
  sourceInDestination: [0x09, 'source directory is contained within destination directory'],
});

export const WildcardStatus = statusModule(0x0408, 'US', 'wildcard processor', {
  invalid: [0x03, 'invalid wildcard name'],
});

export const CommandLineStatus = statusModule(0x040d, 'US', 'cl', {
  notEnoughArguments: [0x03, 'Not enough arguments follow keyword'],
  invalidDecimal: [0x04, 'Invalid decimal number'],
  noMatch: [0x05, 'No match for wildcard'],
  missingDerivedName: [0x06, 'Missing required derived name'],
  unrecognizedKeyword: [0x07, 'Unrecognized or redundant keyword'],
});
