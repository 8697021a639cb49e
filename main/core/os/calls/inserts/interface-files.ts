// The system files that come from the declarations of calls: insert files, headers and help pages.
import type { SystemFile } from '../../files/system-files.ts';
import type { Family } from '../family.ts';
import { cInsert } from './c-insert.ts';
import { callHelp, familyHelp } from './call-help.ts';
import { pascalInsert } from './pascal-insert.ts';

export function interfaceFiles(families: Family[]): SystemFile[] {
  return families.flatMap((family) => [
    { path: `/sys/ins/${family.name}.ins.pas`, make: () => pascalInsert(family) },
    { path: `/sys/ins/${family.name}.ins.c`, make: () => cInsert(family, 'std_$call') },
    { path: `/usr/include/apollo/${family.name}.h`, make: () => cInsert(family, 'prototype') },
    { path: `/sys/help/calls/${family.name}.hlp`, make: () => familyHelp(family) },
    ...family.calls.map((call) => ({ path: `/sys/help/calls/${call.name}.hlp`, make: () => callHelp(call, family) })),
  ]);
}
