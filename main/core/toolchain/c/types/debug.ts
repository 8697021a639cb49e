// Translates C's types for the debugger and the symbol map.
import type { DebugField, DebugType } from '../../ir/debug-types.ts';
import {
  type EnumDefinition,
  INT,
  type Integer,
  type Member,
  type RecordDefinition,
  type Type,
  UNSIGNED,
} from './types.ts';

type DebugRecord = Extract<DebugType, { fields: DebugField[] }>;

export class DebugTypes {
  private readonly known = new Map<object | string, DebugType>();
  /** Records whose fields are yet to be translated. A queue, since pointers can chain records without limit. */
  private readonly unfilled: [DebugRecord, RecordDefinition][] = [];

  of(type: Type): DebugType {
    const translated = this.qualified(type);
    for (let next = this.unfilled.pop(); next; next = this.unfilled.pop()) {
      const [record, { layout }] = next;
      record.fields = Array.from(layout?.byName ?? [], ([name, member]) => this.field(name, member));
    }
    return translated;
  }

  private remembered(key: object | string, make: () => DebugType): DebugType {
    const type = this.known.get(key) ?? make();
    this.known.set(key, type);
    return type;
  }

  private field(name: string, { type, offset, bits }: Member): DebugField {
    if (!bits) return { name, type: this.qualified(type), bitOffset: offset * 8 };
    // The debugger must not extend the sign of a plain `int` field.
    const misleads = type.kind === 'integer' && !type.enumeration && type.signed !== bits.signed;
    const shown = misleads ? { ...UNSIGNED, volatile: type.volatile } : type;
    return { name, type: this.qualified(shown), bitOffset: offset * 8 + bits.start, bitWidth: bits.width };
  }

  private qualified(type: Type): DebugType {
    return this.remembered(type, () => {
      const { alias } = type;
      let result = alias
        ? this.remembered(alias, () => ({ kind: 'alias', name: alias.name, target: this.qualified(alias.target) }))
        : this.unqualified(type);
      const device = type.kind === 'record' && type.definition.qualifiers.volatile && !alias;
      if ((type.volatile && !alias?.target.volatile) || device) result = { kind: 'volatile', target: result };
      return type.constant && !alias?.target.constant ? { kind: 'const', target: result } : result;
    });
  }

  private unqualified(type: Type): DebugType {
    switch (type.kind) {
      case 'void':
        return this.remembered('void', () => ({ kind: 'void' }));
      case 'integer':
        return type.enumeration ? this.enumeration(type.enumeration, type.size) : this.integer(type);
      case 'real':
        return this.remembered(type.name, () => ({ kind: 'base', name: type.name, size: type.size, encoding: 'real' }));
      case 'pointer':
      case 'reference':
        return { kind: 'pointer', target: this.qualified(type.target) };
      case 'array': {
        const high = type.length === undefined ? undefined : type.length - 1;
        return { kind: 'array', element: this.qualified(type.element), low: 0, high };
      }
      case 'record':
        return this.record(type.definition);
      case 'function': {
        const parameters = (type.parameters ?? []).map((parameter) => this.qualified(parameter));
        return { kind: 'routine', result: this.qualified(type.result), parameters };
      }
    }
  }

  private integer({ name, size, signed }: Integer): DebugType {
    const numeric = signed ? 'signed' : 'unsigned';
    return this.remembered(name, () => ({ kind: 'base', name, size, encoding: name === 'char' ? 'char' : numeric }));
  }

  private enumeration(definition: EnumDefinition, size: number): DebugType {
    const { tag, members } = definition;
    if (!members) return this.integer(INT);
    const make = (): DebugType => ({ kind: 'enumeration', name: tag, size, members });
    return size === definition.size ? this.remembered(definition, make) : make();
  }

  private record(definition: RecordDefinition): DebugType {
    return this.remembered(definition, () => {
      const kind = definition.kind === 'struct' ? 'record' : 'union';
      const record: DebugRecord = { kind, name: definition.tag, size: definition.layout?.size ?? 0, fields: [] };
      this.unfilled.push([record, definition]);
      return record;
    });
  }
}
