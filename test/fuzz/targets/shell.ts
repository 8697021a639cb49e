// The shell's language, every command with the options that its help lists, and patterns.
import { StatusError } from '../../../main/core/os/status/status.ts';
import { allCommands } from '../../../main/core/shell/commands/all-commands.ts';
import { Pattern, substitute } from '../../../main/core/shell/patterns.ts';
import { Grammar, repeated, towerHeight } from '../inputs/grammar.ts';
import { AWKWARD_WORDS, EDGE_NUMBERS, mutateText } from '../inputs/mutation.ts';
import { EXAMPLES, preparedNode, runBriefly, samplesNamed } from '../inputs/samples.ts';

const PATTERN = `a  b  ?  *  %  $  .  @n  @  @@  [a-c]  [~a]  [  ]  [z-a]  [@  [~]  {«pattern»}  {  }  «pattern»«pattern»  «pattern»«pattern»«pattern»  «pattern»*`;

function randomOption(random, { options = [] }) {
  const [name] = random
    .pick(options)?.[0]
    .match(/-[\w[\]]+/g)
    ?.slice(random.chance(0.5) ? -1 : 0) ?? ['-x'];
  return `${name.replace(/[[\]]/g, '')}${random.chance(0.5) ? ' «argument»' : ''}`;
}

/** An example from its help, or its name, with more options and arguments. */
function randomCommand(random) {
  const { name, help } = random.pick(allCommands());
  const start = random.chance(0.4) && help.examples ? random.pick(help.examples) : name;
  const words = repeated(random.between(0, 4), (index) =>
    random.chance(0.2 + index / 4) ? randomOption(random, help) : '«argument»',
  );
  return shellGrammar.fill(random, [start, ...words].join(' '), 3);
}

const shellGrammar = new Grammar({
  number: (random) => random.pick(['', '', '', '-']) + random.pick(EDGE_NUMBERS),
  awkward: (random) => random.pick(AWKWARD_WORDS),
  command: randomCommand,
  pattern: PATTERN,
  variable: 'x  y  x  constructor  __proto__',
  leaf: `f  f  d  l  loop  s  p.c  p.bin  lib  new  ..  ...  ?*  «pattern»  (f d)  =  «awkward»  «leaf»/«leaf»  (a b)«leaf»  (f)«leaf»  .../«leaf»`,
  argument: `«leaf»  «leaf»  «leaf»  «number»  «number»  /dev/null  /dev/bm  /  //  ~  /host  /com  *f  ''  -  bm  mt  disk  16#ff  a=b  «variable»  '«pattern»'  «word»`,
  word: `«leaf»  «number»  ^«variable»  ^1  ^*  !1  !*  "«word» «word»"  ^'args «variable»'  (( «e» ))  «word»«word»`,
  operator: '+  -  *  /  mod  **  =  <>  <  and  or',
  e: `«number»  ^«variable»  'a'  true  ^'args 1'  («e»)  «e» + «e»  «e» ** «e»  «e» «operator» «e»  - «e»  (not «e»)  («variable» := «e»)`,
  redirection: '>  >>  <  >?  >>?  <?',
  statement: `args «word»  «command»  «command»  «variable» := «word»  (( «e» ))  eon  exit  next  return  s «word» «word»  source s  export «variable»
    «statement»; «statement»  «statement»¶«statement»  «statement» | «statement»  «statement» & «statement»  not «statement»  ( «statement» )  «statement» «redirection» «argument»
    if «statement» then «statement» else «statement» endif  while «statement» do «statement» enddo  for «variable» := «word» to «word» «statement» endfor
    for «variable» in «word» by char «statement» endfor  select «word» allof case «word» to «word» «statement» otherwise «statement» endselect
    ( «statement» ) <<END¶«word»¶END¶  sh <<?END¶«statement»¶END¶`,
});

const furnishedNode = preparedNode(
  `crd d d/e; crl l d; crl loop loop; cc p -dbs; lbr -create lib p.bin; wd ${EXAMPLES}/bm_example; build_lib.sh; build_ddf.sh`,
  { f: 'one 1\ntwo 2\n\nthree', s: 'args ^* !1\n', 'p.c': 'main() { return 0; }' },
);

const EXTRAS = 'if then else endif while do enddo for endfor ( ) (( )) | & ; < > << ^ ! @ \' " - -end := ?* ...'.split(
  ' ',
);
const scripts = samplesNamed(/\.sh$/);

function runScript({ text, directory }) {
  const node = furnishedNode();
  const shell = runBriefly(node, `abtsev -max; eon; x := 1; y := ab\n${text}`, 60, directory);
  if (/internal error/i.test(shell.errors)) throw new Error(shell.errors);
  return !/syntax error/.test(shell.errors);
}

const patterns = new Grammar({
  pattern: PATTERN,
  text: 'a  b  abc  .  ¶  é  «text»«text»  «text»«text»«text»',
  to: '&  @1  @9  @  x  «to»«to»',
});

function matchPattern({ pattern, text, to, ...options }) {
  try {
    let previousEnd = 0;
    for (const { start, end, tags } of new Pattern(pattern, options).matches(text)) {
      if (start < previousEnd || end < start || end > text.length)
        throw new Error(`A match runs from ${start} to ${end}.`);
      substitute(to, tags, '&', text.slice(start, end));
      previousEnd = end;
    }
    return true;
  } catch (error) {
    if (error instanceof StatusError) return false;
    throw error;
  }
}

const script = (name, quick, make) => ({ name, quick, make, run: runScript });

export const shellTargets = [
  script('shell-grammar', 15, (random) => {
    const text = repeated(3, () => shellGrammar.sentence(random, 'statement', 4)).join('\n');
    return { text: random.chance(0.3) ? mutateText(random, text, EXTRAS) : text };
  }),
  script('shell-commands', 15, (random) => ({ text: repeated(8, () => randomCommand(random)).join('\n') })),
  script('shell-samples', 4, (random) => {
    const { text, directory } = random.pick(scripts);
    // Compiling is other targets' work.
    return { text: mutateText(random, text.replace(/^(pas|cc) .*/gm, ''), EXTRAS), directory };
  }),
  script('shell-towers', 5, (random) => {
    const [rule, before, after] = random.pick([
      ['statement', '', ''],
      ['e', '(( ', ' ))'],
      ['word', 'args ', ''],
      ['leaf', 'ld ', ''],
    ]);
    return { text: before + shellGrammar.tower(random, rule, towerHeight(random)) + after };
  }),
  {
    name: 'patterns',
    quick: 300,
    make: (random) => ({
      ...Object.fromEntries(['pattern', 'text', 'to'].map((rule) => [rule, patterns.sentence(random, rule, 6)])),
      wildcard: random.chance(0.3),
      ignoreCase: random.chance(0.3),
    }),
    run: matchPattern,
  },
];
