// Works an expression out. Integers follow C's rules in 32 or 64 bits; nothing here changes the node.
import { complaint } from '../../../os/status/status.ts';
import { encodeLatin1 } from '../../../support/text.ts';
import type { DebugType } from '../../../toolchain/ir/debug-types.ts';
import { type Expression, parseExpression, type TypeExpression } from './parse.ts';
import type { Scope } from './scope.ts';
import { constant, elementOf, fieldOf, readBits, readBytes, readScalar } from './storage.ts';
import {
  BOOLEAN,
  CHARACTER,
  encodingOf,
  fieldsOf,
  INTEGER,
  isScalar,
  isSigned,
  lengthOf,
  plain,
  pointerTo,
  REAL,
  sizeOf,
  typeName,
  UNSIGNED,
  type Value,
  WIDE_INTEGER,
  WIDE_UNSIGNED,
} from './value.ts';

type Numeric = bigint | number;

const LARGEST_SET = 256;
const LONGEST_SHIFT = 64n;

const COMPARISONS: Partial<Record<string, (left: Numeric | string, right: Numeric | string) => boolean>> = {
  '==': (left, right) => left <= right && left >= right,
  '!=': (left, right) => !(left <= right && left >= right),
  '<': (left, right) => left < right,
  '>': (left, right) => left > right,
  '<=': (left, right) => left <= right,
  '>=': (left, right) => left >= right,
};

const ON_REALS: Partial<Record<string, (left: number, right: number) => number>> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
};

function divisor(value: bigint): bigint {
  if (value === 0n) throw complaint('division by zero');
  return value;
}

const ON_INTEGERS: Record<string, (left: bigint, right: bigint) => bigint> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / divisor(right),
  div: (left, right) => left / divisor(right),
  '%': (left, right) => left % divisor(right),
  '&': (left, right) => left & right,
  '|': (left, right) => left | right,
  '^': (left, right) => left ^ right,
  '<<': (left, right) => left << (right & (LONGEST_SHIFT - 1n)),
  '>>': (left, right) => left >> (right & (LONGEST_SHIFT - 1n)),
};

export const evaluate = (text: string, scope: Scope): Value =>
  new Evaluator(scope).value(parseExpression(text, scope.language, (name) => scope.isType(name)));

export const holds = (text: string, scope: Scope): boolean => Number(readScalar(scope, evaluate(text, scope))) !== 0;

const isText = (type: DebugType) => {
  const inner = plain(type);
  return inner.kind === 'array' && encodingOf(inner.element) === 'char';
};

/** What a pointer, or an array used as one, leads to. */
function targetOf(type: DebugType): DebugType | undefined {
  const inner = plain(type);
  return inner.kind === 'pointer' ? inner.target : inner.kind === 'array' ? inner.element : undefined;
}

class Evaluator {
  constructor(private readonly scope: Scope) {}

  value(expression: Expression): Value {
    switch (expression.kind) {
      case 'integer': {
        const { value, unsigned } = expression;
        const narrow = unsigned || value >= 2n ** 31n ? UNSIGNED : INTEGER;
        return constant(value < 2n ** 32n ? narrow : value < 2n ** 63n ? WIDE_INTEGER : WIDE_UNSIGNED, value);
      }
      case 'real':
        return constant(REAL, expression.value);
      case 'text': {
        const bytes = encodeLatin1(expression.text);
        const type: DebugType = { kind: 'array', element: CHARACTER, low: 1, high: bytes.length };
        return { type: expression.isCharacter ? CHARACTER : type, location: { kind: 'bytes', bytes } };
      }
      case 'name':
        return this.scope.valueNamed(expression.name);
      case 'set':
        return this.set(expression.members.map((member) => this.value(member)));
      case 'unary':
        return this.unary(expression.operator, this.value(expression.operand));
      case 'binary':
        return this.binary(expression);
      case 'field':
        return this.field(this.value(expression.record), expression.name);
      case 'index':
        return this.element(this.value(expression.array), Number(this.integer(this.value(expression.index))));
      case 'cast':
        return this.cast(this.type(expression.type), this.value(expression.operand));
      case 'size':
        return constant(INTEGER, sizeOf(this.type(expression.type)));
    }
  }

  private type({ name, pointers }: TypeExpression): DebugType {
    let type = this.scope.typeNamed(name);
    if (!type) throw complaint(`no loaded program has a type ${name}`);
    for (let count = 0; count < pointers; count++) type = pointerTo(type);
    return type;
  }

  private nameOf({ type }: Value): string {
    return typeName(type, this.scope.language);
  }

  private integer(value: Value): bigint {
    const number = readScalar(this.scope, value);
    if (typeof number === 'number') throw complaint('a real cannot stand where an integer must');
    return number;
  }

  private truth(holds: boolean): Value {
    return this.scope.language === 'c' ? constant(INTEGER, Number(holds)) : constant(BOOLEAN, holds ? -1 : 0);
  }

  private isTrue(value: Value): boolean {
    return Number(readScalar(this.scope, value)) !== 0;
  }

  private set(members: Value[]): Value {
    let bits = 0n;
    for (const number of members.map((member) => this.integer(member))) {
      if (number < 0 || number >= LARGEST_SET) throw complaint(`a set cannot hold ${number}`);
      bits |= 1n << number;
    }
    return constant({ kind: 'set', size: LARGEST_SET / 8, element: members.at(0)?.type ?? INTEGER }, bits);
  }

  private dereference(pointer: Value, index = 0): Value {
    const type = targetOf(pointer.type);
    if (!type) throw complaint(`a value of type ${this.nameOf(pointer)} is not a pointer`);
    const address = (Number(this.integer(pointer)) + index * sizeOf(type)) >>> 0;
    return { type, location: { kind: 'memory', address } };
  }

  private field(value: Value, name: string): Value {
    const record = plain(value.type).kind === 'pointer' ? this.dereference(value) : value;
    const fields = fieldsOf(record.type);
    const field =
      fields.find((each) => each.name === name) ??
      fields.find((each) => each.name.toLowerCase() === name.toLowerCase());
    if (!field) throw complaint(`${this.nameOf(record)} has no field ${name}`);
    return fieldOf(this.scope, record, field);
  }

  private element(array: Value, index: number): Value {
    const type = plain(array.type);
    if (type.kind === 'pointer') return this.dereference(array, index);
    if (type.kind !== 'array') throw complaint(`a value of type ${this.nameOf(array)} is not an array`);
    // Drivers index past a declared bound on purpose, so only a value that is not in memory is held to it.
    if (array.location.kind !== 'memory' && (index < type.low || index >= type.low + lengthOf(type))) {
      throw complaint(`the index ${index} is out of range`);
    }
    return elementOf(this.scope, array, type, index);
  }

  /** A scalar is converted. Anything else is seen as the other type where it lies. */
  private cast(type: DebugType, value: Value): Value {
    const { kind } = plain(value.type);
    const isNumber = isScalar(value.type) || ((kind === 'array' || kind === 'routine') && this.scope.language === 'c');
    if (isScalar(type) && isNumber) return constant(type, readScalar(this.scope, value));
    if (value.location.kind === 'memory') return { type, location: value.location };
    return constant(type, readBits(this.scope, value));
  }

  private unary(operator: string, operand: Value): Value {
    const { location, type } = operand;
    switch (operator) {
      case '*':
        return this.dereference(operand);
      case '&':
        if (location.kind !== 'memory') throw complaint('the value is not in memory, so it has no address');
        return constant(pointerTo(type), location.address);
      case '!':
        return this.truth(!this.isTrue(operand));
      case 'sizeof':
        return constant(INTEGER, sizeOf(type));
      case 'ord':
      case 'chr':
        return constant(operator === 'ord' ? INTEGER : CHARACTER, this.integer(operand));
      case '~':
        return constant(this.commonType(operand, operand), ~this.integer(operand));
      default:
        return this.arithmetic(operator, constant(INTEGER, 0), operand);
    }
  }

  private binary({ operator, left, right }: Expression & { kind: 'binary' }): Value {
    const first = this.value(left);
    if (operator === '&&') return this.truth(this.isTrue(first) && this.isTrue(this.value(right)));
    if (operator === '||') return this.truth(this.isTrue(first) || this.isTrue(this.value(right)));
    const second = this.value(right);
    if (operator === 'in') {
      if (plain(second.type).kind !== 'set') throw complaint('"in" needs a set on its right');
      const member = this.integer(first);
      return this.truth(member >= 0 && ((readBits(this.scope, second) >> member) & 1n) === 1n);
    }
    const compare = COMPARISONS[operator];
    return compare ? this.truth(compare(...this.comparable(first, second))) : this.arithmetic(operator, first, second);
  }

  private comparable(first: Value, second: Value): [Numeric | string, Numeric | string] {
    const { scope } = this;
    const both = <Result>(read: (value: Value) => Result): [Result, Result] => [read(first), read(second)];
    if (isText(first.type) && isText(second.type)) {
      return both((value) =>
        String.fromCharCode(...readBytes(scope, value).subarray(0, 4096)).replace(/\0.*| +$/s, ''),
      );
    }
    if (plain(first.type).kind === 'set') return both((value) => readBits(scope, value));
    const type = this.commonType(first, second);
    return both((value) => readScalar(scope, constant(type, readScalar(scope, value))));
  }

  private commonType(first: Value, second: Value): DebugType {
    const types = [first.type, second.type].map((type) => (isScalar(type) ? type : UNSIGNED));
    if (types.some((type) => encodingOf(type) === 'real')) return REAL;
    const size = Math.max(4, ...types.map(sizeOf));
    const isWhole = (index: number) => ([first, second][index].bits?.width ?? 32) >= 32;
    const unsigned = types.some(
      (type, index) => sizeOf(type) === size && isWhole(index) && !isSigned(type, this.scope.language),
    );
    // Pascal has no unsigned arithmetic: its large subranges are compared with negative numbers as numbers.
    if (size > 4 || (unsigned && this.scope.language === 'pascal'))
      return unsigned && size > 4 ? WIDE_UNSIGNED : WIDE_INTEGER;
    return unsigned ? UNSIGNED : INTEGER;
  }

  private arithmetic(operator: string, first: Value, second: Value): Value {
    const { scope } = this;
    const target = targetOf(first.type);
    if (target && (operator === '+' || operator === '-'))
      return this.pointerArithmetic(operator, first, second, target);
    const dividesReals = operator === '/' && scope.language === 'pascal';
    const type = dividesReals ? REAL : this.commonType(first, /^[<>]/.test(operator) ? first : second);
    const onReals = ON_REALS[operator];
    if (type === REAL && onReals)
      return constant(type, onReals(Number(readScalar(scope, first)), Number(readScalar(scope, second))));
    const [left, right] = [first, second].map((value) => this.integer(constant(type, this.integer(value))));
    return constant(type, ON_INTEGERS[operator](left, right));
  }

  private pointerArithmetic(operator: string, pointer: Value, other: Value, target: DebugType): Value {
    const size = BigInt(sizeOf(target) || 1);
    const [address, amount] = [this.integer(pointer), this.integer(other)];
    if (targetOf(other.type) && operator === '-') return constant(INTEGER, (address - amount) / size);
    return constant(pointerTo(target), operator === '+' ? address + amount * size : address - amount * size);
  }
}
