// What an instruction's description may do besides computing values. The interpreter does it at once; the translator
// records it. Either way an instruction takes effect as a whole: its stores happen last, after all have been checked,
// so a description does all its loads before its first store.
import type { AccessSize } from '../processor.ts';
import type { Value } from './values.ts';

export interface Machine {
  /** A slot of state.ts. */
  get(slot: number): Value;
  set(slot: number, value: Value): void;
  getFloat(register: number): Value;
  setFloat(register: number, value: Value): void;
  /** The contents of `Slot.flagKind`. Call it before reading the other flag slots, which it may rewrite. */
  flagKind(): number;

  /** Zero-extended. */
  load(address: Value, size: AccessSize): Value;
  store(address: Value, size: AccessSize, value: Value): void;

  jump(target: Value): void;
  branchIf(condition: Value, target: number): void;
  /** Ends the instruction in an exception; the description returns straight afterwards. */
  raise(vector: number): void;
  /** Ends the run after this instruction. */
  pause(): void;

  /** Decides a condition that is nearly always false. Translated code leaves the true case to the interpreter. */
  rarely(condition: Value): boolean;
  /** A value as a number. Unless it is a constant, only the interpreter can run this instruction. */
  known(value: Value): number;
  /**
   * How many bytes to access when `needed` are, and `most` could be. Translated code takes the most: it reaches only
   * plain memory, where rewriting a byte unchanged cannot be seen.
   */
  bytesToAccess(needed: Value, most: number): number;
}
