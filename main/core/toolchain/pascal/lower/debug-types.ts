// Pascal's types as the debugger and the symbol map see them.
import type { DebugField, DebugType } from '../../ir/debug-types.ts';
import type { VariableInfo } from '../../ir/ir.ts';
import type { Variable } from '../model/program.ts';
import { FILE_HEADER_SIZE, type Field, INTEGER, type OrdinalType, type Type } from '../model/types.ts';
import { positionOf } from '../reporter.ts';

const VOID: DebugType = { kind: 'void' };

export class DebugTypes {
  private readonly known = new Map<Type, DebugType>();
  private readonly bases = new Map<unknown, Map<string, DebugType>>();
  /** Pointers get their targets afterwards, which ends cycles and keeps long chains off the stack. */
  private readonly unfinished: [{ target: DebugType }, Type][] = [];

  infoOf({ name, type, at }: Variable): VariableInfo {
    return { name, type: this.of(type), position: positionOf(at) };
  }

  of(type: Type): DebugType {
    const result = this.convert(type);
    for (let next = this.unfinished.pop(); next; next = this.unfinished.pop()) next[0].target = this.convert(next[1]);
    return result;
  }

  private convert(type: Type): DebugType {
    let result = this.known.get(type);
    if (!result) {
      result = this.describe(type);
      if (type.access?.volatile) result = { kind: 'volatile', target: result };
      this.known.set(type, result);
    }
    return result;
  }

  private describe(type: Type): DebugType {
    const { name, size } = type;
    switch (type.kind) {
      case 'ordinal':
        if (type.isSubrange)
          return { kind: 'subrange', name, size, base: this.familyOf(type), low: type.low, high: type.high };
        return aliased(name, this.familyOf(type));
      case 'real':
        return aliased(
          name,
          this.base('real', { kind: 'base', name: size === 4 ? 'real' : 'double', size, encoding: 'real' }),
        );
      case 'pointer': {
        const pointer: DebugType = { kind: 'pointer', name, target: VOID };
        if (type.link?.target) this.unfinished.push([pointer, type.link.target]);
        return pointer;
      }
      case 'set':
        return { kind: 'set', name, size, element: this.convert(type.element ?? INTEGER) };
      case 'array': {
        const { index, element, strideBits, isOpen } = type;
        const bitStride = strideBits === element.size * 8 ? undefined : strideBits;
        const bounds = { low: index.low, high: isOpen ? undefined : index.high };
        return {
          kind: 'array',
          name,
          element: this.convert(element),
          index: this.familyOf(index),
          ...bounds,
          bitStride,
        };
      }
      case 'record':
      case 'varying':
        return { kind: 'record', name, size, fields: [...type.fields.values()].map((field) => this.field(field)) };
      case 'file': {
        const buffer = { name: 'buffer', type: this.convert(type.element), bitOffset: FILE_HEADER_SIZE * 8 };
        return { kind: 'record', name: name ?? 'file', size, fields: [buffer] };
      }
      case 'routine': {
        const { result, parameters } = type.signature;
        const types = parameters.map((parameter) => this.convert(parameter.type));
        return { kind: 'routine', result: result ? this.convert(result) : VOID, parameters: types };
      }
      case 'error':
        return VOID;
    }
  }

  private field({ name, type, bitOffset, bitWidth }: Field): DebugField {
    const isWhole = bitOffset % 8 === 0 && bitWidth === type.size * 8;
    return { name, type: this.convert(type), bitOffset, bitWidth: isWhole ? undefined : bitWidth };
  }

  private familyOf({ family, size, low }: OrdinalType): DebugType {
    if (typeof family === 'object') {
      const members = family.members.map((name, value) => ({ name, value }));
      return this.base(family, { kind: 'enumeration', name: family.name, size, members });
    }
    if (family !== 'integer') return this.base(family, { kind: 'base', name: family, size, encoding: family });
    const encoding = low < 0 ? 'signed' : 'unsigned';
    const name = encoding === 'signed' && size === 2 ? 'integer' : `${low < 0 ? 'integer' : 'unsigned'}${size * 8}`;
    return this.base(family, { kind: 'base', name, size, encoding });
  }

  /** One object for each family, name and size. */
  private base(family: unknown, type: DebugType & { size: number; name?: string }): DebugType {
    const siblings = this.bases.get(family) ?? new Map<string, DebugType>();
    const key = `${type.name} ${type.size}`;
    const shared = siblings.get(key) ?? type;
    this.bases.set(family, siblings.set(key, shared));
    return shared;
  }
}

function aliased(name: string | undefined, target: DebugType): DebugType {
  return name === undefined || ('name' in target && target.name === name) ? target : { kind: 'alias', name, target };
}
