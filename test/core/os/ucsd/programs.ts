// Compiles and runs UCSD programs on a node, as a user does.
import { expect } from 'vitest';
import { TestNode } from '../../../support/node.ts';

export const lines = (text) => text.split('\n').slice(0, -1);

/** A node with these sources, each NAME.pas, compiled in order. */
export function compiled(sources, options = '') {
  const files = Object.fromEntries(Object.entries(sources).map(([name, text]) => [`${name}.pas`, text]));
  const node = new TestNode({ files, memoryMegabytes: 1 });
  const build = node.run(
    Object.keys(sources)
      .map((name) => `pas ${name} -ucsd -nmsgs ${options}`)
      .join('\n'),
  );
  expect(build.transcript).toBe('');
  return node;
}

/** The shell that has run one program. */
export const ran = (source, { input = '', options = '' } = {}) =>
  compiled({ p: source }, options).run('p.bin', { input });

export function expectOutput(source, expected, { input = '' } = {}) {
  expect(lines(ran(source, { input }).transcript)).toEqual(expected);
}

/** What the compiler says of a source, once the others have compiled. */
export function complaintsOf(source, others = {}) {
  const node = compiled(others);
  node.write('bad.pas', source);
  return node.run('pas bad -ucsd -nmsgs').errors;
}
