// Sources through `pas` and `cc`, and whatever compiles through the binder, the loader, the processor and the debugger.
import { C_KEPT, randomC, towerOfC } from '../inputs/c-grammar.ts';
import { BriefSession } from '../inputs/debugging.ts';
import { mutateText } from '../inputs/mutation.ts';
import { PASCAL_KEPT, randomPascal, randomUcsd, towerOfPascal } from '../inputs/pascal-grammar.ts';
import { plainNode, runBriefly, samplesNamed } from '../inputs/samples.ts';

const OPTIONS = ['', '-dba', '-dbs', '-dbs -pic', '-opt 1 -dbs', '-opt 4 -map -exp', '-natural -map', '-std'];
const MOST_REPAIRS = 8;
const FEWEST_LINES_LEFT = 15;

const PASCAL = {
  command: 'pas',
  extension: 'pas',
  main: 'p',
  kept: PASCAL_KEPT,
  options: ['', '', '-subchk', '-iso'],
  extras:
    `%if %endif %else %exit %include ( ) [ ] { ' " ^ . .. * := ; , nil [] addr sizeof univ extern define forward packed
    [device] [byte] [long] [bit(3)] [atomic] text real boolean string in out otherwise module static`.split(/\s+/),
};

const C = {
  command: 'cc',
  extension: 'c',
  main: 'main',
  kept: C_KEPT,
  options: ['', '', '', '-nansi', '-ansi'],
  extras: [
    ...'void struct typedef extern static const double & * ( ) { } [ ] ; , = ... # ## \\ " /* std_$call'.split(' '),
    '\n#define',
    '\n#if',
    '\n#line',
  ],
};

/** Gives the lines that drew errors, which must lie in the file. */
function compile(node, { command, extension }, { text, options = '', directory = '/user' }) {
  node.write(`${directory}/p.${extension}`, text);
  const { severity, errors } = node.run(`${command} p ${options}`, { workingDirectory: directory });
  if (/internal error/i.test(errors)) throw new Error(errors);
  const isBuilt = node.files.info(`${directory}/p.bin`) !== undefined;
  if (isBuilt !== severity < 3 || (!isBuilt && !/: error: |^\?\(/m.test(errors))) {
    throw new Error(`Neither an object nor an error:\n${errors}`);
  }
  return { isBuilt, blamed: [...errors.matchAll(/^p\.\w+:(\d+):\d+: error/gm)].map(([, line]) => Number(line)) };
}

function buildAndRun(language, input) {
  const node = plainNode();
  let { isBuilt, blamed } = compile(node, language, input);
  for (let repairs = input.repairs ? MOST_REPAIRS : 0; !isBuilt && repairs > 0; repairs--) {
    const lines = input.text.split('\n');
    const canGo = (text) => text && !text.endsWith(language.kept);
    const culprits = blamed.filter((line) => canGo(lines[line - 1]));
    // An error on a line that must stay is the fault of one before it.
    if (culprits.length === 0) culprits.push(lines.slice(0, blamed[0]).findLastIndex(canGo) + 1);
    // A bad declaration makes good lines look bad, so the first errors go first.
    for (const line of repairs > MOST_REPAIRS - 2 ? culprits.filter((each) => each < culprits[0] + 25) : culprits)
      lines[line - 1] = '';
    input.text = lines.join('\n');
    ({ isBuilt, blamed } = compile(node, language, input));
  }
  // Little is tested by a program of which nearly every line had to go.
  if (!isBuilt || (input.repairs && input.text.match(/.+/g).length < FEWEST_LINES_LEFT)) return false;
  runBriefly(node, 'bind p.bin -b bound -map > map; bound > /dev/null', 10, input.directory);
  if (/-db/.test(input.options))
    new BriefSession(node, `${input.directory ?? '/user'}/p.bin > /dev/null`).tour(language.main);
  return true;
}

function targetsFor(name, language, { generate, tower }) {
  const samples = samplesNamed(new RegExp(`(?<!\\.ins|\\.pvt)\\.${language.extension}$`));
  const target = (kind, quick, makeSource) => ({
    name: `${name}-${kind}`,
    quick,
    make: (random) => ({ options: `${random.pick(OPTIONS)} ${random.pick(language.options)}`, ...makeSource(random) }),
    run: (input) => buildAndRun(language, input),
  });
  return [
    target('samples', 12, (random) => {
      const { text, directory } = random.pick(samples);
      return { directory, text: mutateText(random, text, language.extras) };
    }),
    target('grammar', 5, (random) => ({ repairs: true, text: generate(random) })),
    target('towers', 8, (random) => ({ text: tower(random) })),
  ];
}

export const compilerTargets = [
  ...targetsFor('pascal', PASCAL, { generate: randomPascal, randomUcsd, tower: towerOfPascal }),
  {
    name: 'ucsd-grammar',
    quick: 4,
    make: (random) => ({ options: `-ucsd ${random.pick(OPTIONS)}`, repairs: true, text: randomUcsd(random) }),
    run: (input) => buildAndRun(PASCAL, input),
  },
  ...targetsFor('c', C, { generate: randomC, tower: towerOfC }),
];
