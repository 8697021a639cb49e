// Small guest programs that use the system's insert files.
import { TestNode } from '../../support/node.ts';

const FAMILIES = ['base', 'error', 'vfmt', 'ec2', 'time', 'cal', 'pfm', 'fault', 'pgm', 'rws', 'ios', 'streams'];

/** The includes share the first line, so that line numbers are those of `declarations` and `body` as given. */
export const pascal = (declarations, body, name = 'p') =>
  `program ${name}; ${FAMILIES.map((family) => `%include '/sys/ins/${family}.ins.pas';`).join(' ')} var st: status_$t; ${declarations}\nbegin\n${body}\nend.\n`;

/** A node with every `.pas` and `.c` file among `files` compiled. */
export function compiled(files, { flags = '', ...options } = {}) {
  const node = new TestNode({ files, ...options });
  const commands = Object.keys(files)
    .filter((name) => /\.(pas|c)$/.test(name))
    .map((name) => `${name.endsWith('.c') ? 'cc' : 'pas'} ${name} -nmsgs -nwarn ${flags}`);
  const { severity, transcript } = node.run(commands.join('\n'));
  if (severity !== 0) throw new Error(transcript);
  return node;
}

export const runPascal = (declarations, body, { commands = 'p.bin', files = {}, input = '' } = {}) =>
  compiled({ 'p.pas': pascal(declarations, body), ...files }).run(commands, { input });

export const lines = (...texts) => texts.map((text) => `${text}\n`).join('');
