// Reads an initialiser into a flat list of values and their offsets. Inner braces may be left out.
import { bindReference } from '../check/calls.ts';
import { convertForAssignment } from '../check/conversions.ts';
import { bitFieldType } from '../check/nodes.ts';
import type { Expression, InitialValue } from '../tree.ts';
import { compatible } from '../types/compatibility.ts';
import { describeType } from '../types/describe.ts';
import {
  type ArrayType,
  isAggregate,
  pointerTo,
  type RecordType,
  sizeOf,
  type Type,
  unqualified,
} from '../types/types.ts';
import { parseAssignment } from './expressions.ts';
import type { Parser } from './parser.ts';

type Slot = Omit<InitialValue, 'value'>;

const CONTEXT = 'This initialiser';

function takesString(type: Type, value: Expression): boolean {
  if (type.kind !== 'array' || value.kind !== 'string' || value.type.kind !== 'array') return false;
  return type.element.kind === 'integer' && type.element.size === sizeOf(value.type.element);
}

function* slotsOf(type: ArrayType | RecordType, base: number): Generator<Slot> {
  if (type.kind === 'array') {
    const stride = sizeOf(type.element);
    for (let index = 0; index !== type.length; index++) yield { type: type.element, offset: base + index * stride };
    return;
  }
  for (const { name, type: member, offset, bits } of type.definition.layout?.members ?? []) {
    if (!name && bits) continue;
    // An open array that ends a struct has no room in it.
    yield {
      type: member.kind === 'array' ? { ...member, length: member.length ?? 0 } : member,
      offset: base + offset,
      bits,
    };
    if (type.definition.kind === 'union') return;
  }
}

class InitialiserParser {
  readonly values: InitialValue[] = [];
  /** An expression that has been read, and awaits the first slot that can take it. */
  private pending: Expression | undefined;

  constructor(private readonly parser: Parser) {}

  /** Each of these gives the number of elements or members that it filled. */
  object(slot: Slot, outermost = false): number {
    const { parser } = this;
    const { type } = slot;
    if (!this.pending && parser.at('{')) return parser.nested(() => this.braced(slot));
    const value = this.pending ?? this.expression();
    this.pending = undefined;
    if (type.kind === 'array' && takesString(type, value)) return this.string(type, slot.offset, value);
    if (isAggregate(type) && !(type.kind === 'record' && compatible(type, value.type))) {
      if (outermost) parser.reporter.fail(value.at, `The initial value of ${describeType(type)} is a list in braces.`);
      this.pending = value;
      return this.parts(type, slot.offset);
    }
    const held = slot.bits ? bitFieldType(slot.bits) : unqualified(type);
    this.values.push({ ...slot, value: convertForAssignment(parser.reporter, value, held, CONTEXT) });
    return 1;
  }

  private expression(): Expression {
    const { parser } = this;
    if (parser.at('.') || parser.at('[')) {
      parser.reporter.fail(parser.token, 'Domain C has no designated initialisers; give the values in order.');
    }
    return parseAssignment(parser);
  }

  private braced(slot: Slot): number {
    const { parser } = this;
    const { type, offset } = slot;
    parser.advance();
    if (isAggregate(type) && parser.accept('}')) return 0;
    if (parser.token.kind === 'string') this.pending = this.expression();
    const isList = isAggregate(type) && !(this.pending && takesString(type, this.pending));
    const count = isList ? this.parts(type, offset) : this.object(slot);
    if (parser.accept(',') && !parser.at('}')) this.refuseExcess(type);
    if (!parser.accept('}')) parser.unexpected("',' or '}'");
    return count;
  }

  private parts(type: ArrayType | RecordType, offset: number): number {
    const { parser } = this;
    let count = 0;
    for (const slot of slotsOf(type, offset)) {
      if (count > 0 && !(parser.peek(1).text !== '}' && parser.accept(','))) break;
      this.object(slot);
      count++;
    }
    return count > 0 ? count : this.refuseExcess(type);
  }

  private string({ element, length }: ArrayType, offset: number, value: Expression): number {
    const needed = sizeOf(value.type) / sizeOf(element);
    if (length !== undefined && needed - 1 > length) {
      this.parser.reporter.warning(value.at, `This string has ${needed - 1} characters; only ${length} fit.`);
    }
    this.values.push({ offset, type: { kind: 'array', element, length: length ?? needed }, value });
    return needed;
  }

  private refuseExcess(type: Type): never {
    return this.parser.reporter.fail(this.parser.token, `There are too many initial values for ${describeType(type)}.`);
  }
}

/** Also gives the type, completed if it was an array with no length. */
export function parseInitialiser(parser: Parser, type: Type): { type: Type; values: InitialValue[] } {
  if (type.kind === 'reference') {
    const value = bindReference(parser.reporter, parseAssignment(parser), type.target, CONTEXT);
    return { type, values: [{ offset: 0, type: pointerTo(type.target), value }] };
  }
  const reader = new InitialiserParser(parser);
  const count = reader.object({ type, offset: 0 }, true);
  const isOpen = type.kind === 'array' && type.length === undefined;
  return { type: isOpen ? { ...type, length: count, alias: undefined } : type, values: reader.values };
}
