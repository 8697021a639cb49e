// Reads a file and its includes, obeys their directives, and gives the macro-expanded tokens.
import { describeLimit, LIMITS } from '../../../support/limits.ts';
import type { SourceReader } from '../../diagnostics.ts';
import type { LanguageOptions } from '../options.ts';
import { describePlace, type Reporter, type Source } from '../reporter.ts';
import { evaluateCondition } from './condition.ts';
import { Controls } from './controls.ts';
import { Expander, expandAll, MacroTable } from './expander.ts';
import { describeMissingInclude, findInclude, makeSource, SYSTEM_HEADERS } from './includes.ts';
import { Lexer } from './lexer.ts';
import { isSameMacro, readMacro, readMacroName } from './macros.ts';
import { predefinedMacros } from './predefined.ts';
import { describeStray, describeToken, makeToken, spell, type Token } from './token.ts';

export interface Preprocessed {
  /** The last is of kind `end`. */
  tokens: Token[];
  controls: Controls;
}

interface Conditional {
  opening: Token;
  /** `done` skips every remaining group: one was taken, or the whole conditional is being skipped. */
  state: 'taking' | 'seeking' | 'done';
  hadElse: boolean;
}

interface OpenFile {
  pathname: string;
  lexer: Lexer;
  conditionals: Conditional[];
  /** The last line that the listing has been told of. */
  listedTo: number;
}

const STANDARD_PRELUDE = `${SYSTEM_HEADERS}/apollo_$std.h`;

const isSkipping = ({ conditionals }: OpenFile): boolean => (conditionals.at(-1)?.state ?? 'taking') !== 'taking';

class Preprocessor {
  private readonly files: OpenFile[] = [];
  private readonly includedOnce = new Set<string>();
  private readonly tokens: Token[] = [];
  private readonly table: MacroTable;
  private readonly controls: Controls;
  private openBraces = 0;

  constructor(
    private readonly read: SourceReader,
    private readonly options: LanguageOptions,
    private readonly reporter: Reporter,
  ) {
    this.table = new MacroTable(options.dialect, reporter);
    this.controls = new Controls(options.natural, this.tokens, reporter);
  }

  run(source: Source): Preprocessed {
    const { tokens, controls } = this;
    const prelude = this.read(STANDARD_PRELUDE);
    this.open(source);
    if (prelude !== undefined) this.open(makeSource(STANDARD_PRELUDE, prelude));
    this.open(predefinedMacros(this.options));
    const expander = new Expander(() => this.nextFromFiles(), this.table);
    for (let token = expander.next(); token; token = expander.next()) {
      if (token.text === '{') this.openBraces++;
      if (token.text === '}') this.openBraces--;
      if (token.kind === 'name' && token.text.length > LIMITS.name) {
        this.reporter.error(token, `A name may have at most ${LIMITS.name} characters.`);
      }
      if (tokens.push(token) > LIMITS.tokens)
        this.reporter.stop(token, `A program has at most ${describeLimit('tokens')}.`);
    }
    tokens.push(makeToken('end', '', tokens.at(-1) ?? { source, line: 1, column: 1 }));
    return { tokens, controls };
  }

  private open(source: Source): void {
    const lexer = new Lexer(source, this.options, this.reporter);
    this.files.push({ pathname: source.name, lexer, conditionals: [], listedTo: 0 });
  }

  private listTo(line: number, file: OpenFile): void {
    this.controls.listing.add(file.lexer.source, file.listedTo + 1, line);
    file.listedTo = line;
  }

  private nextFromFiles(): Token | undefined {
    for (let file = this.files.at(-1); file; file = this.files.at(-1)) {
      const token = file.lexer.next();
      if (!token) {
        for (const { opening } of file.conditionals)
          this.reporter.error(opening, `This #${opening.text} has no #endif.`);
        this.listTo(file.lexer.source.lines.length, file);
        this.files.pop();
        continue;
      }
      this.table.charge(token, 1);
      if (token.text === '#' && file.lexer.firstOnLine) this.directiveLine(file);
      else if (!isSkipping(file)) return token;
    }
    return undefined;
  }

  private directiveLine(file: OpenFile): void {
    const name = file.lexer.nextOnLine();
    if (!name || (name.text === 'debug' && this.options.conditional)) return;
    this.listTo(name.line, file);
    this.reporter.attempt(() => {
      if (!this.conditional(name, file) && !isSkipping(file)) this.directive(name, file);
    });
    // Old programs put words after #else and #endif, and a semicolon after #include.
    file.lexer.restOfLine();
  }

  /** False unless `name` is one of the conditional directives. */
  private conditional(name: Token, file: OpenFile): boolean {
    const { conditionals, lexer } = file;
    if (name.text === 'if' || name.text === 'ifdef' || name.text === 'ifndef') {
      const conditional: Conditional = { opening: name, state: isSkipping(file) ? 'done' : 'seeking', hadElse: false };
      conditionals.push(conditional);
      if (conditional.state === 'seeking' && this.holds(name, lexer)) conditional.state = 'taking';
      return true;
    }
    if (name.text !== 'elif' && name.text !== 'else' && name.text !== 'endif') return false;
    const conditional = conditionals.at(-1) ?? this.reporter.fail(name, `This #${name.text} has no #if.`);
    if (name.text === 'endif') {
      conditionals.pop();
      return true;
    }
    if (conditional.hadElse) this.reporter.error(name, `#${name.text} cannot follow #else.`);
    conditional.hadElse = name.text === 'else';
    if (conditional.state !== 'seeking') conditional.state = 'done';
    else if (conditional.hadElse || this.holds(name, lexer)) conditional.state = 'taking';
    return true;
  }

  private holds(name: Token, lexer: Lexer): boolean {
    if (name.text === 'if' || name.text === 'elif') return evaluateCondition(lexer.restOfLine(), name, this.table);
    return this.table.isDefined(readMacroName(lexer, name, this.reporter).text) === (name.text === 'ifdef');
  }

  private directive(name: Token, file: OpenFile): void {
    const { lexer } = file;
    if (name.kind === 'number') this.renumber(name, [name, ...lexer.restOfLine()], lexer);
    else if (name.text === 'line') this.renumber(name, expandAll(lexer.restOfLine(), this.table), lexer);
    else if (name.text === 'define') this.define(name, lexer);
    else if (name.text === 'undef') this.table.macros.delete(readMacroName(lexer, name, this.reporter).text);
    else if (name.text === 'include') this.include(name, file);
    else if (name.text === 'error') this.reporter.error(name, `#error ${spell(lexer.restOfLine())}`);
    else if (name.text === 'warning') this.reporter.warning(name, `#warning ${spell(lexer.restOfLine())}`);
    else if (name.text !== 'debug') this.control(name, file);
  }

  private control(name: Token, { lexer, pathname }: OpenFile): void {
    const operands = lexer.restOfLine();
    const subject = name.text === 'pragma' ? spell(operands.slice(0, 1)) : name.text;
    if (/^(?:hp_)?(?:section|module)$/i.test(subject) && this.openBraces > 0) {
      this.reporter.fail(name, `#${name.text} must stand at file level, outside every function.`);
    }
    if (name.text === 'pragma' && subject === 'once') this.includedOnce.add(pathname);
    else if (!this.controls.obey(name, operands)) this.reporter.fail(name, `${describeToken(name)} is no directive.`);
  }

  private define(directive: Token, lexer: Lexer): void {
    const name = readMacroName(lexer, directive, this.reporter);
    if (name.text === 'defined') this.reporter.fail(name, "'defined' cannot be the name of a macro.");
    const macro = readMacro(lexer, name, this.options.dialect, this.reporter);
    const earlier = this.table.macros.get(name.text);
    if (earlier && !earlier.name.source.system && !name.source.system && !isSameMacro(earlier, macro)) {
      const where = describePlace(earlier.name, name);
      this.reporter.warning(name, `The macro '${name.text}' was defined differently at ${where}.`);
    }
    this.table.macros.set(name.text, macro);
  }

  /** A missing file stops the compilation, since all that it declares would be reported too. */
  private include(directive: Token, { lexer, pathname }: OpenFile): void {
    const header = lexer.headerName() ?? this.computedHeader(directive, lexer);
    if (this.files.length > LIMITS.cIncludeDepth) {
      this.reporter.stop(
        directive,
        `Includes nest more than ${LIMITS.cIncludeDepth} deep. Does a file include itself?`,
      );
    }
    const source = findInclude(header, pathname, this.options.includeDirectories, this.read);
    if (!source) this.reporter.stop(directive, describeMissingInclude(header));
    // Opening a file costs about as much as this many tokens, even if it is empty.
    this.table.charge(
      directive,
      100 + source.lines.length,
      source.lines.reduce((total, { length }) => total + length, 0),
    );
    if (!this.includedOnce.has(source.name)) this.open(source);
  }

  private computedHeader(directive: Token, lexer: Lexer): string {
    const tokens = expandAll(lexer.restOfLine(), this.table);
    const header = /^(?:<.*>|".*")/.exec(spell(tokens))?.[0];
    if (header) return header;
    const stray = tokens.find(({ kind }) => kind === 'stray');
    if (stray) this.reporter.stop(stray, describeStray(stray));
    return this.reporter.stop(directive, '#include needs a name, written "name" or <name>.');
  }

  private renumber(directive: Token, [number, name]: Token[], lexer: Lexer): void {
    if (!/^\d{1,9}$/.test(number?.text ?? '') || (name && name.kind !== 'string')) {
      this.reporter.fail(directive, '#line takes a line number, and then perhaps a quoted file name.');
    }
    lexer.renumber(Number(number.text), name?.text.slice(1, -1).replace(/\\(.)/g, '$1'));
  }
}

export const preprocess = (
  source: Source,
  read: SourceReader,
  options: LanguageOptions,
  reporter: Reporter,
): Preprocessed => new Preprocessor(read, options, reporter).run(source);
