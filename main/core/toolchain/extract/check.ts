// The rules of the CP-6 standard for where each comment goes and what it must hold.
import { COMMENT_TYPES, MESSAGE_LEVELS, type Problem } from './comment-types.ts';
import { firstLineOf, lastLineOf, type ScannedSource } from './comments.ts';
import { sentenceOf } from './fields.ts';
import { applyControls, DEFAULT_LAYOUT } from './format-controls.ts';
import { type Commentary, fieldOf, type Group, moduleOf, NAMED_FORM } from './groups.ts';
import { misplacedErrors, undescribedFields, WORD } from './placement.ts';

type Complain = (level: Problem['level'], line: number, title: string, detail: string) => void;

const MISPLACED = 'Misplaced Comment';
const SHOUTING = /^(?=.*[A-Z]{3} [A-Z]{2,} [A-Z]{3})[^a-z]*$/;

function checkHead({ source, groups }: Commentary, complain: Complain): void {
  const [first, ...others] = groups.filter(({ letter }) => letter === 'M');
  // A script's first line is not the programmer's to give away.
  const top = source.lines[0].startsWith('#!') ? 2 : 1;
  if (!first) complain('warning', top, 'Missing Comment', 'a file begins with an *M* comment');
  else if (first.line > top) complain('error', first.line, MISPLACED, 'the *M* comment must be the first line');
  for (const { line } of others)
    complain('error', line, MISPLACED, `a file has one *M* comment, and that is on line ${first.line}`);
  for (const comment of source.comments.filter((each) => each.letter === 'M' && lastLineOf(each) > firstLineOf(each))) {
    complain('warning', firstLineOf(comment), 'Malformed Comment', 'an *M* comment is one line');
  }
  for (const [index, { letter, line }] of groups.entries()) {
    if (letter === 'T' && groups[index - 1]?.letter !== 'M')
      complain('warning', line, MISPLACED, 'the *T* comment goes directly after the *M* comment');
  }
}

function checkKeywords(group: Group, complain: Complain): void {
  const { letter, fields, line } = group;
  const { keywords } = COMMENT_TYPES[letter];
  const opening = fieldOf(group, keywords[0]);
  if (opening && letter !== 'O' && fields[0] !== opening) {
    complain('error', opening.line, 'Misplaced Keyword', `${keywords[0]}: must come first in its *${letter}* comment`);
  }
  if (!opening && letter === 'P') complain('warning', line, 'Missing Keyword', 'a *P* comment begins with NAME:');
  for (const field of fields) {
    for (const [index, text] of field.text.entries()) {
      const word = /^[A-Z\d_]+(?= {2}|$)/.exec(text)?.[0] ?? '';
      if (keywords.includes(word) && (index > 0 || !field.keyword)) {
        complain('warning', field.line + index, 'Malformed Keyword', `${word} needs its colon`);
      }
    }
  }
}

function checkMessageLevels(group: Group, complain: Complain): void {
  const plain = fieldOf(group, 'MESSAGE');
  const [first, ...higher] = MESSAGE_LEVELS.map((keyword) => fieldOf(group, keyword));
  const later = higher.find(Boolean);
  const title = 'Mixed Messages';
  if (plain && first) complain('error', first.line, title, 'MESSAGE: and MESSAGE0: are both level 0; give one');
  else if (plain && later)
    complain('warning', later.line, title, `with ${later.keyword}:, write MESSAGE0: for MESSAGE:`);
  else if (first && !later)
    complain('warning', first.line, title, 'MESSAGE0: needs a higher level; alone, write MESSAGE:');
  else if (later && !first) complain('warning', later.line, 'Missing Keyword', `${later.keyword}: needs MESSAGE0:`);
  for (const { keyword, line } of group.fields) {
    if (/^MESSAGE\d+$/.test(keyword) && !MESSAGE_LEVELS.includes(keyword))
      complain('error', line, title, 'levels are 0 to 7');
  }
}

/** The line on which each name first appears in the code, by the name in lower case. */
function firstMentions({ code }: ScannedSource): Map<string, number> {
  const lines = new Map<string, number>();
  for (const [index, text] of code.entries()) {
    for (const word of text.toLowerCase().match(WORD) ?? []) lines.set(word, lines.get(word) ?? index + 1);
  }
  return lines;
}

function checkName({ letter, name, line, module }: Group, mentions: Map<string, number>, complain: Complain): void {
  const mention = mentions.get(name.toLowerCase().replace(/.*\./, ''));
  const isModule = [name, moduleOf(name)].some((each) => each.toLowerCase() === module.toLowerCase());
  if (letter === 'P' && !isModule)
    complain('warning', line, 'Malformed Name', `the NAME: of a *P* comment is the file's, ${module}`);
  if ('FDIB'.includes(letter) && mention === undefined)
    complain('warning', line, 'Malformed Name', `the code has no ${name}`);
  if (letter === 'B' && (mention ?? 0) > line)
    complain('error', line, MISPLACED, `a *B* comment follows its field, and ${name} is on line ${mention}`);
}

function checkGroup(group: Group, complain: Complain): void {
  const { letter, line, fields } = group;
  const { form } = COMMENT_TYPES[letter];
  const text = fields.map(sentenceOf).join(' ');
  if (form === 'keywords') checkKeywords(group, complain);
  if (form === 'named' && !NAMED_FORM.test(text))
    complain('warning', line, 'Malformed Comment', `*${letter}* takes the form "name - description"`);
  if (letter === 'E') checkMessageLevels(group, complain);
  if (letter === 'X')
    for (const detail of applyControls(DEFAULT_LAYOUT, text).problems)
      complain('error', line, 'Malformed Control', detail);
  const type = letter === 'S' ? fieldOf(group, 'TYPE') : undefined;
  if (type && !/^(screech|sua|snap)\b/i.test(sentenceOf(type)))
    complain('error', type.line, 'Malformed Keyword', 'TYPE: is Screech, SUA or SNAP');
  if (!'TX'.includes(letter) && SHOUTING.test(text.slice(0, 1000)))
    complain('note', line, 'Upper Case', 'commentary reads better in mixed case');
}

/** A routine's heading, where it starts a line of code. */
const ENTRY_POINTS: Record<string, RegExp | undefined> = {
  'PL-6': /^\s*([\w$#@]+)\s*:\s*(?:PROC|ENTRY)\b/i,
  Pascal: /^(?:procedure|function)\s+([\w$]+)/i,
  C: /^(?!static|extern|typedef)(?:[\w$]+[ *]+){0,4}([\w$]+) ?\([^;]*$/,
};

function checkEntryPoints({ source: { code, style }, groups }: Commentary, complain: Complain): void {
  const described = new Set(groups.filter(({ letter }) => 'DI'.includes(letter)).map(({ name }) => name.toLowerCase()));
  for (const [index, text] of code.entries()) {
    const name = ENTRY_POINTS[style.name]?.exec(text)?.[1];
    if (!name || described.has(name.toLowerCase())) continue;
    complain('note', index + 1, 'Missing Comment', `${name} has no *D* comment, nor an *I* comment if it is internal`);
  }
}

/** Beyond the problems that reading it found. */
export function checkCommentary(commentary: Commentary): Problem[] {
  const { source, groups } = commentary;
  const problems = source.strays.filter(({ level }) => level !== 'error');
  const complain: Complain = (level, line, title, detail) =>
    problems.push({ level, file: source.file, line, title, detail });
  const mentions = firstMentions(source);
  checkHead(commentary, complain);
  for (const group of groups) {
    checkGroup(group, complain);
    checkName(group, mentions, complain);
  }
  checkEntryPoints(commentary, complain);
  for (const { line, detail } of misplacedErrors(commentary)) complain('note', line, MISPLACED, detail);
  for (const { line, detail } of undescribedFields(commentary)) complain('note', line, 'Missing Comment', detail);
  return problems;
}
