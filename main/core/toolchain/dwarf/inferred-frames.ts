// GCC's optimised code has no frame pointer, and without -g no call frame information either. The layout of its frames
// is then worked out from the instructions, by following every path from the entry and adding up the pushes and pops.
import { disassemble } from '../../cpu/disassemble.ts';
import { FRAME_POINTER, type FrameLayout, LINKED_FRAME, STACK_POINTER } from './frame-layout.ts';

interface StackState {
  /** Bytes pushed since the entry. */
  depth: number;
  /** The depth at which the caller's A6 lies, once it has been pushed. */
  framePointerAt?: number;
  linked?: boolean;
}

/** Offsets count from the routine's entry. */
interface Instruction {
  offset: number;
  end: number;
  /** As the disassembler gives it. */
  text: string;
}

const BYTES_BY_SUFFIX: Partial<Record<string, number>> = { b: 2, w: 2, l: 4, s: 4, d: 8, x: 12, p: 12 };
const BRANCH = /^(?:f?d?b(?!sr|f[a-z]{3}|tst|set|clr|chg|kpt)[a-z]+)(?:\.[swl])? (?:d\d,)?\$([0-9A-F]+)$/;
const TABLE_JUMP = /^jmp \(\$([0-9A-F]+),pc,d\d\.w\)$/;
const ADJUSTMENT = /^(?:(add|sub)[aq]\.[wl] #(-?\d+|\$[0-9A-F]+)|lea \((-?\d+|\$[0-9A-F]+),sp\)),sp$/;

const numberIn = (text: string) => (text.startsWith('$') ? Number.parseInt(text.slice(1), 16) | 0 : Number(text));

/** Of a list such as `d2-d4/a6`. */
const countRegisters = (list: string) =>
  [...list.matchAll(/(\d)(?:-[a-z]+(\d))?/g)].reduce((count, [, first, last = first]) => count + +last - +first + 1, 0);

function bytesPushedBy(text: string): number {
  if (text.startsWith('pea')) return 4;
  const [adjusts, operation, amount, displacement] = ADJUSTMENT.exec(text) ?? [];
  if (adjusts) return numberIn(amount ?? displacement) * (operation === 'sub' ? 1 : -1);
  const [, name = '', suffix = '', operands = ''] = /^(\w+)\.(\w) (.*)$/.exec(text) ?? [];
  const size = (BYTES_BY_SUFFIX[suffix] ?? 0) * (name.endsWith('movem') ? countRegisters(operands) : 1);
  return (operands.includes('-(sp)') ? size : 0) - (operands.includes('(sp)+') ? size : 0);
}

function stateAfter({ text }: Instruction, state: StackState): StackState {
  if (/^link(\.\w)? a6/.test(text)) return { ...state, linked: true };
  if (text === 'unlk a6') return { depth: 0 };
  const depth = state.depth + bytesPushedBy(text);
  // A6 is the first register of a list to be pushed.
  const savesFramePointer = /^movem?\.l (.*[-/])?a6,-\(sp\)$/.test(text);
  const at = state.framePointerAt ?? (savesFramePointer ? state.depth + 4 : undefined);
  return { ...state, depth, framePointerAt: at !== undefined && at <= depth ? at : undefined };
}

class Routine {
  constructor(private readonly code: Uint8Array) {}

  /** Every instruction that can be reached, with the state before it. `joins` are the targets of branches. */
  explore(joins: Set<number>): Map<number, Instruction & StackState> {
    const reached = new Map<number, Instruction & StackState>();
    const pending: [number, StackState][] = [[0, { depth: 0 }]];
    // A call may never return. The code after it then belongs to some branch, whose state must win.
    const doubtful: typeof pending = [];
    for (let next = pending.pop(); next; next = pending.pop() ?? doubtful.shift()) {
      const [offset, state] = next;
      if (reached.has(offset) || offset >= this.code.length) continue;
      const { text, length } = disassemble((at) => this.wordAt(at), offset);
      const instruction = { offset, end: offset + length, text };
      reached.set(offset, { ...state, ...instruction });
      const after = stateAfter(instruction, state);
      for (const target of this.targetsOf(instruction)) {
        joins.add(target);
        pending.push([target, after]);
      }
      if (/^(bra|jmp|rt[sde]|dc\.w|illegal)/.test(text)) continue;
      (/^[jb]sr/.test(text) && joins.has(instruction.end) ? doubtful : pending).push([instruction.end, after]);
    }
    return reached;
  }

  private wordAt(offset: number): number {
    return (this.code[offset] << 8) | this.code[offset + 1];
  }

  private targetsOf({ text, offset, end }: Instruction): number[] {
    const branch = BRANCH.exec(text)?.[1];
    // A branch into itself is one to another routine, whose displacement the loader has yet to fill in.
    if (branch) return [Number.parseInt(branch, 16)].filter((target) => target <= offset || target >= end);
    const table = Number.parseInt(TABLE_JUMP.exec(text)?.[1] ?? '', 16);
    // A switch's table of offsets ends where the first of its cases begins.
    const targets: number[] = [];
    for (let at = table, limit = this.code.length; at < limit; at += 2) {
      const target = table + ((this.wordAt(at) << 16) >> 16);
      if (target > at) limit = Math.min(limit, target);
      if (target >= 0 && target % 2 === 0 && (target < table || target > at)) targets.push(target);
    }
    return targets;
  }
}

function layoutOf(state: StackState | undefined): FrameLayout {
  if (!state || state.linked) return LINKED_FRAME;
  const saved = new Map(state.framePointerAt === undefined ? [] : [[FRAME_POINTER, -4 - state.framePointerAt]]);
  return { base: STACK_POINTER, offset: state.depth + 4, saved };
}

/** For the routine whose bytes are `code`: the layout at an offset, which may lie anywhere in an instruction. */
export function inferLayouts(code: Uint8Array): (offset: number) => FrameLayout {
  const routine = new Routine(code);
  const joins = new Set<number>();
  // The first pass is only to learn where the branches go.
  routine.explore(joins);
  const states = [...routine.explore(joins).values()];
  return (offset) => layoutOf(states.find((each) => offset >= each.offset && offset < each.end));
}
