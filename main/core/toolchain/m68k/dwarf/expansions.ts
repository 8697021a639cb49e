// Entries for calls that were expanded in place, so that a debugger and a traceback can still name the callee.
import type { Expansion } from '../../ir/ir.ts';
import type { PlacedRoutine } from '../placed-routine.ts';
import type { AddressLists, Stretch } from './code-addresses.ts';
import { Entry } from './entries.ts';
import type { LineTable } from './line-table.ts';

/** The code of each expansion includes that of the expansions within it. An outer one is listed first. */
function findStretches({ blocks, section, start, size }: PlacedRoutine): Map<Expansion, Stretch[]> {
  const stretches = new Map<Expansion, Stretch[]>();
  const include = (expansion: Expansion | undefined, stretch: Stretch) => {
    if (!expansion) return;
    include(expansion.call.expansion, stretch);
    const list = stretches.get(expansion) ?? [];
    const last = list.at(-1);
    if (last?.end === stretch.start) last.end = stretch.end;
    else list.push({ ...stretch });
    stretches.set(expansion, list);
  };
  blocks.forEach(({ instructions }, index) => {
    instructions.forEach(({ op, offset, position }, number) => {
      if (!position.expansion || op === 'note') return;
      const end = (instructions[number + 1] ?? blocks[index + 1])?.offset ?? size;
      include(position.expansion, { section, start: start + offset, end: start + end });
    });
  });
  return stretches;
}

/** The outermost ones. `originOf` gives the entry that names a routine. */
export function expansionEntries(
  placed: PlacedRoutine,
  lines: LineTable,
  originOf: (sourceName: string) => Entry,
  lists: AddressLists,
): Entry[] {
  const outermost: Entry[] = [];
  const entries = new Map<Expansion | undefined, Entry>();
  for (const [expansion, stretches] of findStretches(placed)) {
    const { sourceName, call } = expansion;
    const entry = new Entry('inlinedSubroutine', {
      abstractOrigin: originOf(sourceName),
      callFile: lines.fileNumber(call.file),
      callLine: call.line,
      ...lists.describe(stretches),
    });
    entries.set(expansion, entry);
    (entries.get(call.expansion)?.children ?? outermost).push(entry);
  }
  return outermost;
}
