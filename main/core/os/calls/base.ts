// /sys/ins/base: the types that the other families share.
import type { Family } from './family.ts';
import { alias, arrayOf, boolean, char, field, integer, integer32, pointerTo, record, subrange } from './types.ts';

const binteger = subrange('binteger', 0, 255);
export const pinteger = subrange('pinteger', 0, 65535);
export const linteger = subrange('linteger', 0, 2147483647);

const subsystemNumber = subrange('status_$subsys_t', 0, 127);

/** A record to guest code, and one unsigned number to the system. */
export const statusType = {
  ...linteger,
  ...record(
    'status_$t',
    {
      packed: true,
      variants: [
        { fields: [field('all', integer32)] },
        {
          cName: 's',
          fields: [
            field('fail', boolean, 1),
            field('subsys', subsystemNumber, 7),
            field('modc', binteger, 8),
            field('code', integer),
          ],
        },
      ],
    },
    'The result of a call; all = status_$ok is success.',
  ),
  size: 4 as const,
};

export const uid = record('uid_$t', [field('high', integer32), field('low', integer32)], 'Names an object for ever.');
export const pathname = arrayOf('name_$pname_t', char, 1, 256);
export const longPathname = arrayOf('name_$long_pname_t', char, 1, 1024);

const clockHigh = alias('time_$clockh_t', linteger);
export const clock = record(
  'time_$clock_t',
  {
    variants: [
      { cName: 'c1', fields: [field('high', clockHigh), field('low', pinteger)] },
      { cName: 'c2', fields: [field('high16', pinteger), field('low32', linteger)] },
    ],
  },
  '48 bits of 4-microsecond ticks, from 1980.',
);

export const eventcount = record('ec2_$eventcount_t', [field('value', integer32), field('awaiters', pinteger)]);
export const eventcountPointer = pointerTo('ec2_$ptr_t', eventcount, 'May be a handle, so read it with ec2_$read.');
export const streamId = alias('ios_$id_t', integer);
export const oldStreamId = alias('stream_$id_t', integer);

const STANDARD_STREAMS = { stdin: 0, stdout: 1, errin: 2, errout: 2, stderr: 2 };

export const baseFamily: Family = {
  name: 'base',
  summary: 'Types and constants that every other insert file needs.',
  constants: [
    { name: 'status_$ok', value: 0 },
    { name: 'name_$pnamlen_max', value: 256 },
    { name: 'name_$complen_max', value: 32 },
    { name: 'name_$long_pnamlen_max', value: 1023 },
    { name: 'name_$long_complen_max', value: 255 },
    { name: 'ios_$max', value: 127 },
    ...['ios', 'stream'].flatMap((prefix) =>
      Object.entries(STANDARD_STREAMS).map(([name, value]) => ({ name: `${prefix}_$${name}`, value })),
    ),
  ],
  types: [
    binteger,
    pinteger,
    linteger,
    subsystemNumber,
    statusType,
    uid,
    record('xoid_$t', [field('rfu1', integer32), field('rfu2', integer32), field('uid', uid)]),
    pathname,
    arrayOf('name_$name_t', char, 1, 32),
    longPathname,
    arrayOf('name_$long_name_t', char, 1, 256),
    clockHigh,
    clock,
    eventcount,
    eventcountPointer,
    streamId,
    oldStreamId,
  ],
  variables: [{ name: 'uid_$nil', size: uid.size, type: uid }],
  calls: [],
};
