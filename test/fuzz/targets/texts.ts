// The smaller languages: commentary and its message files, the Display Manager's commands, and format strings.
import { parseDm, withAnswers } from '../../../renderer/dm/syntax.ts';
import { PAYROLL } from '../../core/toolchain/extract/samples.ts';
import { Grammar, repeated, towerHeight } from '../inputs/grammar.ts';
import { EDGE_NUMBERS, mutateText } from '../inputs/mutation.ts';
import { plainNode, preparedNode, runBriefly, samplesNamed } from '../inputs/samples.ts';

const commented = [
  ...samplesNamed(/\.(pas|[ch]|sh)$/).filter(({ text }) => /\*E\*/.test(text)),
  ...Array(4).fill({ path: 'payroll.pl6', text: PAYROLL }),
  { path: 'payroll.sh', text: PAYROLL.replace(/^\/\*/gm, '#*').replaceAll('*/', '') },
];
const COMMENTARY_EXTRAS =
  '/*E* /*D* /*X* /*,* {*F* (*M* */ } :: NAME: ENTRY: MESSAGE7: ERROR: WIDTH=40 FILL % %U1 - + | ='.split(' ');

function extractAndFormat({ name, text, tabs }) {
  const node = plainNode();
  node.write(name, text);
  const { output } = node.run(
    `abtsev -max; extract ${name} -check -manual m.md -messages m; extract ${name}; format ${name}`,
  );
  const messages = '/sys/messages/m.msg';
  if (node.files.info(messages))
    node.write(
      messages,
      node.files.readText(messages).replace(/\t/g, (tab, at) => (at % tabs ? tab : '\t\t')),
    );
  node.run(`abtsev -max; stcode FMA-00006-3; ? -a; extract ${name} -messages m -into`);
  return /^\*\w\*/m.test(output);
}

const dmGrammar = new Grammar({
  number: (random) => String(random.pick(EDGE_NUMBERS)),
  word: `a  -on  'a b'  "a@"b"  @;  &'Name: '  @&  @  '  «word»«word»  «word» «word»`,
  pattern: 'a  ?*  {a}  @/  @  &  «pattern»«pattern»',
  command: `tl  es «word»  ce «word»  («number», «number»)  [«number»,«number»]  [,]  +«number»  «number»  /«pattern»/  \\«pattern»\\  s/«pattern»/«pattern»/  so /«pattern»  kd f1  =  # «word»¶
    kd «word» «command» ke  «command»;«command»  «command»¶«command»`,
});

async function readDm({ text }) {
  try {
    for (const { definition } of parseDm(text))
      if (definition) parseDm(await withAnswers(definition, async () => 'answer'));
    return true;
  } catch (error) {
    if (error.constructor === Error) return false;
    throw error;
  }
}

/** Each argument points to plenty of room, and is a fair number too. */
const FORMATTER = `#include <stdio.h>
#include <time.h>
std_$call void vfmt_$write5(), vfmt_$decode5();
char format[70000], text[300], room[6][4096]; short length = 40, count; long status; time_t now;
#define ALL room[0], room[1], room[2], room[3], room[4], room[5]
main(argc, argv) char **argv; {
  int *seed = (int *) room[1];
  gets(format); gets(text); *seed = argv[2][0] * 0x01010101;
  switch (argv[1][0]) {
    case 'p': printf(format, *seed >> 24, ALL); break;
    case 's': sscanf(text, format, ALL); break;
    case 't': strftime(room[0], 100, format, (struct tm *) (*seed & 1 ? room[1] : (char *) gmtime(&now))); break;
    case 'w': vfmt_$write5(format, room[1], room[1], length, room[3], room[1]); break;
    case 'd': vfmt_$decode5(format, text, length, count, status, room[0], room[1], room[2], room[3], room[4]);
  }
  fputs("survived", stderr);
}`;
const formatterNode = preparedNode('cc formatter -nwarn', { 'formatter.c': FORMATTER });

const formats = new Grammar({
  width: (random) =>
    String(random.chance(0.93) ? random.between(0, 120) : random.pick([400, 70_000, 2 ** 31, '9'.repeat(30)])),
  modifier: '«width»  .«width»  m«width»  -  +  #  0  *  .*  h  l  L  w  z  j  s  u  e  «modifier»«modifier»',
  letter: (random) => random.pick('diouxXeEfgGcspn%ahtAbBjUyYZ/()$.['),
  format:
    '%«letter»  %«modifier»«letter»  %«modifier»«letter»  %[^a-c]  %[]  %  a  «format»«format»  «format» «format»«format»  %«width»(«format»%)',
  text: '1  -12  0x1F  1e999  .5e  abc  ,  99999999999999999999  «text» «text»  «text»«text»',
});

export const textTargets = [
  {
    name: 'commentary',
    quick: 8,
    make(random) {
      const { path, text } = random.pick(commented);
      return {
        name: path.replace(/.*\//, ''),
        text: mutateText(random, text, COMMENTARY_EXTRAS),
        tabs: random.between(2, 9),
      };
    },
    run: extractAndFormat,
  },
  {
    name: 'dm',
    quick: 200,
    make(random) {
      const text = random.chance(0.02)
        ? dmGrammar.tower(random, 'command', towerHeight(random))
        : dmGrammar.sentence(random, 'command', 6);
      return { text: random.chance(0.5) ? mutateText(random, text, ['kd', 'ke', ...'()[]/\\\'"@&;#']) : text };
    },
    run: readDm,
  },
  {
    name: 'formats',
    quick: 6,
    make(random) {
      const call = () => {
        const lines = `${formats.sentence(random, 'format', 5)}%.\n${formats.sentence(random, 'text', 4)}`;
        return `formatter.bin ${random.pick('ppsstwd')} ${random.pick('ab0é')} >/dev/null <<'!'\n${lines}\n!\n`;
      };
      return { text: repeated(10, call).join('') };
    },
    run: ({ text }) => /survived/.test(runBriefly(formatterNode(), `abtsev -max\n${text}`, 500).errors),
  },
];
