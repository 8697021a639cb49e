// Writes a family as /sys/ins/NAME.ins.pas.
import { hex } from '../../../support/text.ts';
import type { CallHeading } from '../define-call.ts';
import { type Constant, type Family, requiredFamilies } from '../family.ts';
import type { Field, GuestType, Shape } from '../types.ts';

const comment = (text: string | undefined) => (text ? `  { ${text.replace(/[{}]/g, '')} }` : '');

const constantLine = ({ name, value, hex: inHex, summary }: Constant) =>
  `  ${name} = ${inHex ? `16#${hex(value, 8)}` : value};${comment(summary)}`;

const fieldText = ({ name, type }: Field) => `${name}: ${type.name}`;

function recordText({ packed, variants }: Extract<Shape, { kind: 'record' }>): string {
  const opening = `${packed ? 'packed ' : ''}record`;
  if (variants.length === 1) {
    return [opening, ...variants[0].fields.map((field) => `    ${fieldText(field)};`), '  end'].join('\n');
  }
  const cases = variants.map(({ fields }, tag) => `    ${tag}: (${fields.map(fieldText).join(';\n        ')});`);
  return [`${opening} case integer of`, ...cases, '  end'].join('\n');
}

function shapeText({ name, shape }: GuestType): string {
  switch (shape.kind) {
    case 'builtin':
      return name;
    case 'alias':
      return shape.target.name;
    case 'subrange':
      return `${shape.low}..${shape.high}`;
    case 'enumeration':
      return `(\n    ${shape.members.join(',\n    ')})`;
    case 'set':
      return `set of ${shape.element.name}`;
    case 'array':
      return `array [${shape.low}..${shape.low + shape.count - 1}] of ${shape.element.name}`;
    case 'pointer':
      return `^${shape.target.name}`;
    case 'routine': {
      const parameters = shape.parameters.map((field) => `in ${fieldText(field)}`).join('; ');
      const list = parameters && ` (${parameters})`;
      return shape.result ? `^function${list}: ${shape.result.name}` : `^procedure${list}`;
    }
    case 'record':
      return recordText(shape);
  }
}

export const pascalType = (type: GuestType): string => `  ${type.name} = ${shapeText(type)};${comment(type.summary)}`;

export function pascalHeading({ name: cName, pascalName: name = cName, parameters, result }: CallHeading): string {
  const lines = parameters.map(
    ({ mode, name, univ, type }) => `  ${mode.padEnd(3)} ${name}: ${univ ? 'univ ' : ''}${type.name}`,
  );
  const list = lines.length > 0 ? ` (\n${lines.join(';\n')})` : '';
  return result ? `function ${name}${list}: ${result.name};` : `procedure ${name}${list};`;
}

function callText(call: CallHeading): string {
  const words = [...(call.options ?? []), ...(call.parameters.some(({ byValue }) => byValue) ? ['val_param'] : [])];
  const options = words.length > 0 ? `options (extern, ${words.join(', ')})` : 'extern';
  return `${comment(call.summary).trim()}\n${pascalHeading(call)} ${options};`;
}

const part = (keyword: string, lines: string[]) => (lines.length > 0 ? [keyword, ...lines].join('\n') : '');

export function pascalInsert(family: Family): string {
  const { name, summary, constants = [], types = [], variables = [], calls } = family;
  const guard = `sys_ins_$${name}`;
  const paragraphs = [
    `{ ${name}.ins.pas: ${summary} }`,
    `%ifdef ${guard} %then\n%exit\n%else\n%var ${guard}\n%endif`,
    requiredFamilies(family)
      .map((other) => `%include '/sys/ins/${other}.ins.pas';`)
      .join('\n'),
    '%push_alignment;\n%word_alignment;',
    part('const', constants.map(constantLine)),
    part('type', types.map(pascalType)),
    part(
      'var',
      variables.map((variable) => `  ${variable.name}: extern ${variable.type.name};`),
    ),
    ...calls.map(callText),
    '%pop_alignment;',
  ];
  return `${paragraphs.filter(Boolean).join('\n\n')}\n`;
}
