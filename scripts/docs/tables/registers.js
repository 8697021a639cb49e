import { CONTROLLERS } from '../../../main/core/machine/cards/all-cards.ts';
import { busTitle } from '../../../main/core/machine/controller/data-sheet.ts';
import { hex } from '../../../main/core/support/text.ts';
import { code, table } from '../markdown.js';

function rowOf([name, { offset, size, mode, bank, fields = {} }]) {
  const bitsOf = ({ low, width }) => (width === 1 ? low : `${low + width - 1}-${low}`);
  const named = Object.entries(fields).map(([fieldName, field]) => `${fieldName} ${bitsOf(field)}`);
  return [hex(offset, 2), code(name), size, bank ? `${mode}, when ${bank}` : mode, named.join(', ')];
}

function describeCard(card) {
  const failures = Object.keys(card.failures).map(code).join(', ');
  return [
    `## ${card.name}`,
    `${card.title}, for the ${busTitle(card)}.${failures && ` Failures: ${failures}.`}`,
    table(
      ['Offset', 'Register', 'Bytes', 'Access', 'Fields and their bits'],
      Object.entries(card.registers).map(rowOf),
    ),
  ].join('\n\n');
}

export default function registers() {
  return CONTROLLERS.map(describeCard).join('\n\n');
}
