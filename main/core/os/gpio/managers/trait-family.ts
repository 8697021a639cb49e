// /sys/ins/trait and /sys/ins/io_traits: how a type manager offers its routines to the stream calls.
import { viewOf } from '../../../support/bytes.ts';
import { longPathname, streamId, uid } from '../../calls/base.ts';
import { defineCall, input, reference, statusOutput, univ } from '../../calls/define-call.ts';
import { type Family, statusConstants } from '../../calls/family.ts';
import { alias, enumeration, field, integer, record, univPointer } from '../../calls/types.ts';
import { StreamStatus } from '../../status/codes.ts';
import { StatusError } from '../../status/status.ts';
import { TraitStatus } from '../statuses.ts';
import { addConnection, managerState } from './connections.ts';
import { deviceStream } from './device-stream.ts';
import { IO_SLOTS, OPEN_SLOTS } from './manager-tasks.ts';

const Trait = { io: 0x701, open: 0x702 };

const traitType = alias('trait_$t', uid);
const traitKind = enumeration('trait_$kind_t', ['trait_$kind_local', 'trait_$kind_near', 'trait_$kind_far']);
const table = (name: string, slots: readonly string[], summary: string) =>
  record(
    name,
    slots.map((slot) => field(slot, univPointer)),
    summary,
  );

function traitVariable(name: string, high: number) {
  const initial = () => {
    const bytes = new Uint8Array(uid.size);
    viewOf(bytes).setUint32(0, high);
    return bytes;
  };
  return { name, size: uid.size, type: traitType, initial };
}

export const traitFamily: Family = {
  name: 'trait',
  summary: 'Declaring the routines of a type manager.',
  constants: statusConstants(TraitStatus),
  types: [traitType, traitKind],
  calls: [
    defineCall({
      name: 'trait_$mgr_dcl',
      summary: "From a type manager's start routine: declares its table of routines for io_oc_$trait or io_$trait.",
      description: 'The table must be static. It serves the type that is being loaded, so type_uid may be uid_$nil.',
      statuses: [TraitStatus.unsupported],
      parameters: [
        reference('type_uid', uid),
        reference('trait', traitType),
        input('kind', traitKind),
        input('epv_ptr', univPointer),
        statusOutput,
      ],
      run({ trait, epv_ptr }, { memory, process }) {
        const manager = managerState(process).managers.at(-1);
        const which = memory.read(trait, 4);
        if (manager && which === Trait.io) manager.ioTable = epv_ptr;
        else if (manager && which === Trait.open) manager.openTable = epv_ptr;
        else throw new StatusError(TraitStatus.unsupported);
      },
    }),
  ],
};

export const ioTraitsFamily: Family = {
  name: 'io_traits',
  summary: "The tables of a type manager's routines.",
  requires: ['ios', 'trait'],
  types: [
    table('io_oc_$epv', OPEN_SLOTS, 'open (pathname, namelen, options, out handle, out status)'),
    table(
      'io_$epv',
      IO_SLOTS,
      'close (handle, out status); get (handle, options, out buffer, size, out status): integer32; put (handle, options, buffer, size, out status)',
    ),
  ],
  variables: [traitVariable('io_$trait', Trait.io), traitVariable('io_oc_$trait', Trait.open)],
  calls: [
    defineCall({
      name: 'ios_$connect',
      summary: "Returns a stream that the program's own io_$epv table serves. Close it before the program ends.",
      statuses: [StreamStatus.noMoreStreams],
      parameters: [
        univ(reference('path_name', longPathname)),
        input('path_length', integer),
        reference('type_uid', uid),
        input('handle', univPointer),
        input('epv_ptr', univPointer),
        statusOutput,
      ],
      result: streamId,
      run({ handle, epv_ptr }, { process, streams }) {
        const key = addConnection(process, { handle, ioTable: epv_ptr });
        return streams.connect(deviceStream, { process: process.id, key }, { readable: true, writable: true });
      },
    }),
  ],
};
