// Follows optimised variables through final code. A note says where a variable's new value is; it stays there
// until an instruction writes that place, and survives a join only if every path agrees.
import type { LocalId } from '../../ir/ir.ts';
import { type CodeBlock, type Instruction, mentionsOf, NO_REGISTER, type Operand } from '../instructions.ts';

export interface Stay {
  place: Operand;
  /** Offsets in the routine. */
  start: number;
  end: number;
}

type Places = Map<LocalId, Operand>;

/** Keeps the cost in proportion to the code; the variable set longest ago is forgotten first. */
const MOST_TRACKED = 64;

function isSamePlace(one: Operand, other: Operand | undefined): boolean {
  if (one.kind === 'register') return other?.kind === 'register' && one.register === other.register;
  if (one.kind === 'memory') return other?.kind === 'memory' && one.offset === other.offset;
  return other?.kind === one.kind && one.value === other.value;
}

function step(places: Places, instruction: Instruction): void {
  const { op, source, target, code } = instruction;
  if (op === 'note') {
    places.delete(code);
    if (source) places.set(code, source);
    if (places.size > MOST_TRACKED) places.delete(places.keys().next().value ?? code);
    return;
  }
  const mentions = mentionsOf(instruction);
  let written = instruction.destroys | (op === 'restore' ? code : 0);
  for (let at = 0; at < mentions.writeCount; at++) written |= 1 << mentions.writes[at];
  const slot = target?.kind === 'memory' && op !== 'cmp' && op !== 'tst' ? target.spilled : NO_REGISTER;
  for (const [id, place] of places) {
    const isLost =
      (place.kind === 'register' && written & (1 << place.register)) ||
      (place.kind === 'memory' && slot !== NO_REGISTER && place.spilled === slot);
    if (isLost) places.delete(id);
  }
}

function placesOnEntry(blocks: readonly CodeBlock[]): Map<CodeBlock, Places> {
  const onEntry = new Map<CodeBlock, Places>([[blocks[0], new Map()]]);
  // A Set's iterator also visits what is added meanwhile.
  const pending = new Set([blocks[0]]);
  for (const block of pending) {
    pending.delete(block);
    const places = new Map(onEntry.get(block));
    for (const instruction of block.instructions) step(places, instruction);
    for (const successor of block.successors) {
      const before = onEntry.get(successor);
      const agreed = before ? new Map([...before].filter(([id, place]) => isSamePlace(place, places.get(id)))) : places;
      if (agreed.size === before?.size) continue;
      onEntry.set(successor, agreed);
      pending.add(successor);
    }
  }
  return onEntry;
}

/** For each variable, where it is over which stretches of the routine, which is `size` bytes long. */
export function trackVariables(blocks: readonly CodeBlock[], size: number): Map<LocalId, Stay[]> {
  const stays = new Map<LocalId, Stay[]>();
  if (!blocks.some(({ instructions }) => instructions.some(({ op }) => op === 'note'))) return stays;
  const onEntry = placesOnEntry(blocks);
  const record = (id: LocalId, place: Operand, start: number, end: number) => {
    const list = stays.get(id) ?? [];
    const last = list.at(-1);
    if (last?.end === start && isSamePlace(place, last.place)) last.end = end;
    else list.push({ place, start, end });
    stays.set(id, list);
  };
  blocks.forEach((block, index) => {
    const places = new Map(onEntry.get(block));
    block.instructions.forEach((instruction, number) => {
      const end = (block.instructions[number + 1] ?? blocks[index + 1])?.offset ?? size;
      // A debugger looks at a caller from within its call, by when the scratch registers are already lost.
      if (instruction.op === 'jsr') step(places, instruction);
      if (end > instruction.offset) for (const [id, place] of places) record(id, place, instruction.offset, end);
      step(places, instruction);
    });
  });
  return stays;
}
