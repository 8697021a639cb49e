// A skeleton driver's sources, in C. Arguments go by address, as in Pascal, so either language can use the driver.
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

const TYPES = { 1: 'unsigned char', 2: 'unsigned short', 4: 'unsigned long' };
const ATTRIBUTES = {
  'read-write': '',
  'read-only': ' #attribute[device(read)]',
  'write-only': ' #attribute[device(write)]',
};

const literal = (value: number, digits = 1) => (digits === 0 ? `${value}` : `0x${hex(value, digits)}`);
const comment = (lines: string[], indent = '') => `${indent}/* ${lines.join(`\n${indent}   `)} */`;

const waitHeading = ({ prefix, routines }: Plan) =>
  `boolean ${prefix}wait(${routines.length > 1 ? 'short &line, ' : ''}long &milliseconds, status_$t *status)`;

function interfaceFile(plan: Plan): string {
  const { stem, prefix, quiet, counter, routines } = plan;
  return textOf(
    `/*M* ${stem} - What a program needs in order to use the device. */`,
    '',
    '#include <apollo/base.h>',
    '',
    `#define ${prefix}no_controller ${literal(NO_CONTROLLER, 8)}`,
    '',
    `/*E* ERROR: ${prefix}no_controller  MESSAGE: no controller */`,
    '',
    'typedef struct {',
    quiet.map(({ name }) => `    long ${name};`),
    `    long ${counter};`,
    `} ${prefix}state_t;`,
    '',
    `/*F* NAME: ${prefix}get_state  PURPOSE: Gives the registers that can be read with no effect, and the count of interrupts. */`,
    `extern void ${prefix}get_state(${prefix}state_t *state);`,
    '',
    routines.length > 0 && [
      `/*F* NAME: ${prefix}wait  PURPOSE: Waits for an interrupt, and tells whether one came. */`,
      `extern ${waitHeading(plan)};`,
    ],
  );
}

function memberRow(part: Member | Gap, indent: string): [string, string?] {
  if ('length' in part) return [`${indent}char ${part.name}[${part.length}];`];
  return [`${indent}${TYPES[part.size]} ${part.name}${ATTRIBUTES[part.mode]};`, `/* ${describeMember(part)} */`];
}

function csrMembers({ layers }: Plan): Lines {
  if (layers.length === 1) return alignComments(layers[0].parts.map((part) => memberRow(part, '    ')));
  return layers.map(({ name, parts }) => [
    '    struct {',
    alignComments(parts.map((part) => memberRow(part, '        '))),
    `    } ${name};`,
  ]);
}

function privateFile(plan: Plan): string {
  const { card, stem, prefix, layers, constants, memoryLength } = plan;
  return textOf(
    `/*M* ${stem}_global - What the two sides of the driver share. "help ${card.setup.type}" is the card's data sheet. */`,
    '',
    '#include <apollo/pbu.h>',
    `#include "${stem}.h"`,
    '',
    constants.length > 0 && comment([CONSTANTS_NOTE]),
    constants.map((group) => [
      alignComments(
        group.map(({ name, value, digits, remark }) => [
          `#define ${name} ${literal(value, digits)}`,
          remark && `/* ${remark} */`,
        ]),
      ),
      '',
    ]),
    memoryLength > 0 && [`#define ${prefix}mapped ${literal(memoryLength)}L   /* bytes of controller memory */`, ''],
    comment(layoutNotes(plan)),
    `typedef ${layers.length > 1 ? 'union' : 'struct'} {`,
    csrMembers(plan),
    `} ${prefix}csr_t #attribute[device];`,
    '',
    '/* The control block. Mark as volatile whatever the interrupt side changes. */',
    'typedef struct {',
    '    pbu_$unit_t unit;',
    `    ${prefix}csr_t *csr;`,
    memoryLength > 0 && '    volatile unsigned char *memory;',
    '    volatile long interrupts;',
    `} ${prefix}cb_t;`,
    '',
    `extern ${prefix}cb_t ${prefix}cb;`,
    '',
    card.controller.bus === 'at' && [
      comment([SWAP_NOTE]),
      ['word', 'long'].map((size) => `extern unsigned long ${prefix}swap_${size}(unsigned long value);`),
    ],
  );
}

const registerOf = ({ prefix, layers }: Plan, { layer, name }: Member) =>
  `${prefix}cb.csr->${layers.length > 1 ? `${layer}.` : ''}${name}`;

function callSide(plan: Plan): string {
  const { card, stem, prefix, probe, quiet, counter, routines, memoryLength } = plan;
  const cb = `${prefix}cb`;
  return textOf(
    `/*M* ${stem}_lib - The call side of the driver. It runs in the user's process. */`,
    '',
    `#include "${stem}_global.h"`,
    '',
    `/*F* NAME: ${prefix}init  PURPOSE: Called by pbu_$acquire. */`,
    `void ${prefix}init(pbu_$unit_t &unit, pbu_$ddf_ptr_t &ddf_ptr, pbu_$csr_page_ptr_t &csr_ptr, status_$t *status)`,
    '{',
    probe && ['    short probe;', ''],
    `    ${cb}.unit = unit;`,
    `    ${cb}.csr = (${prefix}csr_t *)csr_ptr;`,
    `    ${cb}.interrupts = 0;`,
    '',
    probe
      ? [
          '    /* A plain reference to a card that is not there would be a fault. */',
          `    pbu_$read_csr(unit, ((char *)csr_ptr)[${probe.place}], &probe, ${probe.size > 1}, status);`,
          `    if (status->all == pbu_$bus_timeout) status->all = ${prefix}no_controller;`,
          '    if (status->all != status_$ok) return;',
        ]
      : [
          `    /* To see that the card is there, test a register, and else give ${prefix}no_controller. */`,
          '    status->all = status_$ok;',
        ],
    '',
    '    /* Reset the card here. */',
    memoryLength > 0 &&
      `    ${cb}.memory = pbu2_$map_controller(unit, ${literal(card.setup.memory ?? 0)}L, ${prefix}mapped, status);`,
    '}',
    '',
    `/*F* NAME: ${prefix}cleanup  PURPOSE: Called by pbu_$release. */`,
    `void ${prefix}cleanup(pbu_$unit_t &unit, boolean &force, status_$t *status)`,
    '{',
    '    /* Stop the card here, and then give back whatever is still mapped or wired. */',
    memoryLength > 0
      ? `    pbu2_$unmap_controller(unit, (void *)${cb}.memory, ${prefix}mapped, status);`
      : '    status->all = status_$ok;',
    '}',
    '',
    `void ${prefix}get_state(${prefix}state_t *state)`,
    '{',
    quiet.map((member) => `    state->${member.name} = ${swapped(plan, member, registerOf(plan, member))};`),
    `    state->${counter} = ${cb}.interrupts;`,
    '}',
    '',
    routines.length > 0 && [
      waitHeading(plan),
      '{',
      `    pbu_$unit_t unit = ${cb}.unit${routines.length > 1 ? ' + line' : ''};`,
      '',
      hasMasks(plan) && ['    pbu_$enable_device(unit, status);', '    if (status->all != status_$ok) return false;'],
      '    return pbu_$wait(unit, milliseconds, true, status) == 0 ? true : false;',
      '}',
    ],
    '',
    comment(operationNotes(plan)),
  );
}

function swappers({ prefix }: Plan): Lines {
  return [
    `unsigned long ${prefix}swap_word(unsigned long value)`,
    '{',
    '    return (value & 0xFF) << 8 | (value >> 8 & 0xFF);',
    '}',
    '',
    `unsigned long ${prefix}swap_long(unsigned long value)`,
    '{',
    `    return ${prefix}swap_word(value) << 16 | ${prefix}swap_word(value >> 16);`,
    '}',
    '',
  ];
}

function interruptSide(plan: Plan): string {
  const { card, stem, prefix, routines, cleared } = plan;
  const clearing = cleared.map(({ member, events, kept }) => [
    `    seen = ${swapped(plan, member, registerOf(plan, member))};`,
    `    if (seen & ${literal(events)}) ${registerOf(plan, member)} = ${swapped(plan, member, `seen & ${literal(kept)}`)};`,
  ]);
  return textOf(
    `/*M* ${stem}_int_lib - The interrupt side of the driver. It is wired, and can call only what /lib/pbu_int_lib has. */`,
    '',
    `#include "${stem}_global.h"`,
    '',
    `${prefix}cb_t ${prefix}cb = { 0 };`,
    '',
    card.controller.bus === 'at' && swappers(plan),
    routines.map(({ name, remark }) => [
      remark !== '' && `/* ${remark}. */`,
      `pbu_$interrupt_return_t ${name}(void)`,
      '{',
      cleared.length > 0 && [
        '    unsigned long seen;',
        '',
        '    /* Writing back what was seen clears just those events. */',
        clearing,
        '',
      ],
      comment(interruptNotes(plan), '    '),
      `    ${prefix}cb.interrupts++;`,
      '    return pbu_$interrupt_advance;',
      '}',
      '',
    ]),
  );
}

function testProgram({ card, stem, prefix, quiet, counter, routines }: Plan): string {
  return textOf(
    `/* ${stem}_test.c: shows the card's registers. Run it with:  aqdev /dev/${card.name} -c ${stem}_test */`,
    '',
    '#include <stdio.h>',
    '#include <apollo/error.h>',
    '#include <apollo/pgm.h>',
    `#include "${stem}.h"`,
    '',
    'int main(void)',
    '{',
    `    ${prefix}state_t state;`,
    routines.length > 0 && [
      '    status_$t status;',
      '',
      `    if (${prefix}wait(${routines.length > 1 ? '0, ' : ''}250L, &status)) printf("The card interrupted.\\n");`,
      '    if (status.all != status_$ok) {',
      '        error_$print(status);',
      '        pgm_$set_severity(pgm_$error);',
      '        pgm_$exit();',
      '    }',
    ],
    '',
    `    ${prefix}get_state(&state);`,
    quiet.map(({ name, declaredAs }) => `    printf("${declaredAs} = %ld\\n", state.${name});`),
    `    printf("${stem}_test: done, after %ld interrupts.\\n", state.${counter});`,
    '    return 0;',
    '}',
  );
}

export const cSources = (plan: Plan): Record<string, string> => ({
  [`${plan.stem}.h`]: interfaceFile(plan),
  [`${plan.stem}_global.h`]: privateFile(plan),
  [`${plan.stem}_lib.c`]: callSide(plan),
  [`${plan.stem}_int_lib.c`]: interruptSide(plan),
  [`${plan.stem}_test.c`]: testProgram(plan),
});
