// Types as a programmer writes them, for messages.
import type { Type } from './types.ts';

/** `inner` is the declarator built so far. */
function spellType(type: Type, inner: string): string {
  const around = (base: string) => `${type.constant ? 'const ' : ''}${base} ${inner}`.trimEnd();
  if (type.alias) return around(type.alias.name);
  const bound = /^[*&]/.test(inner) ? `(${inner})` : inner;
  switch (type.kind) {
    case 'void':
      return around('void');
    case 'integer':
      return around(type.enumeration ? `enum ${type.enumeration.tag ?? '{...}'}` : type.name);
    case 'real':
      return around(type.name);
    case 'record':
      return around(`${type.definition.kind} ${type.definition.tag ?? '{...}'}`);
    case 'pointer':
    case 'reference':
      return spellType(type.target, `${type.kind === 'pointer' ? '*' : '&'}${inner}`);
    case 'array':
      return spellType(type.element, `${bound}[${type.length ?? ''}]`);
    case 'function': {
      const parameters = type.parameters?.map((parameter) => spellType(parameter, '')) ?? [];
      if (type.variadic) parameters.push('...');
      return spellType(type.result, `${bound}(${type.parameters ? parameters.join(', ') || 'void' : ''})`);
    }
  }
}

export const describeType = (type: Type): string => `'${spellType(type, '')}'`;
