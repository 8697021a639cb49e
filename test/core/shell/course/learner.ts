import { TestNode } from '../../../support/node.ts';
import { changed } from './answers.ts';

/** A node on which a lesson has been started, and its files changed by each of `answers` in turn. */
export function learnerAt(lesson, answers = [], { option = '', ...nodeOptions } = {}) {
  const node = new TestNode({ memoryMegabytes: 1, ...nodeOptions });
  node.run(`course start ${lesson} ${option}`);
  for (const [leaf, changes] of answers.flatMap(Object.entries)) {
    const path = `/user/lesson${lesson}/${leaf}`;
    node.write(path, changed(node.files.readText(path), changes));
  }
  return node;
}

/** The report is on one line, since where it wraps is of no interest. */
export function check(lesson, answers = [], options = {}) {
  const { severity, transcript } = learnerAt(lesson, answers, options).run(`course check ${lesson}`);
  return { severity, report: transcript.replace(/\s+/g, ' ') };
}
