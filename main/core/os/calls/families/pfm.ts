// pfm_$: the process fault manager.
import { A7, type Registers } from '../../../cpu/processor.ts';
import { copyData } from '../../../support/plain-data.ts';
import { debugInfoOf, imageAt } from '../../loader/image.ts';
import type { ProcessContext } from '../../process/context.ts';
import { FaultError, fault } from '../../process/fault.ts';
import type { Program } from '../../process/process.ts';
import { FaultManagerStatus, FaultStatus } from '../../status/codes.ts';
import { Severity } from '../../status/severity.ts';
import { StatusError } from '../../status/status.ts';
import { statusType } from '../base.ts';
import { defineCall, input, reference, statusOutput } from '../define-call.ts';
import { type Family, statusConstants } from '../family.ts';
import { alias, arrayOf, enumeration, field, integer, integer32, record, routinePointer, setOf } from '../types.ts';
import { ALL_FAULTS, type CleanupHandler, handlers } from './pfm-handlers.ts';

const cleanupStorage = arrayOf('pfm_$cleanup_storage_t', integer32, 1, 16);
const cleanupRecord = record('pfm_$cleanup_rec', [field('reserved', cleanupStorage)]);
const faultRecord = record('pfm_$fault_rec_t', [field('pattern', integer), field('status', statusType)]);
const verdict = enumeration('pfm_$fh_func_val_t', ['pfm_$continue_fault_handling', 'pfm_$return_to_faulting_code']);
const option = enumeration('pfm_$fh_opt_t', ['pfm_$fh_backstop', 'pfm_$fh_multi_level']);
const options = setOf('pfm_$fh_opt_set_t', option);
const handlerPointer = routinePointer('pfm_$fault_func_p_t', [field('fault_record', faultRecord)], verdict);
const handle = alias('pfm_$fh_handle_t', integer32);

function establish(program: Program, handler: CleanupHandler): void {
  const state = handlers.of(program);
  state.cleanup = [...state.cleanup.filter(({ record }) => record !== handler.record), handler];
}

/** Where the stack cannot be unwound, the handler is taken to last as long as the program. */
function frameEndOf({ process, memory, program }: ProcessContext, { pc, general }: Registers): number {
  const image = imageAt(process, pc);
  const caller = image && debugInfoOf(image).unwind(pc - 2, general, (address) => memory.peekLong(address));
  return caller?.registers[A7] ?? program.stack?.end ?? 0;
}

function enable(program: Program): void {
  program.inhibitCount = Math.max(0, program.inhibitCount - 1);
}

export const pfmFamily: Family = {
  name: 'pfm',
  summary: 'Clean-up handlers and fault handlers.',
  constants: [{ name: 'pfm_$all_faults', value: ALL_FAULTS }, ...statusConstants(FaultManagerStatus)],
  types: [cleanupStorage, cleanupRecord, faultRecord, verdict, option, options, handlerPointer, handle],
  calls: [
    defineCall({
      name: 'pfm_$cleanup',
      summary: 'Sets a clean-up handler: returns pfm_$cleanup_set now, and again with the status of a fault or exit.',
      description:
        'Entering the handler releases it and inhibits asynchronous faults. It passes the status on with ' +
        'pfm_$signal, or carries on after pfm_$reset_cleanup or pfm_$enable. A status up to pgm_$max_severity is an exit.',
      options: ['abnormal'],
      parameters: [reference('cleanup_record', cleanupRecord, 'out')],
      result: statusType,
      run({ cleanup_record }, call) {
        const registers = copyData(call.registers);
        registers.pc = call.memory.read(registers.general[A7], 4);
        registers.general[A7] += 4;
        establish(call.program, { record: cleanup_record, registers, frameEnd: frameEndOf(call, registers) });
        return FaultManagerStatus.cleanupSet;
      },
    }),
    defineCall({
      name: 'pfm_$rls_cleanup',
      summary: 'Releases a clean-up handler, and any that were set after it.',
      statuses: [FaultManagerStatus.invalidRecord, FaultManagerStatus.badReleaseOrder],
      parameters: [reference('cleanup_record', cleanupRecord, 'in out'), statusOutput],
      run({ cleanup_record }, { program }) {
        const { cleanup } = handlers.of(program);
        const index = cleanup.findIndex(({ record }) => record === cleanup_record);
        if (index < 0) throw new StatusError(FaultManagerStatus.invalidRecord);
        if (cleanup.splice(index).length > 1) throw new StatusError(FaultManagerStatus.badReleaseOrder);
      },
    }),
    defineCall({
      name: 'pfm_$reset_cleanup',
      summary: 'Sets a clean-up handler again from inside it, and enables asynchronous faults.',
      statuses: [FaultManagerStatus.invalidRecord],
      parameters: [reference('cleanup_record', cleanupRecord, 'in out'), statusOutput],
      run({ cleanup_record }, { program }) {
        const handler = handlers.of(program).entered.find(({ record }) => record === cleanup_record);
        if (!handler) throw new StatusError(FaultManagerStatus.invalidRecord);
        establish(program, copyData(handler));
        enable(program);
      },
    }),
    defineCall({
      name: 'pfm_$signal',
      summary: 'Goes to the next clean-up handler with a status, or ends the program with it.',
      options: ['noreturn'],
      parameters: [input('status', statusType)],
      run({ status }, { program }) {
        const { ending } = handlers.of(program);
        if (status <= Severity.maximum) throw new FaultError({ kind: 'exit', status });
        if (ending?.status === status) throw new FaultError(copyData(ending));
        const signalled = status === FaultManagerStatus.cleanupSet ? FaultManagerStatus.cleanupSetSignalled : status;
        throw new FaultError({ ...fault(signalled), forCleanupOnly: true });
      },
    }),
    defineCall({
      name: 'pfm_$error_trap',
      summary: 'Raises a fault with a status, for fault handlers to see and tb to trace.',
      parameters: [input('status', statusType)],
      run({ status }) {
        throw new FaultError(fault(status));
      },
    }),
    defineCall({
      name: 'pfm_$inhibit',
      summary: 'Holds off asynchronous faults, such as a quit, until the matching pfm_$enable.',
      description: 'A second quit gets through regardless, so that a program can always be stopped.',
      parameters: [],
      run(_, { program }) {
        program.inhibitCount++;
      },
    }),
    defineCall({
      name: 'pfm_$enable',
      summary: 'Undoes one pfm_$inhibit.',
      parameters: [],
      run: (_, { program }) => enable(program),
    }),
    defineCall({
      name: 'pfm_$establish_fault_handler',
      summary: 'Sets a function to be called for one status, for a whole module (code 0) or for pfm_$all_faults.',
      description: 'Fault handlers run newest first, backstops last, and all before any clean-up handler.',
      parameters: [
        input('target_status', integer32),
        input('fh_options', options),
        input('function_ptr', handlerPointer),
        statusOutput,
      ],
      result: handle,
      run({ target_status, fh_options, function_ptr }, { program }) {
        const state = handlers.of(program);
        state.fault.push({
          handle: state.nextHandle,
          target: target_status,
          options: fh_options,
          routine: function_ptr,
        });
        return state.nextHandle++;
      },
    }),
    defineCall({
      name: 'pfm_$release_fault_handler',
      summary: 'Removes a fault handler.',
      statuses: [FaultManagerStatus.noSuchHandler],
      parameters: [input('fh_handle', handle), statusOutput],
      run({ fh_handle }, { program }) {
        const { fault: established } = handlers.of(program);
        const index = established.findIndex((handler) => handler.handle === fh_handle);
        if (index < 0) throw new StatusError(FaultManagerStatus.noSuchHandler);
        established.splice(index, 1);
      },
    }),
  ],
};

export const faultFamily: Family = {
  name: 'fault',
  summary: 'The statuses of faults.',
  constants: statusConstants(FaultStatus),
  calls: [],
};
