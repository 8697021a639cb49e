// The directives and pragmas that steer the compiler rather than the text: modules, sections, alignment, inline
// expansion and the listing. Each change of mode is noted against the index of the next token.
import { CODE_SECTION, DATA_SECTION } from '../../ir/ir.ts';
import type { Reporter } from '../reporter.ts';
import { ListedLines } from './listed-lines.ts';
import { spell, type Token } from './token.ts';

export interface Mode {
  natural: boolean;
  codeSection: string;
  dataSection: string;
  /** `#section` chose the data section, so even uninitialised globals go in it. */
  dataSectionChosen: boolean;
  inline?: 'always' | 'never';
}

/** Pragmas that spell a directive the ANSI way. */
const PRAGMA_SPELLINGS = new Map([
  ['hp_section', 'section'],
  ['hp_module', 'module'],
  ['hp_systype', 'systype'],
  ['page', 'eject'],
]);
const IGNORED_DIRECTIVES = ['ident', 'sccs', 'apollo', 'apollo_bit', 'inhibit', 'backstop'];
const ALIGNMENT_DEPTH = 255;

export class Controls {
  moduleName: string | undefined;
  readonly modes: { from: number; mode: Mode }[];
  readonly listing = new ListedLines();
  /** Each as written, for `-es`. */
  readonly written: { from: number; text: string }[] = [];
  private readonly savedAlignments: boolean[] = [];
  private hasSystemType = false;

  constructor(
    natural: boolean,
    private readonly output: readonly Token[],
    private readonly reporter: Reporter,
  ) {
    const mode = { natural, codeSection: CODE_SECTION, dataSection: DATA_SECTION, dataSectionChosen: false };
    this.modes = [{ from: 0, mode }];
  }

  /** Carries out a directive; false if there is none of that name. */
  obey(name: Token, operands: Token[]): boolean {
    const known = name.text === 'pragma' ? this.pragma(operands) : this.directive(name.text, name, operands);
    if (known) this.written.push({ from: this.output.length, text: `#${spell([name, ...operands])}` });
    return known;
  }

  private get mode(): Mode {
    return this.modes[this.modes.length - 1].mode;
  }

  private change(changes: Partial<Mode>): void {
    this.modes.push({ from: this.output.length, mode: { ...this.mode, ...changes } });
  }

  private directive(name: string, at: Token, operands: Token[]): boolean {
    if (name === 'module') this.module(at, operands);
    else if (name === 'section') this.section(at, operands);
    else if (name === 'systype') this.systemType(at, operands);
    else if (name === 'list' || name === 'nolist' || name === 'eject') this.listing.obey(name);
    else if (!IGNORED_DIRECTIVES.includes(name)) return false;
    if (name === at.text) this.reporter.extension(at, `#${name}`);
    return true;
  }

  private pragma([at, ...operands]: Token[]): true {
    if (!at) return true;
    const name = at.text.toLowerCase();
    const spelling = PRAGMA_SPELLINGS.get(name);
    if (spelling) this.directive(spelling, at, operands);
    else if (name === 'list') this.listing.obey(/^off$/i.test(spell(operands)) ? 'nolist' : 'list');
    else if (/^(?:natural|word|push|pop)_alignment$/.test(name)) this.alignment(name, at);
    else if (/^(?:begin|end)_(?:no)?inline$/.test(name)) this.inlining(name, at);
    else this.reporter.info(at, `#pragma ${at.text} is unknown, and is ignored.`);
    return true;
  }

  private alignment(name: string, at: Token): void {
    if (name === 'push_alignment') {
      if (this.savedAlignments.push(this.mode.natural) <= ALIGNMENT_DEPTH) return;
      this.reporter.fail(at, `Alignments are pushed more than ${ALIGNMENT_DEPTH} deep.`);
    }
    const natural = name === 'pop_alignment' ? this.savedAlignments.pop() : name === 'natural_alignment';
    this.change({ natural: natural ?? this.reporter.fail(at, 'pop_alignment has no push_alignment before it.') });
  }

  private inlining(name: string, at: Token): void {
    const inline = name.endsWith('noinline') ? 'never' : 'always';
    const begins = name.startsWith('begin');
    if (this.mode.inline !== (begins ? undefined : inline)) {
      this.reporter.fail(at, `${name} is out of place: the inline pragmas go in pairs, and do not nest.`);
    }
    this.change({ inline: begins ? inline : undefined });
  }

  /** A list such as `(code, data)` or `m, , d`, in which a name may be quoted or left out. */
  private names(at: Token, operands: Token[], most: number, form: string): string[] {
    const list = spell(operands)
      .replace(/ ?;$/, '')
      .replace(/^\((.*)\)$/, '$1');
    const names = list.split(',').map((name) => name.trim().replace(/^"(.*)"$/, '$1'));
    if (names.length > most || !names.some(Boolean) || !names.every((name) => /^[\w$.]*$/.test(name))) {
      this.reporter.fail(at, `This directive takes the form ${form}.`);
    }
    return names;
  }

  private module(at: Token, operands: Token[]): void {
    const [name, code, data] = this.names(at, operands, 3, '#module name [, code [, data]]');
    if (this.moduleName !== undefined) this.reporter.fail(at, 'A file may have only one #module.');
    this.moduleName = name;
    this.change({ codeSection: code || this.mode.codeSection, dataSection: data || this.mode.dataSection });
  }

  private section(at: Token, operands: Token[]): void {
    const [code, data] = this.names(at, operands, 2, '#section(code, data), where either name may be left out');
    if (code) this.change({ codeSection: code });
    if (data) this.change({ dataSection: data, dataSectionChosen: data !== DATA_SECTION });
  }

  /** There is one C library, so the flavour of UNIX is only checked. */
  private systemType(at: Token, operands: Token[]): void {
    this.names(at, operands, 1, '#systype "name"');
    if (this.hasSystemType) this.reporter.fail(at, 'A file may have only one #systype.');
    this.hasSystemType = true;
  }
}
