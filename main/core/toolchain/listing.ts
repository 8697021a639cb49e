// A compiler's listing: numbered source with its messages and code, then the symbol map and the sections.
import { hex } from '../support/text.ts';
import type { Diagnostic } from './diagnostics.ts';
import type { Module, SourcePosition } from './ir/ir.ts';
import type { CompiledModule } from './m68k/compile-module.ts';
import { type DeclaredType, formatSymbolMap } from './symbol-map.ts';

export interface ListedLine extends SourcePosition {
  text: string;
  startsPage?: boolean;
}

/** What a front end adds to its listing. */
export interface ListingMaterial {
  /** In the order read, include files among them. By default, the lines of the source file. */
  lines?: ListedLine[];
  /** Named types, for the symbol map. */
  types?: DeclaredType[];
}

export interface ListingRequest extends ListingMaterial {
  source: { pathname: string; text: string };
  diagnostics: Diagnostic[];
  module?: Module;
  compiled?: CompiledModule;
  map: 'none' | 'source' | 'includes';
  summary: string;
}

const placeOf = ({ file, line }: SourcePosition): string => `${file}:${line}`;

function formatMessage({ level, code, message, line }: Diagnostic): string {
  const label = level[0].toUpperCase() + level.slice(1);
  const number = code === undefined ? '' : ` ${String(code).padStart(3, '0')}`;
  return `******** Line ${line}: [${label}${number}] ${message}`;
}

/** The messages and instructions that belong under each source line. */
function collectNotes({ diagnostics, compiled }: ListingRequest): Map<string, string[]> {
  const notes = new Map<string, string[]>();
  const note = (position: SourcePosition, text: string) => {
    const earlier = notes.get(placeOf(position));
    if (earlier) earlier.push(text);
    else notes.set(placeOf(position), [text]);
  };
  for (const diagnostic of diagnostics) note(diagnostic, formatMessage(diagnostic));
  for (const { position, offset, bytes, text } of compiled?.listing ?? []) {
    const words = Array.from(bytes, (byte, index) => hex(byte, 2) + (index % 2 ? ' ' : '')).join('');
    note(position, `          ${hex(offset, 6)}  ${words.padEnd(26)}${text}`);
  }
  return notes;
}

export function formatListing(request: ListingRequest): string {
  const { source, module, compiled, map, types = [], summary } = request;
  const wholeSource = (): ListedLine[] =>
    source.text
      .replace(/\n$/, '')
      .split('\n')
      .map((text, index) => ({ file: source.pathname, line: index + 1, text }));
  const lines = request.lines ?? wholeSource();
  const notes = collectNotes(request);
  const blocks: string[][] = [];
  let file: string | undefined;
  for (const listed of lines) {
    if (listed.startsPage) blocks.push(['\f']);
    if (listed.file !== file) blocks.push([`File ${listed.file}`]);
    file = listed.file;
    blocks.push([`(${String(listed.line).padStart(4, '0')}) ${listed.text}`.trimEnd()]);
    blocks.push(notes.get(placeOf(listed)) ?? []);
    notes.delete(placeOf(listed));
  }
  for (const [place, unlisted] of notes) blocks.push([`From ${place}, which is not listed:`], unlisted);

  if (map !== 'none') {
    const covers = (position: SourcePosition) => map === 'includes' || position.file === source.pathname;
    blocks.push(formatSymbolMap({ types, module, object: compiled?.object, covers }));
  }
  if (compiled) {
    const sections = compiled.object.sections.filter(({ kind }) => kind !== 'debug');
    blocks.push(['', 'SECTIONS', ...sections.map(({ name, size }) => `  ${name.padEnd(24)} ${size} bytes`)]);
  }
  return `${blocks.flat().join('\n')}\n\n${lines.length} lines listed.\n${summary}`;
}
