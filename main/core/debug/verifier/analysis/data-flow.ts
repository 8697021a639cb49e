// Whether what one instruction loads can become part of what another stores: that tells an update of a variable from
// a test of it followed by a fresh store. It follows every path from the load, running the processor's own
// descriptions of the instructions on values that are unknown but for which of their bits come from the load.
import { decode } from '../../../cpu/decode.ts';
import type { Machine } from '../../../cpu/instructions/machine.ts';
import { expression, sizeMask, type Value } from '../../../cpu/instructions/values.ts';
import { A0, A1, A6, A7, type AccessSize, D0, D1 } from '../../../cpu/processor.ts';
import { Slot } from '../../../cpu/state.ts';

/** An instruction, and the stack as it begins. */
export interface Frame {
  instruction: number;
  stackPointer: number;
  framePointer: number;
}

export interface Load extends Frame {
  /** Only for a load whose value may leave its routine: what it takes to follow it out. */
  surroundings?: {
    /** Where each caller goes on, innermost first. */
    callers: Frame[];
    /** A0 to A5, and the routine's first arguments by their addresses: one may say where the value is to go. */
    addressRegisters: number[];
    arguments: Record<number, number>;
  };
}

/** The loaded code and static data. */
export interface Code {
  /** Nothing for any other address. */
  wordAt(address: number): number | undefined;
  routineStart(address: number): number | undefined;
}

const MOST_STEPS = 20_000;
/** A routine that hands a value to its caller does so soon after loading it. */
const MOST_STEPS_IN_GETTER = 100;
const DEEPEST_CALL = 5;
const CHANGED_BY_CALLS = [D0, D1, A0, A1, Slot.flagLeft, Slot.flagRight, Slot.extend];

const unknown = (loadedBits: number): Value => expression('unknown', [loadedBits]);

/** A carry goes only upwards. */
const withCarries = (bits: number): number => bits | -bits;

/** The bits of a value that depend on the load. */
function loadedBits(value: Value): number {
  if (typeof value === 'number') return 0;
  const { operator, operands, bits } = value;
  const [first, second] = operands;
  if (operator === 'unknown') return first as number;
  const inAny = operands.reduce<number>((all, operand) => all | loadedBits(operand), 0);
  if (operator === 'and' || operator === 'or' || operator === 'xor') return inAny & bits;
  if (operator === 'add' || operator === 'subtract' || operator === 'multiply') return withCarries(inAny);
  if (operator === 'extendByte') return withCarries(inAny & 0xff);
  if (operator === 'extendWord') return withCarries(inAny & 0xffff);
  if (operator === 'shiftLeft' && typeof second === 'number') return inAny << second;
  if (operator === 'shiftRight' && typeof second === 'number') return inAny >>> second;
  return inAny === 0 ? 0 : bits;
}

/** One path through the code, as far as it has come. */
class Path implements Machine {
  /** Where the last instruction may go on, besides the next one. */
  target?: Value;
  fallsThrough = true;
  storedLoadedBits = false;
  /** To an address that is not known. */
  storedAway = false;
  isAtLoad = false;

  constructor(
    public pc: number,
    private readonly slots: Map<number, Value>,
    readonly loadedBytes = new Set<number>(),
    /** The calls that it is in. */
    readonly returns: Frame[] = [],
    private readonly pointers: Record<number, number> = {},
  ) {}

  get holdsLoadedBits(): boolean {
    return (
      this.isAtLoad || this.loadedBytes.size > 0 || [...this.slots.values()].some((value) => loadedBits(value) !== 0)
    );
  }

  /** Paths with one key have the same future. */
  get key(): string {
    const slots = [...this.slots].filter(([, value]) => loadedBits(value) !== 0).map(([slot]) => slot);
    const calls = this.returns.map(({ instruction }) => instruction);
    return `${this.pc} ${slots.sort()} ${[...this.loadedBytes].sort()} ${calls}`;
  }

  copyAt(pc: number): Path {
    return new Path(pc, new Map(this.slots), new Set(this.loadedBytes), [...this.returns], this.pointers);
  }

  get(slot: number): Value {
    return this.slots.get(slot) ?? unknown(0);
  }

  set(slot: number, value: Value): void {
    // A constant in a data register may differ on another path with the same key.
    const isKept = typeof value === 'number' && slot >= A0;
    this.slots.set(slot, isKept ? value : unknown(loadedBits(value)));
  }

  getFloat(register: number): Value {
    return this.get(Slot.fp0 + register);
  }

  setFloat(register: number, value: Value): void {
    this.set(Slot.fp0 + register, value);
  }

  flagKind(): number {
    return this.known(this.get(Slot.flagKind));
  }

  load(address: Value, size: AccessSize): Value {
    const isLoaded = (at: number) => this.loadedBytes.has(at) || this.loadedBytes.has(at + size - 1);
    const depends = this.isAtLoad || (typeof address === 'number' ? isLoaded(address) : loadedBits(address) !== 0);
    const pointer = typeof address === 'number' && size === 4 ? this.pointers[address] : undefined;
    return depends ? unknown(sizeMask(size)) : (pointer ?? unknown(0));
  }

  store(address: Value, size: AccessSize, value: Value): void {
    const depends = (loadedBits(value) & sizeMask(size)) !== 0;
    this.storedLoadedBits ||= depends;
    this.storedAway ||= depends && typeof address !== 'number';
    if (typeof address !== 'number') return;
    for (let at = address; at < address + size; at++) {
      if (depends) this.loadedBytes.add(at);
      else this.loadedBytes.delete(at);
    }
  }

  jump(target: Value): void {
    this.branchIf(1, target);
  }

  branchIf(condition: Value, target: Value): void {
    this.target = target;
    this.fallsThrough = condition !== 1;
  }

  /** Only a trap that calls the system gets here, and it comes back. */
  raise(): void {
    for (const slot of CHANGED_BY_CALLS) this.slots.delete(slot);
  }

  pause(): void {}

  rarely(): boolean {
    return false;
  }

  known(value: Value): number {
    return typeof value === 'number' ? value : 0;
  }

  bytesToAccess(_needed: Value, most: number): number {
    return most;
  }
}

function afterCall(path: Path, { instruction, stackPointer, framePointer }: Frame): Path {
  const next = path.copyAt(instruction);
  next.set(A7, stackPointer);
  next.set(A6, framePointer);
  return next;
}

const stackAt = ({ stackPointer, framePointer }: Frame) =>
  new Map<number, Value>([
    [A7, stackPointer],
    [A6, framePointer],
  ]);

function pathFrom(load: Load): Path {
  const { callers = [], addressRegisters = [], arguments: pointers } = load.surroundings ?? {};
  const path = new Path(load.instruction, stackAt(load), new Set(), [...callers].reverse(), pointers);
  for (const [index, value] of addressRegisters.entries()) path.set(A0 + index, value);
  path.isAtLoad = true;
  return path;
}

/** Whether the load's routine may give the value to its caller, as its result or through a pointer. */
export function mayLeaveRoutine(code: Code, load: Frame): boolean {
  for (const { path, isLast } of walk(code, pathFrom(load), load.instruction, MOST_STEPS_IN_GETTER)) {
    if (path.storedAway || (isLast && [D0, A0].some((result) => loadedBits(path.get(result)) !== 0))) return true;
  }
  return false;
}

/** A path ends when the outermost known routine returns. What it has left in static variables is followed into the store's. */
export function flowsTo(code: Code, load: Load, store: number): boolean {
  const left = new Set<number>();
  const reachesStore = (first: Path) => {
    for (const { path, isLast } of walk(code, first, load.instruction, MOST_STEPS)) {
      if (path.pc === store && path.storedLoadedBits) return true;
      if (isLast) for (const address of path.loadedBytes) if (code.wordAt(address) !== undefined) left.add(address);
    }
    return false;
  };
  if (reachesStore(pathFrom(load))) return true;
  const start = left.size > 0 ? code.routineStart(store) : undefined;
  if (start === undefined || start === code.routineStart(load.instruction)) return false;
  return reachesStore(new Path(start, stackAt(load), new Set(left)));
}

/** Each path after each of its instructions, until it comes to the load again or holds nothing of it any more. */
function* walk(code: Code, first: Path, load: number, mostSteps: number): Generator<{ path: Path; isLast: boolean }> {
  const waiting = [first];
  const seen = new Set<string>();
  for (let path = waiting.shift(); path && seen.size < mostSteps; path = waiting.shift()) {
    const { pc, key } = path;
    if (seen.has(key) || (pc === load && !path.isAtLoad) || !path.holdsLoadedBits) continue;
    if (code.wordAt(pc) === undefined) continue;
    seen.add(key);
    const { form, words, valid } = decode((address) => code.wordAt(address) ?? 0, pc);
    if (!valid) continue;
    const [stackPointer, framePointer] = [A7, A6].map((register) => path.known(path.get(register)));
    const next = { instruction: pc + 2 * words.length, stackPointer, framePointer };
    form.execute(path);
    yield { path, isLast: form.linkage === 'return' && path.returns.length === 0 };
    waiting.push(...successors(path, form.linkage, next));
  }
}

function successors(path: Path, linkage: 'call' | 'return' | undefined, next: Frame): Path[] {
  const target = typeof path.target === 'number' ? path.target : undefined;
  if (linkage === 'return') {
    const call = path.returns.pop();
    return call ? [afterCall(path, call)] : [];
  }
  if (linkage !== 'call') {
    return [path.fallsThrough ? next.instruction : undefined, target].flatMap((pc) => (pc ? path.copyAt(pc) : []));
  }
  const past = afterCall(path, next);
  past.raise();
  // Arguments go through memory, so with nothing there the routine cannot matter.
  if (target === undefined || path.loadedBytes.size === 0 || path.returns.length >= DEEPEST_CALL) return [past];
  const inside = path.copyAt(target);
  inside.returns.push(next);
  return [past, inside];
}
