// `cc` against GCC, in the code that it makes and the time that it takes.
import { readSource } from '../product.ts';
import { figure, linear, versus } from '../report.ts';
import { expectOutput, inTurns, timed } from '../timing.ts';
import { GCC } from './workloads.ts';

const FILE_LEVEL_NAMES =
  /\b(u32|bytes|numbers|seed|next_random|crc|sieve|quicksort|sort|hanoi|calls|request|queue|frames|main)\b/g;
const MOST_INSTRUCTIONS_RATIO = 1.5;

export const code = {
  tools: [GCC],
  async measure(product) {
    product.provide('workload.c');
    product.tool(GCC, '-m68020', '-O2', '-c', 'workload.c', '-o', 'theirs.o');
    const node = await product.open();
    await node.run('cc workload -b ours; bind theirs.o -b theirs.bin');
    const counts = [];
    for (const program of ['ours.bin', 'theirs.bin']) {
      const before = await node.instructionCount();
      expectOutput(await node.run(program), readSource('workload.expected'));
      counts.push((await node.instructionCount()) - before);
    }
    const [ours, peer] = counts.map((count) => `${figure(count / 1e6)} million`);
    const ratio = counts[0] / counts[1];
    const title = "Instructions that `cc`'s code runs for the C workload, against GCC `-O2`";
    const target = `ratio at most ${MOST_INSTRUCTIONS_RATIO}`;
    return [{ title, ours, peer, ratio, target, isMet: ratio <= MOST_INSTRUCTIONS_RATIO }];
  },
};

/** Copies of the workload, each with names of its own. */
function sourceOfLength(lines) {
  const workload = readSource('workload.c');
  const length = Math.ceil(lines / workload.split('\n').length);
  return Array.from({ length }, (_, copy) => workload.replace(FILE_LEVEL_NAMES, `$1_${copy}`)).join('');
}

function oneRoutine(lines) {
  const statements = Array.from({ length: lines }, (_, line) => {
    const [a, b, c] = [1, 3, 7].map((step) => `v${(line * step + step) % 10}`);
    const choices = [`${a} += ${b} ^ ${line};`, `if (${a} < ${c}) ${b} -= t[${c} & 15];`, `t[${a} & 15] = ${b};`];
    return line % 50 === 0 ? `for (i = 0; i < ${b}; i++) ${a} += g(i);` : choices[line % 3];
  });
  const variables = Array.from({ length: 10 }, (_, index) => `v${index} = t[${index}]`);
  return `extern int t[16], g();\nint f(void) {\nint i, ${variables};\n${statements.join('\n')}\nreturn v0; }\n`;
}

export const compile = {
  tools: [GCC],
  async measure(product) {
    product.write('large.c', sourceOfLength(10_000));
    product.write('huge.c', sourceOfLength(100_000));
    product.write('routine.c', oneRoutine(10_000));
    const node = await product.open();
    const withCc = (name) => () => node.run(`cc ${name} -nwarn`);
    const withGcc = (name) => () => product.tool(GCC, '-m68020', '-O1', '-c', `${name}.c`);
    const first = await timed(withCc('large'));
    const [later, gcc] = await inTurns(3, withCc('large'), withGcc('large'));
    const routine = await inTurns(1, withCc('routine'), withGcc('routine'));
    return [
      versus('`cc` on 10,000 lines in a running node, against GCC `-O1`', later, gcc, 1),
      versus("The same, as the node's very first compilation", first, gcc, 1),
      versus('The same, with all the lines in one routine', ...routine, 1),
      linear('`cc` on 100,000 lines, against 10,000', await timed(withCc('huge')), later),
    ];
  },
};
