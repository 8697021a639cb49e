// Help pages for system calls and their families.

import { hex } from '../../../support/text.ts';
import { fill } from '../../../support/wording.ts';
import { statusNames } from '../../status/status.ts';
import type { CallHeading } from '../define-call.ts';
import type { Family } from '../family.ts';
import { cPrototype } from './c-insert.ts';
import { pascalHeading, pascalType } from './pascal-insert.ts';

const indent = (text: string) => text.replace(/^(?=.)/gm, '  ');
const section = (title: string, body: string | undefined) => (body ? `${title}\n${indent(body)}\n` : '');
const page = (parts: string[]) => parts.filter(Boolean).join('\n');

function statusLine(status: number): string {
  const { symbol = '', text } = statusNames(status);
  return `${hex(status, 8)}  ${symbol.padEnd(28)} ${text ?? ''}`.trimEnd();
}

export function callHelp(call: CallHeading, { name: family }: Family): string {
  return page([
    `${call.name} -- ${call.summary}\n`,
    section(`PASCAL (%include '/sys/ins/${family}.ins.pas';)`, pascalHeading(call)),
    section(`C (#include <apollo/${family}.h>)`, cPrototype(call)),
    call.description ? `DESCRIPTION\n${fill(call.description, '  ')}\n` : '',
    section('INTERRUPT SIDE', call.interruptSide ? 'An interrupt routine may call it.' : undefined),
    section('STATUSES', call.statuses?.map(statusLine).join('\n')),
    section('SEE ALSO', `help calls ${family}`),
  ]);
}

export function familyHelp({ name, summary, calls, types = [], constants = [] }: Family): string {
  const width = Math.max(0, ...[...calls, ...constants].map((each) => each.name.length));
  const constantLines = constants.map(({ name, value, hex: inHex, summary = '' }) =>
    `${name.padEnd(width)}  ${inHex ? `16#${hex(value, 8)}` : value}  ${summary}`.trimEnd(),
  );
  return page([
    `${name} -- ${summary}\n`,
    section('INSERT FILES', `/sys/ins/${name}.ins.pas\n/sys/ins/${name}.ins.c\n<apollo/${name}.h>`),
    section('CALLS', calls.map((call) => `${call.name.padEnd(width)}  ${call.summary}`).join('\n')),
    section('TYPES', types.map(pascalType).join('\n').replace(/^ {2}/gm, '')),
    section('CONSTANTS', constantLines.join('\n')),
  ]);
}
