// The WebAssembly that all translated code shares: the dispatcher that goes from region to region, and a few helpers.
import { allFlagKinds, evaluateFlags } from '../instructions/flags.ts';
import {
  add,
  and,
  below,
  equal,
  isZero,
  less,
  notEqual,
  or,
  shiftLeft,
  shiftRight,
  subtract,
  type Value,
} from '../instructions/values.ts';
import { PAGE_ENTRY_COUNT, PageEntry } from '../page-cache.ts';
import { PAGE_SHIFT, PAGE_SIZE } from '../processor.ts';
import { Layout } from '../state.ts';
import { hostLoad, hostWord, local, ValueWriter } from './value-writer.ts';
import { compileModule, FunctionWriter, I32, Op } from './wasm.ts';

/** Why a region returned. After any but the first, the interpreter must run the next instruction. */
export const Exit = { jump: 0, budget: 1, memory: 2, unusual: 3 } as const;

/** In `Layout.exitFrom`: the jump was not a computed one. No instruction has an odd address. */
export const NOWHERE = 1;

/** The helpers that a region imports, in order, with their parameter counts. */
export const HELPERS = { settleFlags: 3, gather: 4, scatter: 3 };
export const Helper = { settleFlags: 0, gather: 1, scatter: 2 } as const;

/** The entry cache maps a program counter to a way into a region. These are the words of one line of it. */
export const EntryWord = { pc: 0, version: 1, region: 2, labelAndNeed: 3 } as const;
const ENTRY_COUNT = 1 << 14;

/** In bytes from the start of the entry cache. */
export const entryOffset = (pc: Value): Value => shiftLeft(and(pc, 2 * ENTRY_COUNT - 2), 3);

export const Use = { read: 1, write: 2 } as const;

/** In bytes from the start of the page cache. */
export const pageOffset = (address: Value): Value =>
  and(shiftRight(address, PAGE_SHIFT - 4), (PAGE_ENTRY_COUNT - 1) << 4);

export const pageWord = (offset: Value, word: number): Value => hostWord(offset, Layout.pageCache + 4 * word);

function define(parameterCount: number, write: (values: ValueWriter, ...parameters: Value[]) => void): FunctionWriter {
  const code = new FunctionWriter(parameterCount);
  write(new ValueWriter(code), ...Array.from({ length: parameterCount }, (_, index) => local(index)));
  return code;
}

/** Runs regions from `Layout.exitPc` for as long as there is one to go on with. Returns what is left of the budget. */
function dispatch(values: ValueWriter, budget: Value): void {
  const { code } = values;
  code.open(Op.loop, dispatch);
  const pc = hostWord(0, Layout.exitPc);
  const line = entryOffset(pc);
  const word = (index: number) => hostWord(line, Layout.entryCache + 4 * index);
  const region = word(EntryWord.region);
  const labelAndNeed = word(EntryWord.labelAndNeed);
  const isStale = notEqual(word(EntryWord.version), pageWord(pageOffset(pc), PageEntry.codeVersion));
  for (const miss of [notEqual(word(EntryWord.pc), pc), isStale, isZero(region)]) {
    values.when(miss, () => values.return(budget));
  }
  values.when(less(budget, shiftRight(labelAndNeed, 16)), () => {
    values.store(Op.store, 0, Layout.exitReason, Exit.budget);
    values.return(budget);
  });
  values.store(Op.store, 0, Layout.exitRegion, region);
  for (const operand of [and(labelAndNeed, 0xffff), budget, region]) values.push(operand);
  code.op(Op.callIndirect, 2);
  code.op(0);
  code.op(Op.localSet, 0);
  values.push(isZero(hostWord(0, Layout.exitReason)));
  code.branch(dispatch, Op.brIf);
  code.close();
  values.return(budget);
}

/** N, Z, V and C, where the translator could not tell what set them. */
function settleFlags(values: ValueWriter, kind: Value, left: Value, right: Value): void {
  for (const candidate of allFlagKinds().sort((a, b) => (b & 7) - (a & 7))) {
    values.when(equal(kind, candidate), () => values.return(evaluateFlags(candidate, left, right)));
  }
}

/** Visits each byte of an operand with its index and its place in the shared buffer. */
function forEachByte(values: ValueWriter, address: Value, length: Value, visit: (index: Value, place: Value) => void) {
  const { code } = values;
  const counter = code.newLocal(I32);
  code.open(Op.loop, visit);
  const at = add(address, local(counter));
  visit(local(counter), add(pageWord(pageOffset(at), PageEntry.frame), and(at, PAGE_SIZE - 1)));
  values.setLocal(counter, add(local(counter), 1));
  values.push(below(local(counter), length));
  code.branch(visit, Op.brIf);
  code.close();
}

/** Copies an operand that lies across two pages to `buffer` and returns that, or zero if a page is not at hand. */
function gather(values: ValueWriter, address: Value, length: Value, uses: Value, buffer: Value): void {
  for (const end of [address, add(address, add(length, -1))]) {
    const misses = (word: number) => below(PAGE_SIZE - 1, subtract(end, pageWord(pageOffset(end), word)));
    const missing = or(misses(PageEntry.read), shiftLeft(misses(PageEntry.write), 1));
    values.when(and(missing, uses), () => values.return(0));
  }
  forEachByte(values, address, length, (index, place) => {
    values.store(Op.store8, add(buffer, index), 0, hostLoad('load8', place, 0));
  });
  values.return(buffer);
}

/** Puts back what `gather` copied. */
function scatter(values: ValueWriter, address: Value, length: Value, buffer: Value): void {
  forEachByte(values, address, length, (index, place) => {
    values.store(Op.store8, place, 0, hostLoad('load8', add(buffer, index), 0));
  });
  values.return(0);
}

let compiled: object | undefined;

/** One module serves every processor. */
export function runtimeModule(): object {
  compiled ??= compileModule({
    imports: {},
    usesTable: true,
    exports: {
      dispatch: define(1, dispatch),
      settleFlags: define(HELPERS.settleFlags, settleFlags),
      gather: define(HELPERS.gather, gather),
      scatter: define(HELPERS.scatter, scatter),
    },
  });
  return compiled;
}
