// Values as text, in the notation of the routine's language.

import { locateCode } from '../../../os/loader/traceback.ts';
import { attempt, describeFailure, describeStatus } from '../../../os/status/status.ts';
import { decodeLatin1 } from '../../../support/text.ts';
import type { DebugType } from '../../../toolchain/ir/debug-types.ts';
import type { Scope } from './scope.ts';
import { elementOf, fieldOf, peekMemory, readBits, readBytes, readScalar } from './storage.ts';
import { encodingOf, familyOf, fieldsOf, isNamed, lengthOf, plain, sizeOf, type TypeOf, type Value } from './value.ts';

export interface FormatOptions {
  /** How many scalars are shown before the rest becomes `...`. */
  mostItems?: number;
  hexadecimal?: boolean;
}

const DEFAULT_ITEMS = 200;
const LONGEST_TEXT = 200;
const FLOAT_DIGITS = 9;
const C_ESCAPES: Partial<Record<string, string>> = { '\n': '\\n', '\t': '\\t', '\r': '\\r', '\\': '\\\\' };

export const formatValue = (scope: Scope, value: Value, options: FormatOptions = {}): string =>
  new Formatter(scope, options).text(value);

/** The fewest digits that give the same single-precision number back. */
function shortestSingle(real: number): number {
  for (let digits = 1; digits < FLOAT_DIGITS && Number.isFinite(real); digits++) {
    if (Math.fround(Number(real.toPrecision(digits))) === real) return Number(real.toPrecision(digits));
  }
  return Number(real.toPrecision(FLOAT_DIGITS));
}

class Formatter {
  private readonly isC: boolean;
  private itemsLeft: number;

  constructor(
    private readonly scope: Scope,
    private readonly options: FormatOptions,
  ) {
    this.isC = scope.language === 'c';
    this.itemsLeft = options.mostItems ?? DEFAULT_ITEMS;
  }

  text(value: Value): string {
    const { scope } = this;
    const type = plain(value.type);
    this.itemsLeft--;
    if (isNamed(value.type, 'status_$t') && sizeOf(type) === 4) return this.status(Number(readBits(scope, value)));
    switch (type.kind) {
      case 'void':
        return 'void';
      case 'record':
      case 'union':
        return this.record(value);
      case 'array':
        return this.array(value, type);
      case 'set':
        return this.set(readBits(scope, value), type.element);
      case 'routine':
        return this.pointer(Number(readScalar(scope, value)), type);
      case 'pointer':
        return this.pointer(Number(readScalar(scope, value)), type.target);
      default: {
        const number = readScalar(scope, value);
        if (typeof number === 'number') return String(type.size === 4 ? shortestSingle(number) : number);
        return this.options.hexadecimal ? this.hexadecimal(readBits(scope, value)) : this.ordinal(number, type);
      }
    }
  }

  /** One part that cannot be read does not hide the others. */
  private part(take: () => Value): string {
    const formatted = attempt(() => this.text(take()));
    return formatted.failure ? `<${describeFailure(formatted.failure)}>` : formatted.value;
  }

  private list(count: number, itemAt: (index: number) => string): string {
    const items: string[] = [];
    while (items.length < count && this.itemsLeft > 0) items.push(itemAt(items.length));
    return `{${[...items, ...(items.length < count ? ['...'] : [])].join(', ')}}`;
  }

  private hexadecimal(number: bigint | number): string {
    return this.isC ? `0x${number.toString(16)}` : `16#${number.toString(16).toUpperCase()}`;
  }

  private status(status: number): string {
    return status === 0
      ? 'status_$ok'
      : `${this.hexadecimal(status)} ${describeStatus(status, this.scope.kernel.messages)}`;
  }

  private ordinal(number: bigint, type: DebugType): string {
    const family = familyOf(type);
    if (family.kind === 'enumeration')
      return family.members.find(({ value }) => value === Number(number))?.name ?? String(number);
    if (encodingOf(type) === 'boolean') return String(number !== 0n);
    if (encodingOf(type) !== 'char') return String(number);
    const character = String.fromCharCode(Number(BigInt.asUintN(8, number)));
    if (this.isC) return `${number} ${this.quoted(character, "'")}`;
    return /[ -~]/.test(character) ? this.quoted(character) : `chr(${number})`;
  }

  private quoted(text: string, quote = '"'): string {
    if (this.isC) {
      const octal = (character: string) => `\\${character.charCodeAt(0).toString(8).padStart(3, '0')}`;
      const escaped = text.replace(/[^ -~]|\\/g, (character) => C_ESCAPES[character] ?? octal(character));
      return `${quote}${escaped.replaceAll(quote, `\\${quote}`)}${quote}`;
    }
    const pieces = text.match(/[ -~]+|[^ -~]/g) ?? [''];
    return pieces
      .map((piece) => (/^[ -~]*$/.test(piece) ? `'${piece.replaceAll("'", "''")}'` : `(${piece.charCodeAt(0)})`))
      .join('');
  }

  private characters(first: Value, length: number): string {
    const shown = Math.min(length, this.options.mostItems ?? LONGEST_TEXT, LONGEST_TEXT);
    const type: DebugType = { kind: 'array', element: first.type, low: 1, high: shown };
    const text = decodeLatin1(readBytes(this.scope, { type, location: first.location }));
    return this.quoted(text.replace(/\0+$/, '')) + (shown < length ? '...' : '');
  }

  private array(value: Value, type: TypeOf<'array'>): string {
    const elementAt = (index: number) => elementOf(this.scope, value, type, type.low + index);
    if (type.high === undefined && value.location.kind === 'memory')
      return this.pointer(value.location.address, type.element);
    const isText = encodingOf(type.element) === 'char' && !type.bitStride && !this.options.hexadecimal;
    if (isText) return this.characters(elementAt(0), lengthOf(type));
    return this.list(lengthOf(type), (index) => this.part(() => elementAt(index)));
  }

  private record(value: Value): string {
    const { scope } = this;
    const fields = fieldsOf(value.type);
    const [length, body] = fields.map((field) => () => fieldOf(scope, value, field));
    const bodyType = fields.map(({ name }) => name).join() === 'length,body' ? plain(fields[1].type) : undefined;
    if (!this.isC && bodyType?.kind === 'array' && encodingOf(bodyType.element) === 'char') {
      const count = Math.min(Number(readBits(scope, length())), lengthOf(bodyType));
      return this.characters(elementOf(scope, body(), bodyType, bodyType.low), count);
    }
    // A record that is not there at all says so once.
    if (value.location.kind === 'absent') readBytes(scope, value);
    return this.list(
      fields.length,
      (index) => `${fields[index].name} = ${this.part(() => fieldOf(scope, value, fields[index]))}`,
    );
  }

  private set(bits: bigint, element: DebugType): string {
    const members = [...bits.toString(2)].reverse().flatMap((bit, number) => (bit === '1' ? [BigInt(number)] : []));
    return `[${members.map((number) => this.ordinal(number, element)).join(', ')}]`;
  }

  private pointer(address: number, target: DebugType): string {
    const { scope } = this;
    if (address === 0) return this.isC || this.options.hexadecimal ? this.hexadecimal(0) : 'nil';
    const process = scope.kernel.findProcess(scope.space);
    const routine = process && plain(target).kind === 'routine' && locateCode(process, address).routine;
    if (routine) return `${this.hexadecimal(address)} <${routine}>`;
    return this.hexadecimal(address) + (this.isC && encodingOf(target) === 'char' ? this.stringAt(address) : '');
  }

  private stringAt(address: number): string {
    let text = '';
    for (
      let byte = peekMemory(this.scope, address, 1)?.[0];
      byte !== 0;
      byte = peekMemory(this.scope, address + text.length, 1)?.[0]
    ) {
      if (byte === undefined || text.length === LONGEST_TEXT) return text && ` ${this.quoted(text)}...`;
      text += String.fromCharCode(byte);
    }
    return ` ${this.quoted(text)}`;
  }
}
