// Procedures and functions: their linkage, their second headings, and their blocks.
import { SEGMENT_SECTION } from '../../../elf/ucsd-facts.ts';
import { optionDifference, signatureDifference } from '../../model/compatibility.ts';
import type { Routine, Variable } from '../../model/program.ts';
import type { Signature } from '../../model/types.ts';
import { Code } from '../../reporter.ts';
import type { Block, Name, RoutineDeclaration } from '../../syntax/tree.ts';
import { BlockState, type Checker, shown } from '../context.ts';
import { Scope } from '../scope.ts';
import { makeSegment } from '../ucsd/units.ts';
import { checkBlock } from './blocks.ts';
import { settleFreshTargets } from './check-types.ts';
import { checkOptions, checkSignature } from './signatures.ts';
import { reserve } from './variables.ts';

const hasOption = ({ heading }: RoutineDeclaration, option: string): boolean =>
  heading.options.some(({ text }) => text === option);

export function checkRoutine(checker: Checker, declaration: RoutineDeclaration): void {
  const { name, sections, block } = declaration;
  const earlier = checker.scope.names.get(name.text);
  const awaited =
    earlier?.kind === 'routine' && checker.block.awaitingBody.has(earlier.routine) ? earlier.routine : undefined;
  const isSecondHeading = awaited && (block || (awaited.linkage === 'global' && hasOption(declaration, 'forward')));
  const routine = isSecondHeading ? repeatHeading(checker, awaited, declaration) : declareRoutine(checker, declaration);
  settleFreshTargets(checker);
  if (declaration.isSegment) makeSegment(checker, routine, name);
  if (sections.code) routine.codeSection = checker.declareSection(sections.code, 'code');
  if (sections.data) routine.dataSection = checker.declareSection(sections.data, 'data');
  if (!block) return;
  checker.block.awaitingBody.delete(routine);
  routine.at = name;
  routine.inline = routine.codeSection.startsWith(SEGMENT_SECTION) ? 'never' : name.modes.inline;
  checkBody(checker, routine, block);
}

function declareRoutine(checker: Checker, declaration: RoutineDeclaration): Routine {
  const { name, heading, block } = declaration;
  const { routine: enclosing, awaitingBody } = checker.block;
  const isExtern = hasOption(declaration, 'extern');
  if (isExtern && (hasOption(declaration, 'forward') || hasOption(declaration, 'internal'))) {
    checker.refuse(name, 'An EXTERN routine cannot also be FORWARD or INTERNAL.');
  }
  if (declaration.isProcess && !checker.atTopLevel)
    checker.refuse(name, 'A process cannot be declared inside a routine.');
  const isGlobal =
    (checker.isModule || checker.inInterface) && checker.atTopLevel && !hasOption(declaration, 'internal');
  const routine: Routine = {
    name: name.text,
    at: name,
    signature: checkSignature(checker, heading, isExtern || isGlobal ? 'global' : 'internal'),
    parent: checker.atTopLevel || isExtern ? undefined : enclosing,
    linkage: isExtern ? 'extern' : isGlobal ? 'global' : 'internal',
    isProcess: declaration.isProcess,
    codeSection: enclosing.codeSection,
    dataSection: enclosing.dataSection,
    parameters: [],
    locals: [],
  };
  declareParameters(routine, declaration);
  checker.declare(name, { kind: 'routine', routine });
  checker.program.routines.push(routine);
  if (!block) awaitingBody.set(routine, isExtern ? 'extern' : 'forward');
  if (checker.atTopLevel) defineRoutine(checker, routine);
  return routine;
}

function declareParameters(routine: Routine, { heading }: RoutineDeclaration): void {
  const names = (heading.parameters ?? []).flatMap((group) => group.names);
  routine.parameters = routine.signature.parameters.map((parameter, index) => ({
    name: parameter.name,
    at: names[index],
    type: parameter.type,
    storage: { kind: 'parameter', owner: routine, parameter },
  }));
}

/** Does nothing unless a `define` part names the routine. */
export function defineRoutine(checker: Checker, routine: Routine): void {
  const definition = checker.definitions.get(routine.name);
  if (!definition || definition.isMet) return;
  definition.isMet = true;
  const { name, initialiser } = definition;
  if (initialiser) checker.refuse(name, 'A routine cannot have an initial value.');
  if (!checker.isModule) {
    checker.refuse(name, `A program cannot DEFINE a routine; move ${shown(name)} to a module.`, Code.definedInProgram);
  } else if (routine.linkage === 'internal') {
    checker.refuse(name, `${shown(name)} is INTERNAL, so DEFINE cannot name it.`);
  }
  routine.linkage = 'global';
}

/** Whatever the second heading repeats must agree with the first. */
function repeatHeading(checker: Checker, routine: Routine, declaration: RoutineDeclaration): Routine {
  const { name, heading } = declaration;
  const first = routine.signature;
  if (routine.linkage === 'extern') adoptExtern(checker, routine, name);
  const stated = checkSignature(checker, { ...heading, isFunction: Boolean(heading.result) }, 'global');
  const second: Signature = {
    parameters: heading.parameters ? stated.parameters : first.parameters,
    result: heading.isFunction ? (stated.result ?? first.result) : stated.result,
    options: new Set([...first.options, ...checkOptions(checker, heading.options, ['internal', 'forward'])]),
  };
  let difference = signatureDifference(first, second) ?? optionDifference(first, second);
  if (heading.isFunction !== Boolean(first.result)) difference = 'one is a function and the other a procedure';
  if (Boolean(declaration.isProcess) !== Boolean(routine.isProcess)) difference = 'only one is a process';
  if (hasOption(declaration, 'internal') && routine.linkage !== 'internal') difference = 'only this one is INTERNAL';
  if (difference) checker.refuse(name, `This heading of ${shown(name)} does not match its first: ${difference}.`);
  if (heading.parameters) {
    if (!difference) checker.reporter.extension(name, 'Repeating the parameters of a routine');
    routine.signature = second;
    declareParameters(routine, declaration);
  }
  return routine;
}

/** A body for an `extern` routine that no `define` has named. */
function adoptExtern(checker: Checker, routine: Routine, name: Name): void {
  const problem = `${shown(name)} was declared EXTERN`;
  if (checker.isModule && checker.atTopLevel) {
    checker.reporter.warning(name, `${problem} and no DEFINE names it; its body is taken as its definition.`);
  } else {
    checker.refuse(name, `${problem}, so only the top level of a module can give its body.`, Code.declaredTwice);
  }
  routine.linkage = 'global';
}

function checkBody(checker: Checker, routine: Routine, { parts, body }: Block): void {
  const { block, scope } = checker;
  checker.scope = new Scope(scope);
  checker.block = new BlockState(routine, checker.scope, block);
  for (const variable of routine.parameters) {
    checker.declare({ ...variable.at, text: variable.name }, { kind: 'variable', variable });
    const isCopied = variable.storage.kind === 'parameter' && variable.storage.parameter.mode === 'value';
    if (isCopied) reserve(checker, variable.at, 'frame', variable.type.size);
  }
  const { name, at, signature } = routine;
  if (signature.result)
    routine.result = { name, at, type: signature.result, storage: { kind: 'frame', owner: routine } };
  checkBlock(checker, parts, body);
  // A UCSD unit may have empty routines, so that its clients can be compiled before it is written.
  const isPlaceholder = routine.linkName !== undefined && routine.body?.statements.length === 0;
  if (checker.reporter.errorCount === 0 && !isPlaceholder) warnOfUnset(checker, routine);
  checker.block = block;
  checker.scope = scope;
}

function warnOfUnset({ assigned, firstReads, reporter }: Checker, { result, locals }: Routine): void {
  if (result && !assigned.has(result)) reporter.warning(result.at, `${shown(result.name)} is never given a result.`);
  const isScalar = ({ type }: Variable) => ['ordinal', 'real', 'pointer', 'set'].includes(type.kind) && !type.access;
  for (const variable of locals.filter(isScalar)) {
    const read = firstReads.get(variable);
    if (!read || assigned.has(variable)) continue;
    reporter.warning(read, `${shown(variable.name)} is used but is never given a value.`, Code.usedBeforeSet);
  }
}

export function checkBodiesGiven(checker: Checker): void {
  if (checker.reporter.isIncomplete) return;
  for (const [routine, how] of checker.block.awaitingBody) {
    if (routine.linkage === 'extern') continue;
    const at = how === 'extern' ? (checker.definitions.get(routine.name)?.name ?? routine.at) : routine.at;
    const announcement = routine.linkName ? 'is in the interface' : 'is declared FORWARD';
    const promise = how === 'extern' ? 'is named by DEFINE' : announcement;
    checker.refuse(at, `${shown(routine.name)} ${promise}, but its body never comes.`, Code.noBody);
  }
}
