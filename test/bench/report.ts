// The table, for the terminal and for docs/performance.md. A row has a `title`, and may have `ours`, `peer`, `ratio`,
// `target` and `isMet`.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { cpus, totalmem, type } from 'node:os';
import { join } from 'node:path';

const PAGE = join(import.meta.dirname, '../../docs/performance.md');
const WRITTEN_PART = /(<!-- measured -->\n)[\s\S]*(<!-- end -->)/;
const HEADINGS = ['Name', 'Measure', 'Backplane', 'Peer', 'Ratio', 'Target', 'Met'];
const PEERS = {
  QEMU: ['qemu-m68k', '--version'],
  GCC: ['m68k-linux-gnu-gcc', '-dumpversion'],
  'Free Pascal': ['fpc', '-iV'],
};

export const figure = (value) => Number(value.toPrecision(3)).toLocaleString('en-US');
const seconds = (value) => (value < 1 ? `${figure(value * 1000)} ms` : `${figure(value)} s`);
export const duration = ({ wall, cpu }) => seconds(wall) + (cpu === undefined ? '' : ` (CPU ${seconds(cpu)})`);

/** A row that compares two runs by their wall time. */
export function versus(title, ours, peer, most = undefined) {
  const ratio = ours.wall / peer.wall;
  const target = most === undefined ? {} : { target: `ratio at most ${most}`, isMet: ratio <= most };
  return { title, ours: duration(ours), peer: duration(peer), ratio, ...target };
}

export function within(title, ours, milliseconds) {
  return { title, ours: duration(ours), target: `${milliseconds} ms`, isMet: ours.wall * 1000 <= milliseconds };
}

/** Ten times the work may take a little more than ten times as long, for the garbage collector's sake. */
export function linear(title, large, small) {
  const ratio = large.wall / small.wall;
  return { title, ours: duration(large), ratio, target: 'linear: ratio at most 12', isMet: ratio <= 12 };
}

function cellsOf({ name, title, ours = '', peer = '', ratio, target = '', isMet }) {
  const verdict = isMet ? 'yes' : '**no**';
  return [`\`${name}\``, title, ours, peer, ratio ? figure(ratio) : '', target, target ? verdict : ''];
}

export function formatTable(rows) {
  const lines = [HEADINGS, HEADINGS.map(() => '---'), ...rows.map(cellsOf)];
  const widths = HEADINGS.map((_, column) => Math.max(...lines.map((cells) => cells[column].length)));
  return lines.map((cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`).join('\n');
}

function describeHost() {
  const versions = Object.entries(PEERS).flatMap(([name, [command, word]]) => {
    const version = /\d+(\.\d+)*(?=\s|$)/.exec(spawnSync(command, [word], { encoding: 'utf8' }).stdout ?? '');
    return version ? [`${name} ${version[0]}`] : [];
  });
  const hardware = `${cpus().length} cores of ${cpus()[0].model} with ${Math.round(totalmem() / 2 ** 30)} GB`;
  const software = [`${type()} on ${process.arch}`, `Node ${process.versions.node}`, ...versions];
  return `From \`npm run bench -- --write\`, on ${hardware}:\n${software.join(', ')}.`;
}

export function writeToDocs(rows) {
  const table = formatTable(rows).replace(/ +\|/g, ' |');
  const page = readFileSync(PAGE, 'utf8');
  if (!WRITTEN_PART.test(page)) throw new Error(`${PAGE} has lost the marks between which the table goes.`);
  writeFileSync(
    PAGE,
    page.replace(WRITTEN_PART, (_, opening, closing) => `${opening}${describeHost()}\n\n${table}\n${closing}`),
  );
}
