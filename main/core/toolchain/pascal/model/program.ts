// The checked program: every name resolved, every value typed, every constant folded. The checker builds it, and
// lowering turns it into IR without finding fault.
import type { UnitUse } from '../../elf/ucsd-facts.ts';
import type { IntegerOperator, RealFunction, RealOperator, Relation, SectionDeclaration } from '../../ir/ir.ts';
import type { Location } from '../reporter.ts';
import type { Access, Field, Interval, Parameter, Signature, Type } from './types.ts';

/** An ordinal, real or pointer; a string's characters; a set, with member k as bit k. */
export type Constant = number | string | bigint;

export type Storage =
  | { kind: 'frame'; owner: Routine }
  | { kind: 'parameter'; owner: Routine; parameter: Parameter }
  | { kind: 'static'; section: string; global: boolean; owner?: Routine }
  | { kind: 'extern' }
  | { kind: 'address'; address: number }
  | { kind: 'standard-file'; which: 'input' | 'output' };

/** A value, or values at places within an array or record. */
export type Initial = { value: Value } | { parts: InitialPart[] };

/** Repeats `count` times, `strideBits` apart. */
export interface InitialPart {
  bitOffset: number;
  bitWidth: number;
  count: number;
  strideBits: number;
  type: Type;
  initial: Initial;
}

export interface Variable {
  name: string;
  /** Its symbol, if it is in the interface of a UCSD unit. */
  linkName?: string;
  at: Location;
  type: Type;
  storage: Storage;
  initial?: Initial;
  /** It must lie as a field would, since other units see its section by position. */
  sectionAlignment?: number;
  /** `addr` makes a variable volatile. */
  addressTaken?: boolean;
}

export interface Routine {
  name: string;
  /** Its symbol, if it is in the interface of a UCSD unit. */
  linkName?: string;
  isProcess?: boolean;
  /** UCSD's `exit` leaves it from another routine. */
  isExitedFromInside?: boolean;
  at: Location;
  signature: Signature;
  /** Absent at the top level, whose variables are static. */
  parent?: Routine;
  linkage: 'global' | 'internal' | 'extern';
  codeSection: string;
  dataSection: string;
  inline?: 'always' | 'never';
  parameters: Variable[];
  locals: Variable[];
  result?: Variable;
  body?: { statements: Statement[]; end: Location };
}

export interface Label {
  name: string;
  owner: Routine;
  /** A `goto` in a nested routine leads to it. */
  reachedFromInside?: boolean;
}

/** The record of a `with`, whose address is worked out once. */
export interface Binding {
  record: Value;
}

export type SetOperator = 'union' | 'difference' | 'intersection';

export type Intrinsic =
  | 'negate'
  | 'complement'
  | 'not'
  | 'abs'
  | 'sqr'
  | 'odd'
  /** The same ordinal in another type, or a number as a real of the value's type. */
  | 'convert'
  | 'chr'
  | 'round'
  | 'trunc'
  | 'power'
  | 'isoModulo'
  | 'min'
  | 'max'
  | 'inRange'
  | 'substr'
  | 'setStatusRegister'
  | 'eof'
  | 'eoln';

export type ComparisonKind = 'signed' | 'unsigned' | 'real' | 'text' | 'string' | 'set' | 'bytes';

export interface Call {
  callee: Value;
  signature: Signature;
  /** Fewer than the parameters when the routine has the option `variable`. */
  arguments: Value[];
}

/** `text` goes as an address and a length, and `string`, a variable, as an address and a capacity. */
export interface LibraryArgument {
  as: 'long' | 'real' | 'address' | 'text' | 'string';
  value: Value;
}

export type Value = { type: Type; access?: Access } & (
  | { op: 'constant'; value: Constant }
  | { op: 'variable'; variable: Variable }
  | { op: 'bound'; binding: Binding }
  | { op: 'field'; record: Value; field: Field }
  | { op: 'element'; array: Value; index: Value }
  | { op: 'target'; pointer: Value }
  | { op: 'buffer'; file: Value }
  /** The operand's bits, read as another type. */
  | { op: 'transfer'; operand: Value }
  /** The operand's value, which is no longer a variable. */
  | { op: 'copy'; operand: Value }
  | { op: 'address'; operand: Value }
  | { op: 'routine'; routine: Routine }
  | { op: 'integer'; operator: IntegerOperator; left: Value; right: Value }
  | { op: 'real'; operator: RealOperator; left: Value; right: Value }
  | { op: 'realFunction'; operator: RealFunction; operand: Value }
  | { op: 'logical'; operator: 'and' | 'or'; shortCircuit: boolean; left: Value; right: Value }
  | { op: 'compare'; relation: Relation; as: ComparisonKind; left: Value; right: Value }
  | { op: 'setOf'; constantMembers: bigint; members: { low: Value; high?: Value }[] }
  | { op: 'setOperation'; operator: SetOperator; left: Value; right: Value }
  | { op: 'member'; element: Value; set: Value }
  /** A call of UCSD's run-time library. One that `isIo` sets `ioresult`. */
  | { op: 'library'; name: string; arguments: LibraryArgument[]; isIo?: boolean }
  | { op: 'intrinsic'; name: Intrinsic; operands: Value[]; unsigned?: boolean }
  | ({ op: 'call' } & Call)
);

export type ValueOf<Op> = Value & { op: Op };

export interface WriteItem {
  value: Value;
  width?: Value;
  decimals?: Value;
}

export type FileOperation = 'reset' | 'rewrite' | 'get' | 'put' | 'page' | 'close' | 'replace' | 'find' | 'open';

export type Statement = { at: Location } & (
  | { op: 'sequence'; body: Statement[] }
  | { op: 'assign'; target: Value; value: Value }
  | { op: 'evaluate'; value: Value }
  | ({ op: 'call' } & Call)
  | { op: 'labelled'; label: Label; body: Statement }
  | { op: 'goto'; label: Label }
  | { op: 'exit' | 'next' | 'return' | 'disable' | 'enable' }
  /** UCSD's `exit`. */
  | { op: 'leave'; routine: Routine }
  /** `settings` are the address of the process's id, its stack size and its priority. */
  | { op: 'start'; process: Call; settings: LibraryArgument[] }
  | { op: 'if'; branches: { at: Location; condition: Value; body: Statement }[]; otherwise?: Statement }
  | { op: 'case'; selector: Value; arms: { labels: Interval[]; body: Statement }[]; otherwise: Statement[] }
  | { op: 'while'; condition: Value; body: Statement }
  | { op: 'repeat'; body: Statement[]; until: Location; condition: Value }
  | { op: 'for'; index: Value; first: Value; last: Value; down: boolean; unsigned: boolean; body: Statement }
  | { op: 'with'; bindings: Binding[]; body: Statement }
  | { op: 'new'; pointer: Value; size: number }
  | { op: 'dispose'; pointer: Value }
  | { op: 'append'; target: Value; pieces: Value[] }
  | { op: 'ptoc' | 'ctop'; target: Value }
  /** `pack` copies from `unpacked[start]` on; `unpack` copies to there. */
  | { op: 'pack' | 'unpack'; unpacked: Value; start: Value; packed: Value }
  | { op: 'read'; file: Value; targets: Value[]; endsLine: boolean }
  | { op: 'write'; file: Value; items: WriteItem[]; endsLine: boolean }
  | { op: 'file'; operation: FileOperation; file: Value; operands: Value[] }
);

export type StatementOf<Op> = Statement & { op: Op };

export interface Program {
  name: string;
  sections: SectionDeclaration[];
  /** Each before those nested in it; the extern ones too. */
  routines: Routine[];
  /** Every variable that lies in no frame. */
  variables: Variable[];
  /** The statements of a main program; for a module it only holds the default sections. */
  main: Routine;
  types: { name: string; at: Location; type: Type }[];
  uses: UnitUse[];
  /** Present for a UCSD unit, whose `main` is its initialisation and its termination. */
  unit?: { initialises: boolean; terminates: boolean };
}

/** Whether the value is storage that can be assigned, as far as its form tells. */
export function isVariable(value: Value): boolean {
  switch (value.op) {
    case 'variable':
    case 'target':
    case 'buffer':
      return true;
    case 'transfer':
      return isVariable(value.operand) && storedBits(value.operand) === value.type.size * 8;
    default: {
      const whole = wholeOf(value);
      return whole !== undefined && isVariable(whole);
    }
  }
}

/** The value whose storage this one is part of. */
export function wholeOf(value: Value): Value | undefined {
  if (value.op === 'field') return value.record;
  if (value.op === 'element') return value.array;
  if (value.op === 'bound') return value.binding.record;
  return value.op === 'transfer' ? value.operand : undefined;
}

/** Less than its type's size for a component of a packed type. */
export function storedBits(value: Value): number {
  if (value.op === 'bound') return storedBits(value.binding.record);
  if (value.op === 'field') return value.field.bitWidth;
  if (value.op === 'element' && value.array.type.kind === 'array') return value.array.type.elementBits;
  return value.type.size * 8;
}

/** Whether a variable is whole bytes on a byte boundary, and so has an address. */
export function hasAddress(value: Value): boolean {
  if (value.op === 'bound') return hasAddress(value.binding.record);
  if (value.op === 'transfer') return hasAddress(value.operand);
  return storedBits(value) % 8 === 0 && (value.op !== 'field' || value.field.bitOffset % 8 === 0);
}

/** The variable that the value is, or is part of. */
export function rootVariable(value: Value): Variable | undefined {
  if (value.op === 'variable') return value.variable;
  const whole = wholeOf(value);
  return whole && rootVariable(whole);
}

export const makesCall = (value: Value): boolean => value.op === 'call' || operandsOf(value).some(makesCall);

/** The values that are evaluated to find this one. */
function operandsOf(value: Value): Value[] {
  if ('left' in value) return [value.left, value.right];
  if ('operand' in value) return [value.operand];
  switch (value.op) {
    case 'field':
      return [value.record];
    case 'element':
      return [value.array, value.index];
    case 'target':
      return [value.pointer];
    case 'buffer':
      return [value.file];
    case 'setOf':
      return value.members.flatMap(({ low, high }) => (high ? [low, high] : [low]));
    case 'member':
      return [value.element, value.set];
    case 'intrinsic':
      return value.operands;
    case 'library':
      return value.arguments.map((argument) => argument.value);
    case 'call':
      return [value.callee, ...value.arguments];
    default:
      return [];
  }
}
