// help: shows a page from /sys/help or from a folder in it.
import type { Files } from '../../../os/files/files.ts';
import { joinPath } from '../../../os/files/volume.ts';
import { Severity } from '../../../os/status/severity.ts';
import { complaint } from '../../../os/status/status.ts';
import { defineCommand } from '../../command.ts';
import { HELP_DIRECTORY, inColumns } from '../../help-pages.ts';
import { aegisNameFor } from '../../interpreter/search.ts';

const EXTENSION = '.hlp';
const FIRST_PAGE = 'intro';
const MOST_SUGGESTIONS = 24;

/** Words that are explained on a page of another name. */
const PAGE_FOR_WORD = new Map(
  Object.entries({
    if: ['then', 'else', 'endif', 'not'],
    while: ['do', 'enddo'],
    for: ['endfor'],
    select: ['case', 'otherwise', 'endselect'],
    variables: ['expressions', 'expression', 'variable'],
    shell: ['scripts', 'script', 'quoting'],
    redirection: ['pipes', 'background'],
    calls: ['syscalls'],
    controllers: ['controller', 'card-script', 'javascript'],
  }).flatMap(([page, words]) => words.map((word) => [word, page] as const)),
);

/** A directory and the folders in it, outermost first. */
function foldersUnder(files: Files, directory: string): string[] {
  const paths = files.list(directory).map((leaf) => joinPath(directory, leaf));
  const inner = paths.filter(
    (path) => !path.endsWith(EXTENSION) && files.info(path, { link: true })?.kind === 'directory',
  );
  return [directory, ...inner.flatMap((path) => foldersUnder(files, path))];
}

const topicsIn = (files: Files, folder: string) =>
  files.list(folder).flatMap((leaf) => (leaf.endsWith(EXTENSION) ? leaf.slice(0, -EXTENSION.length) : []));

/** Every name that `help` knows. */
export const allTopics = (files: Files): string[] =>
  foldersUnder(files, HELP_DIRECTORY).flatMap((folder) => topicsIn(files, folder));

function pageAbout(files: Files, directory: string, topic: string): string | undefined {
  const folders = foldersUnder(files, directory);
  const pages = folders.map((folder) => joinPath(folder, topic + EXTENSION)).filter((path) => files.info(path));
  const folder = folders.find((path) => path === joinPath(directory, topic.toLowerCase()));
  if (folder && !pages[0]?.startsWith(`${joinPath(directory, topic)}.`)) {
    return `${topic} -- "help ${topic} NAME" tells about one of these.\n\n${inColumns(topicsIn(files, folder))}`;
  }
  if (pages.length === 0) return undefined;
  const others = pages.slice(1).map((path) => path.slice(HELP_DIRECTORY.length + 1, -EXTENSION.length));
  return (
    files.readText(pages[0]) + others.map((other) => `\nSee also "help ${other.replaceAll('/', ' ')}".\n`).join('')
  );
}

function findPage(files: Files, words: string[]): string | undefined {
  const [first, ...rest] = words;
  const name = PAGE_FOR_WORD.get(first.toLowerCase()) ?? first;
  if (rest.length === 0) return pageAbout(files, HELP_DIRECTORY, first) ?? pageAbout(files, HELP_DIRECTORY, name);
  const folder = [HELP_DIRECTORY, name, ...rest.slice(0, -1)].join('/');
  if (files.info(folder)?.kind === 'directory')
    return pageAbout(files, files.locateDirectory(folder), rest[rest.length - 1]);
  return ['commands', 'shell', 'sh'].includes(name.toLowerCase()) ? findPage(files, rest) : undefined;
}

function suggestion(files: Files, word: string): string {
  const aegisName = aegisNameFor(word);
  if (aegisName) return `in Aegis, ${word} is ${aegisName}`;
  const similar = allTopics(files).filter((topic) => topic.includes(word.toLowerCase()));
  if (similar.length === 0) return '"help" alone lists the topics';
  return `try ${similar.slice(0, MOST_SUGGESTIONS).join(', ')}`;
}

export const help = defineCommand({
  name: 'help',
  help: {
    longName: 'help',
    summary: 'Show the page about a command, system call, card or topic.',
    usage: '[topic [subtopic]]',
    description: `Alone, it tells how to start. The pages are the files NAME${EXTENSION} in ${HELP_DIRECTORY} and its folders.`,
    examples: ['help commands', 'help wildcards', 'help pbu_$wire', 'help cards bm'],
  },
  run(context) {
    const words = context.arguments.flatMap((word) => word.split('/')).filter(Boolean);
    const page = findPage(context.files, words.length > 0 ? words : [FIRST_PAGE]);
    if (page === undefined) {
      throw complaint(`there is no such page; ${suggestion(context.files, words.at(-1) ?? '')}`, words.join(' '));
    }
    context.print(page);
    return Severity.ok;
  },
});
