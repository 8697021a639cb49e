// The passes that take one routine from statements to final instructions, in order.
import type { CodeOptions, LocalId, Routine } from '../ir/ir.ts';
import { removeDeadValues } from '../ir/optimise/dead-values.ts';
import { hoistInvariants } from '../ir/optimise/hoist.ts';
import { simplifyGraph } from '../ir/optimise/simplify.ts';
import type { Graph } from '../ir/ssa/graph.ts';
import { type LoweringContext, lowerRoutine } from '../ir/ssa/lower.ts';
import { planStorage, type Storage } from '../ir/ssa/storage.ts';
import { allocateRegisters } from './allocate/allocate.ts';
import { addBranches, rotateLoops, skipEmptyBlocks } from './branches.ts';
import { addFrame, type SavedRegisters } from './frame.ts';
import type { CodeBlock, RoutineCode } from './instructions.ts';
import { tidyBlocks } from './peephole.ts';
import { chooseAddressingModes } from './select/addressing.ts';
import { delaySteps, foldValues } from './select/folding.ts';
import { selectInstructions } from './select/select.ts';
import { extendAfterLoops, narrowValues } from './select/widths.ts';

export interface ModuleContext {
  options: CodeOptions;
  outerOffset(routine: string, id: LocalId): number;
  expandCalls(routine: Routine): Routine;
}

export interface CompiledRoutine {
  blocks: CodeBlock[];
  storage: Storage;
  saved: SavedRegisters;
}

/** Control can arrive in such a routine from outside it, when only its frame can be relied on. */
const isReentered = ({ body }: Routine): boolean =>
  body.some((item) => (item.op === 'call' && item.abnormal) || (item.op === 'label' && item.outerTarget));

function optimiseGraph(graph: Graph, level: number): void {
  // Instruction selection relies on the standard forms that simplification leaves, so it runs at every level.
  const decidedBranches = simplifyGraph(graph, level >= 1);
  if (decidedBranches && level >= 2) simplifyGraph(graph, true);
  chooseAddressingModes(graph);
  removeDeadValues(graph);
  if (level >= 2) {
    hoistInvariants(graph);
    extendAfterLoops(graph);
  }
  if (narrowValues(graph)) removeDeadValues(graph);
}

/** The graph is garbage once this returns, which matters for a huge routine. */
function selectCode(routine: Routine, level: number, context: LoweringContext): RoutineCode {
  const graph = lowerRoutine(routine, context);
  optimiseGraph(graph, level);
  for (const block of graph.order) {
    foldValues(block, level > 0);
    // A note must come after the value that it is about.
    if (level > 0 && !context.noteVariables) delaySteps(block);
  }
  return selectInstructions(graph, routine, context.storage);
}

export function compileRoutine(source: Routine, { options, outerOffset, expandCalls }: ModuleContext): CompiledRoutine {
  const reentered = isReentered(source);
  const level = reentered ? 0 : options.optimise;
  const optimising = level > 0;
  const routine = optimising ? expandCalls(source) : source;
  const storage = planStorage(routine, optimising ? 'all' : reentered ? 'none' : 'temporaries');
  const code = selectCode(routine, level, { storage, outerOffset, noteVariables: options.debug === 'full' });
  allocateRegisters(code);
  tidyBlocks(code.blocks, optimising);
  // At level 0 a lone `goto` or `break` keeps its instruction, so that the debugger can stop at it.
  if (optimising) {
    skipEmptyBlocks(code);
    rotateLoops(code);
  }
  const saved = addFrame(code, routine.position, optimising);
  addBranches(code);
  return { blocks: code.blocks, storage, saved };
}
