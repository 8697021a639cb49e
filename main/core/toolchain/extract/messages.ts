// Messages: made from E and S comments, kept in a message file, and worded for whoever meets the error.
import { MESSAGE_LEVELS, type Problem } from './comment-types.ts';
import type { Constants } from './constants.ts';
import { type ErrorCode, formatErrorCode, parseErrorCode, parsePrintedCode } from './error-codes.ts';
import { sentenceOf } from './fields.ts';
import { fieldOf, type Group } from './groups.ts';

export interface Message {
  kind: 'error' | 'screech';
  code: ErrorCode;
  /** The module that reports it. */
  module: string;
  /** By level, from the briefest. One that is missing is empty. */
  levels: string[];
}

/** One condition has one message, whatever its severity. */
export const identityOf = ({ kind, code }: Message): string => `${kind} ${code.prefix} ${code.number}`;

export function levelsOf(group: Group): string[] {
  const text = (keyword: string) => sentenceOf(fieldOf(group, keyword));
  if (group.letter === 'S') return [text('MESSAGE'), text('REMARKS')];
  return MESSAGE_LEVELS.map((keyword, level) => text(keyword) || (level === 0 ? text('MESSAGE') : ''));
}

export interface BuiltMessages {
  messages: Map<Group, Message>;
  problems: Problem[];
}

export function buildMessages(groups: readonly Group[], constants: Constants, monitor: boolean): BuiltMessages {
  const built: BuiltMessages = { messages: new Map(), problems: [] };
  const owners = new Map<string, Group>();
  for (const group of groups.filter(({ letter }) => 'ES'.includes(letter))) {
    const { file, line, module, name, letter } = group;
    const refuse = (title: string, detail: string) =>
      built.problems.push({ level: 'error', file, line, title, detail });
    const code = parseErrorCode(name, (term) => constants.valueOf(term));
    const levels = levelsOf(group);
    if (typeof code === 'string') {
      refuse('Malformed Name', code);
    } else if (!levels.some(Boolean)) {
      refuse('Missing Keyword', `${name} has no MESSAGE:`);
    } else {
      code.monitor ||= monitor || letter === 'S';
      const message: Message = { kind: letter === 'E' ? 'error' : 'screech', code, module, levels };
      const owner = owners.get(identityOf(message));
      if (owner) refuse('Duplicate Message', `${name} has the code of ${owner.name} at ${owner.file}:${owner.line}`);
      else built.messages.set(group, message);
      owners.set(identityOf(message), owner ?? group);
    }
  }
  return built;
}

const FILE_HEADING = '# Messages made by extract. Between tabs: kind, code, symbol, module, then levels 0 to 7.';

export function writeMessageFile(messages: readonly Message[]): string {
  const rows = messages.map(({ kind, code, module, levels }) =>
    [kind, formatErrorCode(code), code.symbol ?? '', module, ...levels].join('\t').trimEnd(),
  );
  return `${[FILE_HEADING, ...rows].join('\n')}\n`;
}

/** Passes over every line that is not a message. */
export function readMessageFile(text: string): Message[] {
  return text.split('\n').flatMap((row) => {
    const [kind, printed = '', symbol, module, ...levels] = row.split('\t');
    const code = parsePrintedCode(printed);
    if ((kind !== 'error' && kind !== 'screech') || typeof code === 'string' || !levels.some(Boolean)) return [];
    return { kind, code: { ...code, symbol: symbol || undefined }, module, levels };
  });
}

/** By the two characters that follow `%`: U1 to U3 are the caller's texts, and FN is a file's name. */
export type Substitutions = Record<string, string | undefined>;

const MARKS = /(%(?:L.|U[123]|FN|DC|SN|AC|TA|UF)?)/;

/** A phrase between two bare `%` signs is dropped if a field in it is missing. A last, odd `%` is itself. */
export function substitute(text: string, fields: Substitutions): string {
  let done = '';
  let phrase: { text: string; isWhole: boolean } | undefined;
  for (const [index, piece] of text.split(MARKS).entries()) {
    if (piece === '%') {
      if (phrase?.isWhole) done += phrase.text;
      phrase = phrase ? undefined : { text: '', isWhole: true };
      continue;
    }
    const isField = index % 2 === 1;
    const value = isField ? (piece[1] === 'L' ? piece[2] : fields[piece.slice(1)]) : piece;
    if (!phrase) done += value ?? '';
    else phrase = { text: phrase.text + (value ?? ''), isWhole: phrase.isWhole && (!isField || Boolean(value)) };
  }
  return (phrase ? `${done}%${phrase.text}` : done).trim();
}
