// Sources through `pas` and `cc`, and whatever compiles through the binder, the loader, the processor and the debugger.
import { C_KEPT, randomC, towerOfC } from '../inputs/c-grammar.ts';
import { BriefSession } from '../inputs/debugging.ts';
import { mutateText } from '../inputs/mutation.ts';
import { PASCAL_KEPT, randomPascal, towerOfPascal } from '../inputs/pascal-grammar.ts';
import { plainNode, runBriefly, samplesNamed } from '../inputs/samples.ts';

const OPTIONS = ['', '-dba', '-dbs', '-dbs -pic', '-opt 1 -dbs', '-opt 4 -map -exp', '-natural -map', '-std'];
const MOST_REPAIRS = 6;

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
export function compile(node, { command, extension }, { text, options = '', directory = '/user' }) {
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
    // An error on a line that must stay is the fault of the one before.
    for (const line of blamed)
      lines[lines.slice(0, line).findLastIndex((text) => text && !text.endsWith(language.kept))] = '';
    input.text = lines.join('\n');
    ({ isBuilt, blamed } = compile(node, language, input));
  }
  if (!isBuilt) return false;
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
  ...targetsFor('pascal', PASCAL, { generate: randomPascal, tower: towerOfPascal }),
  ...targetsFor('c', C, { generate: randomC, tower: towerOfC }),
];
