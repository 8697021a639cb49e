// ld: lists directories.

import { type FileInfo, joinPath } from '../../../os/files/volume.ts';
import { counted } from '../../../support/wording.ts';
import { inColumns } from '../../help-pages.ts';
import type { Options } from '../../options.ts';
import { calendarOf } from '../calendar.ts';
import { defineNameCommand, eachName, type Run } from '../names.ts';

export const BLOCK_SIZE = 1024;

interface Entry {
  name: string;
  info: FileInfo;
}

interface Listing {
  /** Names that are listed as themselves, gathered so that they share columns. */
  loose: Entry[];
  printed: boolean;
}

interface Column {
  /** Any of these shows it. */
  options: string[];
  heading: [string, string];
  /** Below zero for text that keeps to the left. */
  width: number;
  text(info: FileInfo): string;
}

const lengthOf = (info: FileInfo) => (info.kind === 'file' ? info.length : info.kind === 'link' ? 0 : BLOCK_SIZE);
const blocksOf = (info: FileInfo) => Math.ceil(lengthOf(info) / BLOCK_SIZE);
const rightsOf = (info: FileInfo) => (info.kind === 'file' && info.system ? '-r-x-' : 'prwx-');

const COLUMNS: Column[] = [
  { options: ['-a', '-st'], heading: ['sys', 'type'], width: -4, text: ({ kind }) => kind.replace('directory', 'dir') },
  { options: ['-a', '-tu'], heading: ['type', 'uid'], width: -8, text: (info) => ('type' in info ? info.type : 'nil') },
  { options: ['-a', '-bl'], heading: ['blocks', 'used'], width: 6, text: (info) => String(blocksOf(info)) },
  { options: ['-a', '-len'], heading: ['current', 'length'], width: 8, text: (info) => String(lengthOf(info)) },
  { options: ['-a'], heading: ['', 'attr'], width: -4, text: () => 'P' },
  { options: ['-a'], heading: ['', 'rights'], width: -7, text: rightsOf },
  {
    options: ['-dtm'],
    heading: ['date-time', 'modified'],
    width: -19,
    text: (info) => calendarOf(info.modified).stamp,
  },
];

const KIND_OPTIONS = { file: '-lf', directory: '-ld', link: '-ll' };

const columnsFor = (options: Options) => COLUMNS.filter((column) => options.choice(...column.options));

function row(columns: Column[], cell: (column: Column) => string, name: string): string {
  const padded = columns.map((each) =>
    each.width < 0 ? cell(each).padEnd(-each.width) : cell(each).padStart(each.width),
  );
  return `${[...padded, name].join('  ').trimEnd()}\n`;
}

function layOut(entries: Entry[], options: Options): string {
  const columns = columnsFor(options);
  const showsLinks = options.choice('-a', '-lt');
  if (columns.length === 0 && !showsLinks && !options.has('-c')) return inColumns(entries.map(({ name }) => name));
  const rows = entries.map(({ name, info }) =>
    row(columns, ({ text }) => text(info), showsLinks && info.kind === 'link' ? `${name}  "${info.text}"` : name),
  );
  if (columns.length === 0 || rows.length === 0 || options.has('-nhd')) return rows.join('');
  const headings = ['', 'name'].map((name, line) => row(columns, ({ heading }) => heading[line], name));
  return [...headings, ...rows].join('');
}

function ofWantedKinds(entries: Entry[], options: Options): Entry[] {
  const everything = !options.choice(...Object.values(KIND_OPTIONS));
  return entries.filter(({ info }) => everything || options.has(KIND_OPTIONS[info.kind]));
}

function printSection({ context, options, totals }: Run<Listing>, text: string): void {
  if (text === '') return;
  context.print(totals.printed && !options.has('-nhd') ? `\n${text}` : text);
  totals.printed = true;
}

function printLooseNames(run: Run<Listing>): undefined {
  printSection(run, layOut(ofWantedKinds(run.totals.loose?.splice(0) ?? [], run.options), run.options));
}

function describeDirectory({ context: { files }, options }: Run<Listing>, path: string): string {
  const all = files.list(path).flatMap((name) => {
    const info = files.info(joinPath(path, name), { link: true });
    return info ? { name, info } : [];
  });
  const entries = ofWantedKinds(all, options);
  if (options.has('-nhd')) return layOut(entries, options);
  const blocks = entries.reduce((total, { info }) => total + blocksOf(info), 0);
  const summary = [counted(all.length, 'entry', 'entries')];
  if (entries.length < all.length) summary.push(`${entries.length} listed`);
  if (options.choice('-a', '-bl')) summary.push(`${counted(blocks, 'block', 'blocks')} used`);
  const sections = [`Directory "${files.fullName(path)}":\n`, layOut(entries, options), `${summary.join(', ')}.\n`];
  return sections.filter(Boolean).join('\n');
}

export const ld = defineNameCommand<unknown, Listing>({
  name: 'ld',
  help: {
    longName: 'list_directory',
    summary: 'List directories, or single objects.',
    usage: '[pathname...] [options]',
    description: 'With no pathname it lists the working directory. Names are sorted. A block is 1024 bytes.',
    options: [
      ['-a[ll]', 'Show all attributes but the date.'],
      ['-c', 'One name to a line.'],
      ['-lf', 'List files.'],
      ['-ld', 'List directories.'],
      ['-ll', 'List links.'],
      ['-lt', 'Show the text of links.'],
      ['-len', 'Show the length in bytes.'],
      ['-bl', 'Show the blocks used.'],
      ['-dtm', 'Show the date and time of the last change.'],
      ['-st', 'Show whether it is a file, a directory or a link.'],
      ['-tu', 'Show the type of files.'],
      ['-ent', 'List a directory or link itself, not what it holds.'],
      ['-nhd', 'Leave out the headings and the count.'],
    ],
    examples: ['ld /com', 'ld -a ?*.pas'],
    seeAlso: ['wd', 'wildcards'],
  },
  names: [0],
  requests: ({ names }) => eachName(names, '.'),
  act({ name }, run) {
    const { context, options, totals } = run;
    const { files } = context;
    const { info } = files.locate(name, { link: true });
    const meansLink = info.kind === 'link' && options.choice('-ll', '-lt');
    if (files.info(name)?.kind !== 'directory' || options.has('-ent') || meansLink) {
      totals.loose ??= [];
      totals.loose.push({ name, info });
      return;
    }
    printLooseNames(run);
    printSection(run, describeDirectory(run, files.locateDirectory(name)));
  },
  finish: printLooseNames,
});
