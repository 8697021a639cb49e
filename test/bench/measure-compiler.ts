// The measurements that compiler.js prints. They need m68k-linux-gnu-gcc.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { TestNode } from '../support/node.ts';

const FILE_LEVEL_NAMES =
  /\b(u32|bytes|numbers|seed|next_random|crc|sieve|quicksort|sort|hanoi|calls|request|queue|frames|main)\b/g;
const EMULATED_SECONDS = 100_000;

function compileWithGcc(folder, source, level) {
  writeFileSync(join(folder, 'source.c'), source);
  execFileSync('m68k-linux-gnu-gcc', ['-m68020', level, '-c', 'source.c'], { cwd: folder });
  return readFileSync(join(folder, 'source.o'));
}

function run(node, commands) {
  const { output, transcript, severity } = node.run(commands, { seconds: EMULATED_SECONDS });
  if (severity !== 0) throw new Error(`${commands}: ${transcript}`);
  return output;
}

/** CPU seconds of this process, all threads, and of its finished children. Linux counts them in hundredths. */
function cpuSeconds() {
  const times = readFileSync('/proc/self/stat', 'utf8').split(') ')[1].split(' ').slice(11, 15);
  return times.reduce((total, time) => total + Number(time), 0) / 100;
}

function timed(name, work) {
  const [wall, cpu] = [performance.now(), cpuSeconds()];
  work();
  const rounded = (seconds) => Number(seconds.toFixed(2));
  return {
    [`${name}, wall`]: rounded((performance.now() - wall) / 1000),
    [`${name}, CPU`]: rounded(cpuSeconds() - cpu),
  };
}

/** Instructions that the workload runs, as each compiler makes it. */
export function measureCode(workloadPath, folder) {
  const source = readFileSync(workloadPath, 'utf8');
  const node = new TestNode({ files: { 'ours.c': source, 'theirs.o': compileWithGcc(folder, source, '-O2') } });
  run(node, 'cc ours -nmsgs; bind theirs.o -b theirs.bin');
  const [cc, gcc] = ['ours.bin', 'theirs.bin'].map((program) => {
    const before = node.kernel.machine.processor.instructionCount;
    const output = run(node, program);
    if (output !== readFileSync(join(workloadPath, '../workload.expected'), 'utf8'))
      throw new Error(`${program}: ${output}`);
    return node.kernel.machine.processor.instructionCount - before;
  });
  return { instructions: { cc, 'GCC -O2': gcc, ratio: Number((cc / gcc).toFixed(3)) } };
}

/** Copies of the workload, each with names of its own. */
function manyRoutines(workload, lines) {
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
  return ['extern int t[16], g();', 'int f(void) {', `int i, ${variables};`, ...statements, 'return v0; }\n'].join(
    '\n',
  );
}

/** Seconds. The first row is the first compilation in the process, before the JavaScript engine has warmed up. */
export function measureTime(workloadPath, folder) {
  const workload = readFileSync(workloadPath, 'utf8');
  const node = new TestNode();
  const row = (source, withGcc) => {
    node.write('big.c', source);
    const cc = timed('cc', () => run(node, 'cc big -nmsgs -nwarn'));
    return withGcc ? { ...cc, ...timed('GCC -O1', () => compileWithGcc(folder, source, '-O1')) } : cc;
  };
  return {
    '10,000 lines, first time': row(manyRoutines(workload, 10_000), true),
    '10,000 lines, again': row(manyRoutines(workload, 10_000), true),
    '100,000 lines': row(manyRoutines(workload, 100_000), false),
    '10,000 lines in one routine': row(oneRoutine(10_000), true),
    '100,000 lines in one routine': row(oneRoutine(100_000), false),
  };
}
