// A skeleton driver's sources, in Pascal.
import { hex } from '../../../../support/text.ts';
import type { Gap, Member, Plan } from './plan.ts';
import {
  alignComments,
  CONSTANTS_NOTE,
  describeMember,
  hasMasks,
  interruptNotes,
  type Lines,
  layoutNotes,
  NO_CONTROLLER,
  operationNotes,
  SWAP_NOTE,
  swapped,
  textOf,
} from './wording.ts';

const TYPES = { 1: '0..255', 2: '0..65535', 4: 'integer32' };
const ATTRIBUTES = { 'read-write': '', 'read-only': '[device(read)] ', 'write-only': '[device(write)] ' };

const literal = (value: number, digits = 1) => (digits === 0 ? `${value}` : `16#${hex(value, digits)}`);
const comment = (lines: string[], indent = '') => `${indent}{ ${lines.join(`\n${indent}  `)} }`;
const includes = (...names: string[]) => names.map((name) => `%include '/sys/ins/${name}.ins.pas';`);

const driverIncludes = ({ stem }: Plan): Lines => [
  '%nolist;',
  includes('base', 'pbu'),
  `%include '${stem}.ins.pas';`,
  '%list;',
  `%include '${stem}.pvt.pas';`,
];

const waitHeading = ({ prefix, routines }: Plan) =>
  `function ${prefix}wait (${routines.length > 1 ? 'in line: integer; ' : ''}in milliseconds: integer32; out status: status_$t): boolean;`;

function interfaceFile(plan: Plan): string {
  const { stem, prefix, quiet, counter, routines } = plan;
  return textOf(
    `{*M* ${stem}.ins - What a program needs in order to use the device. Include /sys/ins/base.ins.pas first. }`,
    '',
    'const',
    `  ${prefix}no_controller = ${literal(NO_CONTROLLER, 8)};`,
    '',
    `{*E* ERROR: ${prefix}no_controller  MESSAGE: no controller }`,
    '',
    'type',
    `  ${prefix}state_t = record`,
    quiet.map(({ name }) => `    ${name}: integer32;`),
    `    ${counter}: integer32;`,
    '  end;',
    '',
    `{*F* NAME: ${prefix}get_state  PURPOSE: Gives the registers that can be read with no effect, and the count of interrupts. }`,
    `procedure ${prefix}get_state (out state: ${prefix}state_t); extern;`,
    '',
    routines.length > 0 && [
      `{*F* NAME: ${prefix}wait  PURPOSE: Waits for an interrupt, and tells whether one came. }`,
      `${waitHeading(plan)} extern;`,
    ],
  );
}

function fieldRow(part: Member | Gap, indent: string): [string, string?] {
  if ('length' in part) return [`${indent}${part.name}: array [1..${part.length}] of char;`];
  return [`${indent}${part.name}: ${ATTRIBUTES[part.mode]}${TYPES[part.size]};`, `{ ${describeMember(part)} }`];
}

function csrFields({ layers }: Plan): Lines {
  if (layers.length === 1) return alignComments(layers[0].parts.map((part) => fieldRow(part, '    ')));
  return [
    '    case integer of',
    layers.map(({ parts }, index) => [
      `      ${index}: (`,
      alignComments(parts.map((part) => fieldRow(part, '        '))),
      '      );',
    ]),
  ];
}

function privateFile(plan: Plan): string {
  const { card, stem, prefix, constants, memoryLength } = plan;
  return textOf(
    `{*M* ${stem}.pvt - What the two sides of the driver share. "help ${card.setup.type}" is the card's data sheet. }`,
    '',
    (constants.length > 0 || memoryLength > 0) && 'const',
    constants.length > 0 && comment([CONSTANTS_NOTE], '  '),
    constants.map((group) => [
      alignComments(
        group.map(({ name, value, digits, remark }) => [
          `  ${name} = ${literal(value, digits)};`,
          remark && `{ ${remark} }`,
        ]),
      ),
      '',
    ]),
    memoryLength > 0 && [`  ${prefix}mapped = ${literal(memoryLength)};   { bytes of controller memory }`, ''],
    'type',
    comment(layoutNotes(plan), '  '),
    `  ${prefix}csr_t = [device] packed record`,
    csrFields(plan),
    '  end;',
    `  ${prefix}csr_ptr_t = ^${prefix}csr_t;`,
    memoryLength > 0 && [
      `  ${prefix}memory_t = [device] array [0..${prefix}mapped - 1] of char;`,
      `  ${prefix}memory_ptr_t = ^${prefix}memory_t;`,
    ],
    '',
    '  { The control block. Mark as volatile whatever the interrupt side changes. }',
    `  ${prefix}cb_t = record`,
    '    unit: pbu_$unit_t;',
    `    csr: ${prefix}csr_ptr_t;`,
    memoryLength > 0 && `    memory: ${prefix}memory_ptr_t;`,
    '    interrupts: [volatile] integer32;',
    '  end;',
    '',
    'var',
    `  ${prefix}cb: extern ${prefix}cb_t;`,
    '',
    card.controller.bus === 'at' && [
      comment([SWAP_NOTE]),
      ['word', 'long'].map(
        (size) => `function ${prefix}swap_${size} (in value: integer32): integer32; val_param; extern;`,
      ),
    ],
  );
}

const registerOf = ({ prefix }: Plan, { name }: Member) => `${prefix}cb.csr^.${name}`;

function callSide(plan: Plan): string {
  const { card, stem, prefix, probe, quiet, counter, routines, memoryLength } = plan;
  const cb = `${prefix}cb`;
  const unit = routines.length > 1 ? `${cb}.unit + line` : `${cb}.unit`;
  return textOf(
    `{*M* ${stem}_lib - The call side of the driver. It runs in the user's process. }`,
    '',
    `module ${stem}_lib;`,
    '',
    `define ${prefix}get_state${routines.length > 0 ? `, ${prefix}wait` : ''};`,
    '',
    driverIncludes(plan),
    '',
    `{*F* NAME: ${prefix}init  PURPOSE: Called by pbu_$acquire. }`,
    `procedure ${prefix}init (`,
    '  in  unit: pbu_$unit_t;',
    '  in  ddf_ptr: pbu_$ddf_ptr_t;',
    '  in  csr_ptr: pbu_$csr_page_ptr_t;',
    '  out status: status_$t);',
    probe && ['var', '  probe: integer;'],
    'begin',
    `  ${cb}.unit := unit;`,
    `  ${cb}.csr := ${prefix}csr_ptr_t(csr_ptr);`,
    `  ${cb}.interrupts := 0;`,
    '',
    probe
      ? [
          '  { A plain reference to a card that is not there would be a fault. }',
          `  pbu_$read_csr(unit, csr_ptr^[${probe.place}], probe, ${probe.size > 1}, status);`,
          `  if status.all = pbu_$bus_timeout then status.all := ${prefix}no_controller;`,
          '  if status.all <> status_$ok then return;',
        ]
      : [
          `  { To see that the card is there, test a register, and else give ${prefix}no_controller. }`,
          '  status.all := status_$ok;',
        ],
    '',
    '  { Reset the card here. }',
    memoryLength > 0 &&
      `  ${cb}.memory := pbu2_$map_controller(unit, ${literal(card.setup.memory ?? 0)}, ${prefix}mapped, status);`,
    'end;',
    '',
    `{*F* NAME: ${prefix}cleanup  PURPOSE: Called by pbu_$release. }`,
    `procedure ${prefix}cleanup (in unit: pbu_$unit_t; in force: boolean; out status: status_$t);`,
    'begin',
    '  { Stop the card here, and then give back whatever is still mapped or wired. }',
    memoryLength > 0
      ? `  pbu2_$unmap_controller(unit, ${cb}.memory, ${prefix}mapped, status);`
      : '  status.all := status_$ok;',
    'end;',
    '',
    `procedure ${prefix}get_state; (* out state *)`,
    'begin',
    quiet.map((member) => `  state.${member.name} := ${swapped(plan, member, registerOf(plan, member))};`),
    `  state.${counter} := ${cb}.interrupts;`,
    'end;',
    '',
    routines.length > 0 && [
      `function ${prefix}wait; (* ${routines.length > 1 ? 'in line; ' : ''}in milliseconds; out status *)`,
      'begin',
      hasMasks(plan) && [
        `  ${prefix}wait := false;`,
        `  pbu_$enable_device(${unit}, status);`,
        '  if status.all <> status_$ok then return;',
      ],
      `  ${prefix}wait := pbu_$wait(${unit}, milliseconds, true, status) = 0;`,
      'end;',
    ],
    '',
    comment(operationNotes(plan)),
  );
}

function swappers({ prefix }: Plan): Lines {
  return [
    `function ${prefix}swap_word; (* in value *)`,
    'begin',
    `  ${prefix}swap_word := lshft(value & 16#FF, 8) ! (rshft(value, 8) & 16#FF);`,
    'end;',
    '',
    `function ${prefix}swap_long; (* in value *)`,
    'begin',
    `  ${prefix}swap_long := lshft(${prefix}swap_word(value), 16) ! ${prefix}swap_word(rshft(value, 16));`,
    'end;',
    '',
  ];
}

function interruptSide(plan: Plan): string {
  const { card, stem, prefix, routines, cleared } = plan;
  const swaps = card.controller.bus === 'at';
  const clearing = cleared.map(({ member, events, kept }) => [
    `  seen := ${swapped(plan, member, registerOf(plan, member))};`,
    `  if seen & ${literal(events)} <> 0 then ${registerOf(plan, member)} := ${swapped(plan, member, `seen & ${literal(kept)}`)};`,
  ]);
  return textOf(
    `{*M* ${stem}_int_lib - The interrupt side of the driver. It is wired, and can call only what /lib/pbu_int_lib has. }`,
    '',
    `module ${stem}_int_lib;`,
    '',
    `define ${prefix}cb${swaps ? `, ${prefix}swap_word, ${prefix}swap_long` : ''};`,
    '',
    driverIncludes(plan),
    '',
    swaps && swappers(plan),
    routines.map(({ name, remark }) => [
      remark !== '' && `{ ${remark}. }`,
      `function ${name}: pbu_$interrupt_return_t;`,
      cleared.length > 0 && ['var', '  seen: integer32;'],
      'begin',
      cleared.length > 0 && ['  { Writing back what was seen clears just those events. }', clearing, ''],
      comment(interruptNotes(plan), '  '),
      `  ${prefix}cb.interrupts := ${prefix}cb.interrupts + 1;`,
      `  ${name} := [pbu_$interrupt_advance];`,
      'end;',
      '',
    ]),
  );
}

function testProgram({ card, stem, prefix, quiet, counter, routines }: Plan): string {
  return textOf(
    `{ ${stem}_test.pas: shows the card's registers. Run it with:  aqdev /dev/${card.name} -c ${stem}_test }`,
    '',
    `program ${stem}_test;`,
    '',
    '%nolist;',
    includes('base', 'error', 'pgm'),
    `%include '${stem}.ins.pas';`,
    '%list;',
    '',
    'var',
    `  state: ${prefix}state_t;`,
    routines.length > 0 && '  status: status_$t;',
    '',
    'begin',
    routines.length > 0 && [
      `  if ${prefix}wait(${routines.length > 1 ? '0, ' : ''}250, status) then writeln('The card interrupted.');`,
      '  if status.all <> status_$ok then begin',
      '    error_$print(status);',
      '    pgm_$set_severity(pgm_$error);',
      '    pgm_$exit;',
      '  end;',
      '',
    ],
    `  ${prefix}get_state(state);`,
    quiet.map(({ name, declaredAs }) => `  writeln('${declaredAs} = ', state.${name}:1);`),
    `  writeln('${stem}_test: done, after ', state.${counter}:1, ' interrupts.');`,
    'end.',
  );
}

export const pascalSources = (plan: Plan): Record<string, string> => ({
  [`${plan.stem}.ins.pas`]: interfaceFile(plan),
  [`${plan.stem}.pvt.pas`]: privateFile(plan),
  [`${plan.stem}_lib.pas`]: callSide(plan),
  [`${plan.stem}_int_lib.pas`]: interruptSide(plan),
  [`${plan.stem}_test.pas`]: testProgram(plan),
});
