// Obeys the `%` directives, and hands the parser one stream of tokens from the source and its include files.
import { describeLimit, LIMITS } from '../../../support/limits.ts';
import type { SourceReader } from '../../diagnostics.ts';
import type { ListedLine } from '../../listing.ts';
import type { PascalOptions } from '../options.ts';
import { Code, type Reporter, type SourceFile } from '../reporter.ts';
import { ConditionalNames } from './conditions.ts';
import { describeMissingInclude, findInclude } from './includes.ts';
import { LIBRARY_EXTENSION, LIBRARY_MARK } from './precompiled.ts';
import { OPTION_DIRECTIVE, type ScanContext, Scanner } from './scanner.ts';
import { describeToken, type Token } from './tokens.ts';
import { type CompilerOption, INITIAL_MODES, OptionComments, pathnamesFor } from './ucsd/option-comments.ts';

const DEEPEST_ALIGNMENT_STACK = 255;

interface Conditional {
  opener: Token;
  /** `waiting` until a branch is chosen, and `done` after it, or throughout if the whole is left out. */
  state: 'waiting' | 'compiling' | 'done';
  sawElse: boolean;
}

interface OpenFile {
  scanner: Scanner;
  conditionals: Conditional[];
  listedLines: number;
  /** After `%exit`. */
  abandoned?: boolean;
}

export class Preprocessor {
  readonly names: ConditionalNames;
  readonly listing: ListedLine[] = [];
  private readonly files: OpenFile[] = [];
  private readonly context: ScanContext;
  private readonly savedAlignments: boolean[] = [];
  private readonly optionComments = new OptionComments();
  /** Of UCSD's `$D`. */
  private readonly flags = new Map<string, boolean>();
  private inlineOpener?: Token;
  private isListing = true;
  private startsPage = false;
  private includeCount = 0;
  private characterCount = 0;

  constructor(
    source: SourceFile,
    private readonly read: SourceReader,
    private readonly options: PascalOptions,
    private readonly reporter: Reporter,
  ) {
    const modes = { naturalAlignment: options.naturalAlignment, ucsd: options.ucsd ? INITIAL_MODES : undefined };
    this.context = { reporter, options, modes, nextOrder: 0, skipping: false, tookSemicolon: false };
    this.names = new ConditionalNames(reporter, options.configured);
    this.enter(source);
  }

  private get file(): OpenFile {
    return this.files[this.files.length - 1];
  }

  next(): Token {
    for (;;) {
      const { scanner, conditionals, abandoned } = this.file;
      const leftOut = (conditionals.at(-1)?.state ?? 'compiling') !== 'compiling';
      this.context.skipping = leftOut;
      const token = abandoned ? scanner.skipToEnd() : scanner.next();
      if (token.kind === 'end of file') {
        if (this.leave()) continue;
        return token;
      }
      if (token.kind === 'directive' && token.text === OPTION_DIRECTIVE) {
        for (const option of this.optionComments.read(token.spelling)) this.obeyOption(token, option, leftOut);
      } else if (token.kind === 'directive') {
        if (!this.obeyConditional(token, leftOut) && !leftOut) this.obey(token);
      } else if (!leftOut) {
        if (this.context.tookSemicolon) token.followsDirectiveSemicolon = true;
        this.context.tookSemicolon = false;
        return token;
      }
    }
  }

  /** Lists what the parser had no need to read. Complaints about the command line go to `heading`. */
  finish(heading: Token): void {
    for (const name of this.names.unknownConfigured) {
      this.reporter.warning(heading, `-config names ${name.toUpperCase()}, which no %var declares.`);
    }
    this.listThrough(Number.POSITIVE_INFINITY);
    if (this.inlineOpener) this.reporter.error(this.inlineOpener, `%${this.inlineOpener.text} is never ended.`);
  }

  private enter(source: SourceFile): void {
    this.files.push({ scanner: new Scanner(source, this.context), conditionals: [], listedLines: 0 });
  }

  /** False at the end of the main file. */
  private leave(): boolean {
    for (const { opener } of this.file.conditionals.splice(0)) {
      const lack = opener.text === OPTION_DIRECTIVE ? '$B has no $E' : `%${opener.text} has no %endif`;
      this.reporter.error(opener, `This ${lack} in its file.`);
      this.reporter.loseTrack(opener);
    }
    if (!this.file.abandoned) this.listThrough(Number.POSITIVE_INFINITY);
    return this.files.length > 1 && this.files.pop() !== undefined;
  }

  private listThrough(lastLine: number): void {
    const { file } = this;
    const { pathname, lines } = file.scanner.source;
    const end = Math.min(lastLine, lines.at(-1) === '' ? lines.length - 1 : lines.length);
    for (; file.listedLines < end; file.listedLines++) {
      if (!this.isListing) continue;
      const text = lines[file.listedLines];
      this.listing.push({ file: pathname, line: file.listedLines + 1, text, startsPage: this.startsPage });
      this.startsPage = false;
    }
  }

  private obeyConditional(directive: Token, leftOut: boolean): boolean {
    const { scanner, conditionals } = this.file;
    const name = directive.text;
    const choose = () => {
      this.context.skipping = false;
      return name === 'else' || this.names.evaluate(scanner, name.endsWith('def')) ? 'compiling' : 'waiting';
    };
    if (name === 'if' || name === 'ifdef') {
      if (!leftOut) this.reporter.extension(directive, 'Conditional compilation');
      conditionals.push({ opener: directive, state: leftOut ? 'done' : choose(), sawElse: false });
      return true;
    }
    if (!['else', 'elseif', 'elseifdef', 'endif'].includes(name)) return false;
    const open = conditionals.at(-1);
    if (!open) {
      this.reporter.error(directive, `This %${name} has no %if.`);
    } else if (name === 'endif') {
      conditionals.pop();
    } else {
      if (open.sawElse) this.reporter.error(directive, `%${name} cannot follow %else.`);
      open.sawElse = name === 'else';
      open.state = open.state === 'waiting' ? choose() : 'done';
    }
    if (name === 'endif') scanner.endDirective();
    return true;
  }

  private obeyOption(comment: Token, option: CompilerOption, leftOut: boolean): void {
    const { context, reporter } = this;
    const { conditionals } = this.file;
    if (option.kind === 'begin') {
      const value = this.flags.get(option.flag);
      if (value === undefined && !leftOut) reporter.error(comment, `No $D has declared ${option.flag.toUpperCase()}.`);
      conditionals.push({
        opener: comment,
        state: !leftOut && value === option.value ? 'compiling' : 'done',
        sawElse: false,
      });
    } else if (option.kind === 'end') {
      if (!conditionals.pop()) reporter.error(comment, 'This $E has no $B.');
    } else if (leftOut) {
      return;
    } else if (option.kind === 'modes') {
      context.modes = { ...context.modes, ucsd: { ...INITIAL_MODES, ...context.modes.ucsd, ...option.changes } };
    } else if (option.kind === 'include') {
      const [source] = pathnamesFor(option.name, '.text', '.pas').flatMap(
        (pathname) => findInclude(pathname, comment.source, this.options.includeDirectories, this.read) ?? [],
      );
      if (!source) reporter.error(comment, describeMissingInclude(option.name), Code.includeNotFound);
      this.enterInclude(comment, source);
    } else {
      this.flags.set(option.flag, option.value);
    }
  }

  private obey(directive: Token): void {
    const { scanner } = this.file;
    const { reporter } = this;
    reporter.extension(directive, `%${directive.text}`);
    switch (directive.text) {
      case 'insert':
      case 'include':
      case 'slibrary':
        this.include(directive);
        return;
      case 'var':
      case 'enable':
        for (const name of this.readNames(directive)) {
          if (directive.text === 'var') this.names.declare(name);
          else this.names.enable(name);
        }
        return;
      case 'error':
        reporter.error(directive, this.readString(directive)?.text ?? '', Code.errorDirective);
        break;
      case 'warning':
        reporter.warning(directive, this.readString(directive)?.text ?? '', Code.warningDirective);
        break;
      case 'exit':
        this.listThrough(directive.line);
        this.file.conditionals.length = 0;
        this.file.abandoned = true;
        return;
      case 'debug':
        scanner.endDirective();
        if (!this.options.debugLines) scanner.skipLine();
        return;
      case 'list':
      case 'nolist':
      case 'eject':
        this.listThrough(directive.line);
        if (directive.text === 'eject') this.startsPage = true;
        else this.isListing = directive.text === 'list';
        break;
      default:
        this.setMode(directive);
    }
    scanner.endDirective();
  }

  private setMode(directive: Token): void {
    const { context, savedAlignments } = this;
    const { modes } = context;
    const refuse = (problem: string) => this.reporter.error(directive, `%${directive.text} ${problem}.`);
    const inline = directive.text.endsWith('_noinline') ? 'never' : 'always';
    switch (directive.text) {
      case 'natural_alignment':
      case 'word_alignment':
        context.modes = { ...modes, naturalAlignment: directive.text === 'natural_alignment' };
        break;
      case 'push_alignment':
        if (savedAlignments.push(modes.naturalAlignment) === DEEPEST_ALIGNMENT_STACK + 1) {
          refuse(`nests at most ${DEEPEST_ALIGNMENT_STACK} deep`);
        }
        break;
      case 'pop_alignment':
        if (savedAlignments.length === 0) refuse('has no %push_alignment');
        context.modes = { ...modes, naturalAlignment: savedAlignments.pop() ?? false };
        break;
      case 'begin_inline':
      case 'begin_noinline':
        if (modes.inline) refuse('cannot nest');
        context.modes = { ...modes, inline };
        this.inlineOpener = directive;
        break;
      case 'end_inline':
      case 'end_noinline':
        if (modes.inline !== inline) refuse(`has no %${directive.text.replace('end', 'begin')}`);
        context.modes = { ...modes, inline: undefined };
        this.inlineOpener = undefined;
        break;
      case 'apollo':
        break;
      case 'then':
      case 'config':
        refuse('belongs in the condition of a %if');
        break;
      default:
        refuse('is not a directive');
        this.file.scanner.skipLine();
    }
  }

  /** The list ends at a semicolon, at the next directive, or with a line that does not end in a comma. */
  private readNames(directive: Token): Token[] {
    const { scanner } = this.file;
    const names: Token[] = [];
    let isOpen = true;
    for (let line = directive.line; isOpen || scanner.continuesOn(line); ) {
      const { kind } = scanner.peek(true);
      if (kind === 'directive' || kind === 'end of file') break;
      const token = scanner.next();
      if (kind === ';') break;
      if (kind === 'name') names.push(token);
      else if (kind !== ',')
        this.reporter.error(token, `Expected a conditional name but found ${describeToken(token)}.`);
      isOpen = kind === ',';
      line = token.line;
    }
    return names;
  }

  private readString(directive: Token): Token | undefined {
    const { scanner } = this.file;
    if (scanner.peek().kind === 'string') return scanner.next();
    const hint = scanner.peek().followsQuotedComment ? '; double quotes enclose a comment' : '';
    this.reporter.error(directive, `%${directive.text} needs a string in single quotes${hint}.`);
    return undefined;
  }

  private include(directive: Token): void {
    const { reporter } = this;
    const { scanner } = this.file;
    if (directive.text === 'insert') reporter.warning(directive, '%insert is taken as %include.', Code.insertDirective);
    const name = this.readString(directive);
    scanner.endDirective();
    this.enterInclude(directive, name && this.find(name, directive.text === 'slibrary'));
  }

  private enterInclude(directive: Token, source: SourceFile | undefined): void {
    const { reporter } = this;
    if (!source) {
      reporter.loseTrack(directive);
      return;
    }
    this.characterCount += source.text.length;
    if (this.files.length > LIMITS.pascalIncludeDepth) {
      reporter.fatal(
        directive,
        `Include files nest at most ${LIMITS.pascalIncludeDepth} deep; does '${source.pathname}' include itself?`,
      );
    }
    if (++this.includeCount > LIMITS.pascalIncludes || this.characterCount > LIMITS.source) {
      reporter.fatal(
        directive,
        `A unit includes at most ${LIMITS.pascalIncludes} files, of ${describeLimit('source')} in all.`,
      );
    }
    this.listThrough(directive.line);
    this.enter(source);
  }

  private find(name: Token, isLibrary: boolean): SourceFile | undefined {
    const typed = name.text.trim();
    const written = isLibrary && !typed.endsWith(LIBRARY_EXTENSION) ? typed + LIBRARY_EXTENSION : typed;
    const source = findInclude(written, name.source, this.options.includeDirectories, this.read);
    if (!source) this.reporter.error(name, describeMissingInclude(written), Code.includeNotFound);
    else if (!isLibrary || source.text.startsWith(LIBRARY_MARK)) return source;
    else this.reporter.error(name, `'${written}' was not written by pas -slib.`);
    return undefined;
  }
}
