// A controller's help page, made from its declaration.

import { hex } from '../../support/text.ts';
import { fill } from '../../support/wording.ts';
import { BUSES } from '../bus/buses.ts';
import type { Description } from './controller.ts';
import { type Field, type Register, SIZE_NAMES } from './registers.ts';

/** Fills `text` into lines that follow `label`. */
const hang = (label: string, text: string): string[] =>
  fill(text.replace(/\s+/g, ' '), ' '.repeat(label.length), label).split('\n');

const paragraphs = (text: string): string[] =>
  text.split(/\n\s*\n/).flatMap((paragraph, index) => [...(index > 0 ? [''] : []), ...hang('  ', paragraph.trim())]);

const row = (label: string, width: number, text: string, indent = 2): string[] =>
  hang(`${' '.repeat(indent)}${label.padEnd(width - 1)} `, text);

export function busTitle({ bus, addressBits }: Description): string {
  return bus === 'multibus' ? `${addressBits || 16}-bit MULTIBUS` : BUSES[bus].title;
}

function describeField(name: string, { low, width, mode, summary }: Field, register: Register): string[] {
  const place = width === 1 ? `bit ${low}` : `bits ${low + width - 1}-${low}`;
  const note = mode === 'strobe' || (register.mode === 'read-write' && mode !== 'read-write') ? ` (${mode})` : '';
  return row(`${place.padEnd(11)}${name}`, 29, `${summary}${note}`, 8);
}

function describeRegister(name: string, register: Register): string[] {
  const { offset, size, mode, summary, fields = {}, values = {}, bank, whileIdle, initial } = register;
  const notes = [SIZE_NAMES[size], mode, bank && `when ${bank}`, initial && `${hex(initial, 2)} at power-on`];
  return [
    ...row(`${hex(offset, 2)}  ${name}`, 18, notes.filter(Boolean).join(', ')),
    ...hang('      ', `${summary}${whileIdle ? ' Not to be changed while the card is busy.' : ''}`),
    ...Object.entries(fields).flatMap(([fieldName, field]) => describeField(fieldName, field, register)),
    ...Object.entries(values).flatMap(([value, meaning]) => row(hex(Number(value), 2), 4, meaning, 8)),
  ];
}

function describeKeys({ defaults, options = {}, storage, memorySize = 0 }: Description): string[] {
  const { csr, unit, dma, memory } = defaults;
  const keys: ([string, string] | false | undefined)[] = [
    ['csr=HEX', `The address of its registers (${hex(csr)}).`],
    ['unit=N', `Its lowest interrupt level (${unit}).`],
    dma !== undefined && ['dma=N', `Its DMA channel (${dma}).`],
    memory !== undefined && [
      'memory=HEX',
      `The address of its ${memorySize % 1024 === 0 ? `${memorySize >> 10} KB` : `${memorySize} bytes`} of memory (${hex(memory)}).`,
    ],
    storage?.medium !== undefined && ['file=PATH', `A file to attach: ${storage.medium}.`],
    ...Object.entries(options).map(([key, { choices, summary }]): [string, string] => [
      `${key}=${choices.join('|')}`,
      `${summary} The default is ${choices[0]}.`,
    ]),
    ['fail=NAME', 'Fails once in this way, at the first chance.'],
  ];
  return keys.flatMap((key) => (key ? row(key[0], 22, key[1]) : []));
}

/** `seeAlso` is the card's sample driver, or the file of a user's card. */
export function dataSheet(
  description: Description,
  seeAlso = `/domain_examples/gpio_examples/${description.name}_example`,
): string {
  const { name, title, sections, registers, interrupts, events, failures } = description;
  const parts: [string, string[]][] = [
    ...Object.entries(sections).map(([heading, text]): [string, string[]] => [heading, paragraphs(text)]),
    [
      'Registers',
      [
        ...paragraphs('Offsets and values are hexadecimal. Bits that are not listed are reserved: write zeros.'),
        ...Object.entries(registers).flatMap(([registerName, register]) => [
          '',
          ...describeRegister(registerName, register),
        ]),
      ],
    ],
    ['Interrupts', interrupts.flatMap((text, line) => row(line === 0 ? 'unit' : `unit + ${line}`, 12, text))],
    [
      'Timing',
      Object.entries(events).flatMap(([event, { summary, least, usual, most }]) =>
        row(event, 12, `${summary} ${usual} microseconds${least < most ? `, or from ${least} to ${most}` : ''}.`),
      ),
    ],
    ['Failures', Object.entries(failures).flatMap(([failure, text]) => row(failure, 16, text))],
    [`Keys of --card ${name}:key=value,...`, describeKeys(description)],
    ['See also', [`  lcard, chcard, crddf, crdrv, ${seeAlso}`]],
  ];
  const filled = parts.filter(([, lines]) => lines.length > 0);
  const body = filled.flatMap(([heading, lines]) => [
    '',
    heading.replace(/^[^-]*/, (words) => words.toUpperCase()),
    ...lines,
  ]);
  return `${[`${name} -- ${title}, for the ${busTitle(description)}.`, ...body].join('\n')}\n`;
}
