// The comment types of the CP-6 Programmer Guide, Table 5-1, and the form that each takes.

export interface CommentType {
  purpose: string;
  /** `keywords`: paragraphs under `KEYWORD:`. `named`: `name - description`. `text`: anything. */
  form: 'keywords' | 'named' | 'text';
  /** The first one opens a group, and its value names the group. */
  keywords: string[];
}

export const MESSAGE_LEVELS = Array.from({ length: 8 }, (_, level) => `MESSAGE${level}`);

const withKeywords = (purpose: string, list: string): CommentType => ({
  purpose,
  form: 'keywords',
  keywords: list.split(' '),
});
const named = (purpose: string): CommentType => ({ purpose, form: 'named', keywords: [] });
const text = (purpose: string): CommentType => ({ purpose, form: 'text', keywords: [] });

const PREAMBLE = 'NAME PURPOSE DESCRIPTION REFERENCE';

/** In the order of a report. EXTRACT also knows V, C and Q, which the table does not describe. */
export const COMMENT_TYPES: Record<string, CommentType> = {
  M: named('File'),
  T: text('Copyright notice'),
  X: text('Format controls'),
  P: withKeywords('File preamble', PREAMBLE),
  F: withKeywords('Routine preamble', PREAMBLE),
  D: withKeywords(
    'Detail',
    'NAME ENTRY CALL PARAMETERS INTERFACE ENVIRONMENT INPUT OUTPUT SCRATCH DESCRIPTION ALTRETURN',
  ),
  I: withKeywords('Internal routine', 'NAME PURPOSE CALL PARAMETERS DATA DESCRIPTION'),
  E: withKeywords('Error', `ERROR MESSAGE ${MESSAGE_LEVELS.join(' ')} DESCRIPTION`),
  S: withKeywords('Screech code', 'SCREECH_CODE TYPE MESSAGE REMARKS'),
  B: named('Data'),
  K: named('Keyword'),
  O: withKeywords('Operator message', 'MESSAGE ACTIONS MEANING'),
  N: named('To be added'),
  W: text('Warning'),
  V: text('Other'),
  C: text('Other'),
  Q: text('Other'),
};

/** What a report leaves out unless asked: they are for the formatter and for whoever reads the source. */
export const UNREPORTED_TYPES = 'TXW';

export interface Problem {
  /** A note is advice, and does not count against the file. */
  level: 'error' | 'warning' | 'note';
  file: string;
  line: number;
  /** EXTRACT's own heading, where it has one. */
  title: string;
  detail: string;
}

export const formatProblem = ({ level, file, line, title, detail }: Problem): string =>
  `*** ${file}:${line}: ${level}: ${title}: ${detail}\n`;
