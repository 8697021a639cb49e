// What the checker knows at a point in the program.
import { CODE_SECTION, DATA_SECTION, type SectionDeclaration } from '../../ir/ir.ts';
import { nameTable } from '../model/name-table.ts';
import type { Constant, Label, Program, Routine, Value, Variable } from '../model/program.ts';
import { ERROR, type Type } from '../model/types.ts';
import type { PascalOptions } from '../options.ts';
import { Code, type Location, type Reporter } from '../reporter.ts';
import type { Initialiser, Name } from '../syntax/tree.ts';
import { type Meaning, Scope } from './scope.ts';
import type { InterfaceReader } from './ucsd/units.ts';

export const constant = (type: Type, value: Constant): Value => ({ op: 'constant', type, value });

/** Stands for an expression that has drawn an error. */
export const BROKEN = constant(ERROR, 0);

export const isBroken = (...values: Value[]): boolean => values.some(({ type }) => type.kind === 'error');

/** A name as messages show it. */
export const shown = (name: { text: string } | string): string =>
  (typeof name === 'string' ? name : name.text).slice(0, 80).toUpperCase();

/** A statement that a `goto` cannot enter from outside. */
export interface Region {
  outer?: Region;
  description: string;
  isLoop: boolean;
}

/** What is open while one routine's declarations and statements are checked. */
export class BlockState {
  /** Pointer types whose target has not been declared yet, by its name. */
  readonly pendingTargets: Map<string, { at: Name; links: { target?: Type }[] }>;
  /** The names that joined `pendingTargets` in this part. */
  freshTargets: string[] = [];
  /** Declared `forward` or `extern`, and so far without a body. */
  readonly awaitingBody = new Map<Routine, 'forward' | 'extern'>();
  frameSize = 0;

  constructor(
    readonly routine: Routine,
    readonly scope: Scope,
    readonly outer?: BlockState,
  ) {
    this.pendingTargets = nameTable(scope.isUcsd);
  }
}

export class Checker {
  block: BlockState;
  scope: Scope;
  region?: Region;
  /** How many references to devices have been read so far. */
  deviceReads = 0;
  staticSize = 0;
  openRecords = 0;
  /** Within the interface of a UCSD unit. */
  inInterface = false;
  /** What USES has brought in, which the program's own names hide. */
  readonly imports: Scope;
  /** The interface of each unit in use, by its key. */
  readonly usedUnits = new Map<string, Scope>();
  /** The names of the `define` parts. */
  readonly definitions = new Map<string, { name: Name; initialiser?: Initialiser; isMet: boolean }>();
  readonly loopIndexes = new Set<Variable>();
  readonly firstReads = new Map<Variable, Location>();
  readonly assigned = new Set<Variable>();
  readonly labelRegions = new Map<Label, Region | undefined>();
  readonly gotos = new Map<Label, { at: Location; region?: Region }[]>();
  private readonly sectionKinds = new Map<string, SectionDeclaration['kind']>([
    [CODE_SECTION, 'code'],
    [DATA_SECTION, 'data'],
  ]);

  constructor(
    readonly program: Program,
    readonly isModule: boolean,
    readonly predeclared: Scope,
    readonly standardFiles: Record<'input' | 'output', Variable>,
    readonly options: PascalOptions,
    readonly reporter: Reporter,
    readonly readInterface?: InterfaceReader,
  ) {
    this.imports = new Scope(predeclared);
    this.scope = new Scope(this.imports);
    this.block = new BlockState(program.main, this.scope);
  }

  get atTopLevel(): boolean {
    return this.block.outer === undefined;
  }

  /** Reports an error, and gives what to go on with. */
  refuse(at: Location, message: string, code?: number): Value {
    this.reporter.error(at, message, code);
    return BROKEN;
  }

  refuseType(at: Location, message: string, code?: number): Type {
    return this.refuse(at, message, code).type;
  }

  declare(name: Location & { text: string }, meaning: Meaning): void {
    const earlier = this.scope.names.get(name.text);
    if (earlier && !(earlier.kind === 'value' && earlier.value === BROKEN)) {
      this.reporter.error(name, `${shown(name)} is already declared in ${this.describeBlock()}.`, Code.declaredTwice);
    } else if (name.text === 'nil' && this.options.iso) {
      this.reporter.error(name, 'NIL is a reserved word under -iso.');
    } else {
      this.scope.names.set(name.text, meaning);
    }
  }

  /** An undeclared name is reported once in each routine. */
  lookUp(name: Name): Meaning {
    const meaning = this.scope.find(name.text);
    if (meaning) return meaning;
    const broken: Meaning = { kind: 'value', value: BROKEN };
    if (this.scope.hasUnknownFields) return broken;
    this.reporter.error(name, `${shown(name)} has not been declared in ${this.describeBlock()}.`, Code.undeclared);
    this.block.scope.names.set(name.text, broken);
    return broken;
  }

  /** A predeclared routine's name without the liberties that UCSD's spelling allows. */
  properName(name: Name): Name {
    const meaning = this.predeclared.find(name.text);
    return meaning?.kind === 'predeclared' ? { ...name, text: meaning.name } : name;
  }

  /** Gives the section's name. A quoted name keeps its case. */
  declareSection(name: Name, kind: SectionDeclaration['kind']): string {
    const known = this.sectionKinds.get(name.text);
    if (!/^[!-~]+$/.test(name.text) || /^\.(debug|rela|symtab|strtab|shstrtab|note)/.test(name.text)) {
      this.reporter.error(name, `'${name.text}' cannot be the name of a section.`);
    } else if (known === undefined) {
      this.sectionKinds.set(name.text, kind);
      this.program.sections.push({ name: name.text, kind });
    } else if ((known === 'code') !== (kind === 'code')) {
      this.reporter.error(name, `The section ${shown(name)} cannot hold both code and data.`);
    }
    return name.text;
  }

  private describeBlock(): string {
    const outermost = this.program.unit ? 'unit' : this.isModule ? 'module' : 'program';
    const kind = this.atTopLevel ? outermost : 'routine';
    return `${kind} ${this.block.routine.name}`;
  }
}
