// Macro definitions: reading a `#define` line into a form that is quick to substitute.
import { describeLimit, LIMITS } from '../../../support/limits.ts';
import type { Dialect } from '../options.ts';
import type { Reporter } from '../reporter.ts';
import type { Lexer } from './lexer.ts';
import { makeToken, type Token } from './token.ts';

export interface BodyPart {
  token: Token;
  /** The index of the parameter that the token names, or -1. */
  parameter: number;
  /** `#` came before it. */
  stringified: boolean;
  /** `##` joins it to the part before. */
  pasted: boolean;
}

export interface Macro {
  name: Token;
  /** Absent unless the macro is like a function. */
  parameters?: string[];
  variadic: boolean;
  body: BodyPart[];
  /** Its expansion is being read, so its name does not expand. */
  active: boolean;
}

const REST_PARAMETER = '__VA_ARGS__';

export function readMacroName(lexer: Lexer, directive: Token, reporter: Reporter): Token {
  const name = lexer.nextOnLine();
  if (name?.kind !== 'name') reporter.fail(name ?? directive, `#${directive.text} needs a name.`);
  return name;
}

function readParameters(lexer: Lexer, open: Token, reporter: Reporter): string[] {
  const parameters: string[] = [];
  for (;;) {
    const token = lexer.nextOnLine();
    if (token?.text === ')' && parameters.length === 0) return parameters;
    if (token?.text === '...') reporter.extension(token, "A macro with '...'");
    else if (token?.kind !== 'name') reporter.fail(token ?? open, "Expected the name of a macro's parameter.");
    if (parameters.length === LIMITS.macroParameters)
      reporter.fail(token, `A macro has at most ${describeLimit('macroParameters')}.`);
    if (parameters.includes(token.text)) reporter.fail(token, `Two parameters are named '${token.text}'.`);
    parameters.push(token.text === '...' ? REST_PARAMETER : token.text);
    const separator = lexer.nextOnLine();
    if (separator?.text === ')') return parameters;
    if (separator?.text !== ',' || token.text === '...') {
      reporter.fail(separator ?? token, "Expected ')' to end the macro's parameters.");
    }
  }
}

const isWord = ({ kind }: Token): boolean => kind === 'name' || kind === 'number';

/** Reads what follows the macro's name. */
export function readMacro(lexer: Lexer, name: Token, dialect: Dialect, reporter: Reporter): Macro {
  let token = lexer.nextOnLine();
  let parameters: string[] | undefined;
  if (token?.text === '(' && !token.spaced) {
    parameters = readParameters(lexer, token, reporter);
    token = lexer.nextOnLine();
  }
  const indexes = parameters && new Map(parameters.map((text, index) => [text, index]));
  const indexOf = (text: string) => indexes?.get(text) ?? -1;
  const body: BodyPart[] = [];
  for (; token; token = lexer.nextOnLine()) {
    const previous = body.at(-1);
    let pasted = token.text === '##';
    if (pasted) {
      token = (previous && lexer.nextOnLine()) ?? reporter.fail(token, "'##' needs a token on each side.");
    } else if (lexer.afterEmptyComment && dialect !== 'ansi' && previous && isWord(previous.token) && isWord(token)) {
      pasted = previous.parameter >= 0 || indexOf(token.text) >= 0;
    }
    // The lexer takes #options for one token, even where a parameter is named options.
    const stringified = token.text === '#' ? !!parameters : token.text[0] === '#' && indexOf(token.text.slice(1)) >= 0;
    if (stringified) {
      const operand = token.text.slice(1) || (lexer.nextOnLine()?.text ?? '');
      if (indexOf(operand) < 0) reporter.fail(token, "'#' in a macro must be followed by one of its parameters.");
      token = makeToken('name', operand, token, token.spaced);
    }
    body.push({ token, parameter: indexOf(token.text), stringified, pasted });
  }
  return { name, parameters, variadic: parameters?.at(-1) === REST_PARAMETER, body, active: false };
}

export function isSameMacro(first: Macro, second: Macro): boolean {
  const signature = ({ parameters, body }: Macro) =>
    JSON.stringify([parameters, body.map(({ token, stringified, pasted }) => [token.text, stringified, pasted])]);
  return signature(first) === signature(second);
}
