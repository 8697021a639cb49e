// The checker's entry: a syntax tree in, a checked program out.
import { UNIT_SECTION } from '../../elf/ucsd-facts.ts';
import { CODE_SECTION, DATA_SECTION } from '../../ir/ir.ts';
import type { Program, Routine } from '../model/program.ts';
import type { PascalOptions } from '../options.ts';
import { Code, type Reporter } from '../reporter.ts';
import type { Unit } from '../syntax/tree.ts';
import { Checker, shown } from './context.ts';
import { checkBlock } from './declarations/blocks.ts';
import { predeclaredScope, standardFile } from './predeclared.ts';
import { checkUcsdUnit, type InterfaceReader } from './ucsd/units.ts';

/** The result means nothing if an error was reported. */
export function checkUnit(
  unit: Unit,
  options: PascalOptions,
  reporter: Reporter,
  readInterface?: InterfaceReader,
): Program {
  const { name, sections, parts, body } = unit;
  const main: Routine = {
    name: name.text,
    at: name,
    signature: { parameters: [], options: new Set() },
    linkage: 'internal',
    codeSection: CODE_SECTION,
    dataSection: DATA_SECTION,
    parameters: [],
    locals: [],
  };
  const program: Program = { name: name.text, sections: [], routines: [], variables: [], main, types: [], uses: [] };
  const files = { input: standardFile('input', name), output: standardFile('output', name) };
  const predeclared = predeclaredScope(Object.values(files), options.ucsd);
  const checker = new Checker(program, !body, predeclared, files, options, reporter, readInterface);
  reporter.startChecking();
  if (options.ucsd && body)
    main.codeSection = checker.declareSection({ ...name, text: UNIT_SECTION + name.text }, 'code');
  if (sections.code) main.codeSection = checker.declareSection(sections.code, 'code');
  if (sections.data) main.dataSection = checker.declareSection(sections.data, 'data');
  if (unit.interfaceTokens && body) checkUcsdUnit(checker, parts, body);
  else checkBlock(checker, parts, body);

  for (const { name, isMet } of checker.definitions.values()) {
    if (isMet || reporter.isIncomplete) continue;
    reporter.error(name, `${shown(name)} is named by DEFINE but is never declared.`, Code.definedButAbsent);
  }
  for (const { at, name, type, storage } of program.variables) {
    if (type.kind !== 'array' || !type.isOpen || storage.kind !== 'static') continue;
    reporter.warning(at, `${shown(name)} has "*" for a bound and no initial value, so its size is zero.`);
  }
  refuseRepeatedGlobals(program, reporter);
  return program;
}

/** A routine's own variable can be DEFINE too, so scopes alone do not keep the global names apart. */
function refuseRepeatedGlobals({ routines, variables }: Program, reporter: Reporter): void {
  const globals = [
    ...routines.filter(({ linkage }) => linkage === 'global'),
    ...variables.filter(({ storage }) => storage.kind === 'static' && storage.global),
  ];
  const seen = new Set<string>();
  for (const { name, at } of globals) {
    if (seen.has(name))
      reporter.error(at, `This unit already defines a global named ${shown(name)}.`, Code.declaredTwice);
    seen.add(name);
  }
}
