// Writes a family for C, in both of Apollo's styles. /sys/ins/NAME.ins.c declares `std_$call` routines, for which the
// compiler takes every address itself; <apollo/NAME.h> has prototypes, with references for inputs and pointers for
// outputs. GCC has no references, so there every argument is a pointer.
import { hex } from '../../../support/text.ts';
import type { CallHeading, Parameter } from '../define-call.ts';
import { type Constant, type Family, requiredFamilies } from '../family.ts';
import type { Field, GuestType, Shape } from '../types.ts';

export type CStyle = 'std_$call' | 'prototype';

const BASE_PRELUDE = `typedef char boolean;
#undef true
#undef false
#define true ((boolean)-1)
#define false ((boolean)0)`;

const comment = (text: string | undefined) => (text ? `  /* ${text.replaceAll('*/', '* /')} */` : '');

function declare({ name, shape }: GuestType, declarator: string): string {
  const base = shape.kind === 'builtin' ? shape.c : name;
  return base.endsWith('*') ? base + declarator : `${base} ${declarator}`;
}

function constantLine({ name, value, hex: inHex, summary }: Constant): string {
  const literal = inHex ? `0x${hex(value, 8)}` : value < 0 ? `(${value})` : value;
  return `#define ${name} ${literal}${comment(summary)}`;
}

const member = ({ name, type, bits }: Field) => (bits ? `unsigned ${name} : ${bits};` : `${declare(type, name)};`);
const block = (keyword: string, lines: string[]) => `${keyword} {\n${lines.join('\n').replace(/^/gm, '  ')}\n}`;

function recordText({ variants }: Extract<Shape, { kind: 'record' }>): string {
  if (variants.length === 1) return block('struct', variants[0].fields.map(member));
  const members = variants.map(({ cName, fields }, tag) =>
    cName === undefined && fields.length === 1
      ? member(fields[0])
      : `${block('struct', fields.map(member))} ${cName ?? `c${tag + 1}`};`,
  );
  return block('union', members);
}

function enumerationText(name: string, members: string[], inSet: boolean): string {
  // C has no sets, so the members of one are masks.
  if (inSet) return [...members.map((each, bit) => `#define ${each} ${1 << bit}`), `typedef short ${name};`].join('\n');
  const list = block('enum', [members.join(',\n')]);
  return `#ifdef __GNUC__\n${list};\ntypedef short ${name};\n#else\ntypedef short ${list} ${name};\n#endif`;
}

function typeText({ name, size, shape }: GuestType, inSet: boolean): string {
  switch (shape.kind) {
    case 'builtin':
      return '';
    case 'alias':
      return `typedef ${declare(shape.target, name)};`;
    case 'subrange':
      return `typedef ${shape.low < 0 ? '' : 'unsigned '}${size === 2 ? 'short' : 'long'} ${name};`;
    case 'enumeration':
      return enumerationText(name, shape.members, inSet);
    case 'set':
      return `typedef unsigned short ${name};`;
    case 'array':
      return `typedef ${declare(shape.element, `${name}[${shape.count}]`)};`;
    case 'pointer':
      return `typedef ${declare(shape.target, `*${name}`)};`;
    case 'routine':
      return `typedef ${shape.result ? declare(shape.result, `(*${name})()`) : `void (*${name})()`};`;
    case 'record':
      return `typedef ${recordText(shape)} ${name};`;
  }
}

function withoutAliases(type: GuestType): GuestType {
  return type.shape.kind === 'alias' ? withoutAliases(type.shape.target) : type;
}

function parameterText({ name, type, mode, univ, byValue }: Parameter, references: boolean): string {
  if (byValue) return declare(type, name);
  const { shape, name: plainName } = withoutAliases(type);
  const readOnly = mode === 'in' && !references ? 'const ' : '';
  if (shape.kind === 'array' || plainName === 'string') return `${readOnly}void *${name}`;
  const byReference = mode === 'in' && references;
  if (univ) return byReference ? `void &${name}` : `${readOnly}${readOnly && 'volatile '}void *${name}`;
  return declare(type, `${readOnly}${byReference ? '&' : '*'}${name}`);
}

export function cPrototype({ name, parameters, result, options }: CallHeading, references = true): string {
  const required = options?.includes('variable') ? parameters.filter(({ unread }) => !unread) : parameters;
  const list = required.map((parameter) => parameterText(parameter, references));
  if (list.length < parameters.length) list.push('...');
  const declarator = `${name}(${list.length > 0 ? `\n  ${list.join(',\n  ')}` : 'void'})`;
  return `${result ? declare(result, declarator) : `void ${declarator}`};`;
}

function callDeclarations(calls: readonly CallHeading[], style: CStyle): string[] {
  const described = (text: (call: CallHeading) => string) =>
    calls.map((call) => `${comment(call.summary).trim()}\n${text(call)}`);
  // `std_$call` cannot pass a value.
  if (style === 'std_$call' && !calls.some(({ parameters }) => parameters.some(({ byValue }) => byValue))) {
    return described(({ name, result }) => `std_$call ${result ? declare(result, name) : `void ${name}`}();`);
  }
  const returnsTwice = (call: CallHeading) =>
    call.options?.includes('abnormal') ? ' __attribute__((returns_twice))' : '';
  return [
    '#ifndef __GNUC__',
    ...described((call) => `extern ${cPrototype(call)}`),
    '#else',
    ...calls.map((call) => `extern${returnsTwice(call)} ${cPrototype(call, false)}`),
    '#endif',
  ];
}

export function cInsert(family: Family, style: CStyle): string {
  const { name, summary, constants = [], types = [], variables = [], calls } = family;
  const setElements = new Set(types.flatMap(({ shape }) => (shape.kind === 'set' ? shape.element : [])));
  const include = (other: string) => (style === 'prototype' ? `<apollo/${other}.h>` : `"/sys/ins/${other}.ins.c"`);
  // Both styles share the guard: whichever comes first decides how the family is called.
  const guard = `_SYS_INS_${name.toUpperCase()}`;
  const paragraphs = [
    `/* ${name}: ${summary} */`,
    `#ifndef ${guard}\n#define ${guard}`,
    requiredFamilies(family)
      .map((other) => `#include ${include(other)}`)
      .join('\n'),
    '#ifndef __GNUC__\n#pragma push_alignment\n#pragma word_alignment\n#endif',
    name === 'base' ? BASE_PRELUDE : '',
    constants.map(constantLine).join('\n'),
    ...types.map((type) => [comment(type.summary).trim(), typeText(type, setElements.has(type))].join('\n').trim()),
    variables.map((variable) => `extern ${declare(variable.type, variable.name)};`).join('\n'),
    ...(calls.length > 0 ? callDeclarations(calls, style) : []),
    '#ifndef __GNUC__\n#pragma pop_alignment\n#endif\n#endif',
  ];
  return `${paragraphs.filter(Boolean).join('\n\n')}\n`;
}
