// The one intermediate form that Pascal and C lower to. Expressions are trees without side effects (volatile loads
// aside); everything that changes anything is a statement. Variables are memory as far as a front end is
// concerned: the back end keeps a local in a register when it is only ever loaded and stored whole.
import type { DebugType } from './debug-types.ts';

/** How a value lies in memory. Loaded integers are extended to 32 bits; loaded reals are widened to double. */
export type IntegerType = 'i8' | 'u8' | 'i16' | 'u16' | 'i32' | 'pointer';
export type RealType = 'f32' | 'f64';
export type ScalarType = IntegerType | RealType;

export const SCALAR_SIZE: Record<ScalarType, number> = {
  i8: 1,
  u8: 1,
  i16: 2,
  u16: 2,
  i32: 4,
  pointer: 4,
  f32: 4,
  f64: 8,
};

export const isRealType = (type: ScalarType): boolean => type === 'f32' || type === 'f64';

/** Index into `Routine.locals`. */
export type LocalId = number;
/** Unique within a routine. */
export type Label = number;

/** All in 32 bits, wrapping. Division truncates, a remainder has the dividend's sign, shift counts are 0 to 63. */
export type IntegerOperator =
  | 'add'
  | 'subtract'
  | 'multiply'
  | 'divide'
  | 'divideUnsigned'
  | 'remainder'
  | 'remainderUnsigned'
  | 'and'
  | 'or'
  | 'xor'
  | 'shiftLeft'
  | 'shiftRight'
  | 'shiftRightUnsigned';

export type RealOperator = 'add' | 'subtract' | 'multiply' | 'divide';
/** Each is one 68881 instruction, so an interrupt routine may use it. `toSingle` rounds to single precision. */
export type RealFunction = 'negate' | 'abs' | 'sqrt' | 'sin' | 'cos' | 'atan' | 'exp' | 'log' | 'toSingle';
export type Relation = '==' | '!=' | '<' | '<=' | '>' | '>=';

/**
 * Bits counted from the most significant bit of the byte at the address. A volatile field is reached by one
 * access of `container` bytes at that address (which must hold the whole field); a store reads it first.
 */
export interface BitField {
  /** An integer expression, zero or more; a constant for a volatile field. */
  offset: Expression;
  /** 1 to 32. */
  width: number;
  signed: boolean;
  container?: 1 | 2 | 4;
}

/** A volatile access is exactly one bus access of its width, in order: left operand first, address before value. */
export type Expression =
  /** A signed 32-bit number. */
  | { op: 'integer'; value: number }
  | { op: 'real'; value: number }
  | { op: 'symbol'; name: string; offset: number }
  /** The address of a local of this routine. */
  | { op: 'local'; id: LocalId }
  /** This routine's frame: what a nested routine takes as its static link. */
  | { op: 'frame' }
  /** The address of a local, which must be `captured`, in a frame of another routine of this module. */
  | { op: 'outerLocal'; routine: string; id: LocalId; frame: Expression }
  /** The address just past the last declared argument, for `va_start`. */
  | { op: 'moreArguments' }
  | { op: 'load'; type: ScalarType; address: Expression; volatile?: boolean }
  | { op: 'loadBits'; address: Expression; field: BitField; volatile?: boolean }
  | { op: 'binary'; operator: IntegerOperator; left: Expression; right: Expression }
  | { op: 'unary'; operator: 'negate' | 'not'; operand: Expression }
  /** Keeps the low bits and extends them again. */
  | { op: 'narrow'; type: 'i8' | 'u8' | 'i16' | 'u16'; operand: Expression }
  /** 1 or 0. */
  | { op: 'compare'; relation: Relation; as: 'signed' | 'unsigned' | 'real'; left: Expression; right: Expression }
  | { op: 'realBinary'; operator: RealOperator; left: Expression; right: Expression }
  | { op: 'realUnary'; operator: RealFunction; operand: Expression }
  | { op: 'toReal'; unsigned: boolean; operand: Expression }
  /** Toward zero. */
  | { op: 'toInteger'; unsigned: boolean; operand: Expression };

/**
 * Pushed right to left, popped by the caller, no padding between. One- and two-byte types take a two-byte slot, a
 * byte lying in the first half. A block is copied from `address` into a slot of even size, from its start.
 */
export type Argument = { type: ScalarType; value: Expression } | { type: 'block'; address: Expression; size: number };

/**
 * A result in a register. Integers are in D0 at their own width, and so is an `f32`. A routine leaves a `pointer`
 * in both A0 and D0. Doubles and large records are no register result: the front end passes their address as
 * the first argument.
 */
export interface RegisterResult {
  type: IntegerType | 'f32';
  /** The caller reads A0 rather than D0; a routine sets both. */
  inA0?: boolean;
}

export interface Call {
  op: 'call';
  target: Expression;
  arguments: Argument[];
  /** Passed in A1. */
  staticLink?: Expression;
  /** Stored in the local as its `type`. */
  result?: RegisterResult & { local: LocalId };
  /** May return twice (`setjmp`, `pfm_$cleanup`): the caller keeps nothing in registers across it. */
  abnormal?: boolean;
  /** May destroy every register but A5 and A6. */
  nosave?: boolean;
}

export interface SourcePosition {
  /** The node pathname that the compiler read. */
  file: string;
  line: number;
  /** Set by the optimiser, on the lines of a routine that it has expanded in place. */
  expansion?: Expansion;
}

export interface Expansion {
  sourceName: string;
  call: SourcePosition;
}

export const isSameLine = (one: SourcePosition, other: SourcePosition): boolean =>
  one === other || (one.line === other.line && one.file === other.file && one.expansion === other.expansion);

export type Statement =
  /** The statements that follow come from this line. */
  | { op: 'line'; position: SourcePosition }
  /** `outerTarget` marks a label that a nested routine jumps to: nothing is in a register on arrival. */
  | { op: 'label'; label: Label; outerTarget?: boolean }
  | { op: 'jump'; label: Label }
  /** Taken when the integer is not zero. */
  | { op: 'branch'; condition: Expression; ifTrue: Label; ifFalse: Label }
  | { op: 'switch'; value: Expression; cases: { value: number; label: Label }[]; otherwise: Label }
  | { op: 'store'; type: ScalarType; address: Expression; value: Expression; volatile?: boolean }
  | { op: 'storeBits'; address: Expression; field: BitField; value: Expression; volatile?: boolean }
  /** `target := target OPERATOR value` on volatile memory in one instruction, which no interrupt can split. */
  | {
      op: 'atomicUpdate';
      type: IntegerType;
      address: Expression;
      operator: 'add' | 'subtract' | 'and' | 'or' | 'xor';
      value: Expression;
    }
  /** Inline code, never a library call. The blocks are the same or do not overlap; the size may be zero. */
  | { op: 'copy'; to: Expression; from: Expression; size: Expression }
  | { op: 'fill'; to: Expression; byte: Expression; size: Expression }
  /** Performs the volatile loads in the expression and drops its value. */
  | { op: 'evaluate'; value: Expression }
  | Call
  /** Running off the end of a routine also returns. */
  | { op: 'return'; value?: Expression }
  /** Leaves this routine for an `outerTarget` label in a live frame of another. */
  | { op: 'jumpOut'; routine: string; frame: Expression; label: Label }
  /** Writes CLOSURE_SIZE bytes of code at `address`; calling them calls `routine` with the static link. */
  | { op: 'makeClosure'; address: Expression; routine: string; staticLink: Expression }
  /** Raises the CHK exception unless low <= value <= high, signed. */
  | { op: 'checkRange'; value: Expression; low: Expression; high: Expression }
  /** Privileged: keeps the old status register in `old`, then sets it to (old AND keep) OR set. */
  | { op: 'changeStatusRegister'; keep: number; set: Expression; old?: LocalId };

export const CLOSURE_SIZE = 12;

/** What the debugger is told of a variable. */
export interface VariableInfo {
  name: string;
  type: DebugType;
  position: SourcePosition;
  /** The storage holds the variable's address (a parameter passed by reference). */
  indirect?: boolean;
  /** Shown as a parameter, even if it is the routine's own copy of one. */
  parameter?: boolean;
}

export interface Local {
  size: number;
  alignment: number;
  /** Present when the local is one scalar, which makes it a candidate for a register. */
  type?: ScalarType;
  /** Reached through `outerLocal`, so it stays in the frame. */
  captured?: boolean;
  /** Absent for a temporary. */
  info?: VariableInfo;
}

export const scalarLocal = (type: ScalarType): Local => ({
  type,
  size: SCALAR_SIZE[type],
  alignment: Math.min(SCALAR_SIZE[type], 4),
});

export interface Routine {
  /** The symbol; unique in the module. */
  name: string;
  /** The name in the source, for tracebacks. */
  sourceName: string;
  global: boolean;
  section: string;
  position: SourcePosition;
  locals: Local[];
  /** The locals that are argument slots, first argument first; each slot's size follows from its local. */
  parameters: LocalId[];
  /** A pointer local that receives A1. */
  staticLink?: LocalId;
  /** The symbol of the routine that this one is nested in. */
  parent?: string;
  result?: RegisterResult;
  resultType?: DebugType;
  /** Whether the optimiser must, or must not, expand calls to it. */
  inline?: 'always' | 'never';
  body: Statement[];
}

export interface DataItem {
  /** The symbol; unique in the module. Names that begin with `.L` stay out of the symbol table. */
  name: string;
  /** `common` is C's uninitialised global: any number of modules may have it, and one may define it. */
  linkage: 'local' | 'global' | 'common';
  /**
   * Items lie in their section in the order given, but for those of 16 KB or more in DATA_SECTION that are all
   * zeros, which go to ZEROS_SECTION. Constants go in the code section.
   */
  section: string;
  size: number;
  alignment: number;
  /** The first bytes; the rest are zero. */
  bytes?: Uint8Array;
  /** 32-bit addresses to store in it. */
  addresses?: { at: number; symbol: string; offset: number }[];
  info?: VariableInfo;
  /** For a static variable of a routine, that routine's symbol. */
  routine?: string;
}

export interface SectionDeclaration {
  name: string;
  /** Every module's share of an overlay section starts at its offset 0. */
  kind: 'code' | 'data' | 'overlay';
}

export const CODE_SECTION = '.text';
export const DATA_SECTION = '.data';
/** For large variables with no initial value, since it takes no room in the object file. It is part of DATA$. */
export const ZEROS_SECTION = '.bss';

/** One compilation unit. A symbol that it uses and does not define is external. */
export interface Module {
  name: string;
  language: 'pascal' | 'c';
  sourceFile: string;
  /** Sections other than CODE_SECTION and DATA_SECTION. */
  sections: SectionDeclaration[];
  routines: Routine[];
  data: DataItem[];
  /** Variables of other modules that this one declares, for the debugger. */
  externals: { symbol: string; info: VariableInfo }[];
  /** The main program of a Pascal unit. A C program starts at its global `main` instead. */
  entry?: string;
}

export interface CodeOptions {
  /** 0 keeps every variable in memory and every line in order; 1 to 4 optimise. */
  optimise: number;
  debug: 'none' | 'lines' | 'full';
  pic: boolean;
  /** Libraries to install when the program is loaded. */
  inlibs: string[];
  /** The working directory, from which the names of source files start. */
  directory?: string;
  /** Also produce `CompiledModule.listing`. */
  listing?: boolean;
}
