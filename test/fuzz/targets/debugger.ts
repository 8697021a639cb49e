// The debugger's commands and expressions, and gdb's packets, on a program that is stopped in a routine.
import { GdbStub } from '../../../main/core/debug/gdb/stub.ts';
import { BriefSession, debuggingNode } from '../inputs/debugging.ts';
import { Grammar, repeated, towerHeight } from '../inputs/grammar.ts';
import { AWKWARD_WORDS, EDGE_NUMBERS, mutateText } from '../inputs/mutation.ts';

const PROGRAMS = ['c.bin', 'optimised.bin', 'pascal.bin'];
const stoppedIn = (program) => new BriefSession(debuggingNode(), program).type('break visit', 'continue', 'next');

const consoleGrammar = new Grammar({
  number: (random) =>
    String(random.pick(random.chance(0.9) ? EDGE_NUMBERS : ['1'.repeat(400), '1e999', '99#9', '0#0'])),
  awkward: (random) => random.pick(AWKWARD_WORDS),
  name: 'node  ring  grid  ratio  text  text_line  shade  shades  count  anything  action  visit  i  depth  red  nil  true  $d0  $pc  $sp  $sr  $fp1  «awkward»',
  type: 'int  char  double  float  void  integer  real  boolean  colour  cell  link  struct node  enum colour  unsigned short  «awkward»',
  operator: '+  -  *  /  %  div  mod  <<  >>  &  |  ^  !  =  <>  <  in  and  or',
  field: 'next  next_cell  flag  small  name  u  part  length  «awkward»',
  e: `«name»  «name»  «name»  «number»  1.5  'a'  "ab"  ''  []  («e»)  «e» + «e»  «e» «operator» «e»  «e» «operator» «e»  -«e»  ~«e»  *«e»  &«e»  not «e»  «e»^  «e».«field»  «e»->«field»
    «e»[«e»]  «e»[«e», «e»]  [«e», «e»]  («type») «e»  («type» *) «e»  *(«type» *) «e»  «type»(«e»)  sizeof(«e»)  sizeof(«type»)  ord(«e»)  chr(«e»)  addr(«e»)`,
  place: '«number»  visit  c.c:«number»  *«e»  «awkward»',
  command: `print «e»  print «e»  print «e»  print /x «e»  whatis «e»  set «e» = «e»  set «name» = «e»  x «e»  x «e», «number»  display «e»  break «place»  break «place» if «e»
    watch «e»  awatch «e» if «e»  who «e»  list «place»  frame «number»  up  goto «number»  condition 1 «e»  catch write «name» «name»  delete «number»  next  rn  stepi  bt  disassemble  info locals`,
});

function randomLine(random) {
  if (random.chance(0.02)) return `print ${consoleGrammar.tower(random, 'e', towerHeight(random))}`;
  const line = consoleGrammar.sentence(random, 'command', random.between(2, 6));
  return random.chance(0.1) ? mutateText(random, line, [...'()[]\'"\\#,.']) : line;
}

const packets = new Grammar({
  number: (random) => random.pick([...EDGE_NUMBERS, 0x200000, 0x200010, 0x208000, 0x610000]).toString(16),
  junk: '«number»  «number»  «number»  «number»  «number»  -1  zz  ,  :  ;  =  }  «junk»«junk»',
  data: '00  ff  00000000  ffffffff  7fff0000ffffffffffffffff  4e71  z  «data»«data»',
  document: 'features:read:target.xml  libraries:read:  exec-file:read:  constructor:read:',
  packet: `g  ?  c  s  bs  bc  C05  Hg0  qSupported  QStartNoAckMode  vCont?  p«junk»  P«junk»=«data»  P11=«data»  Pf=«data»  P10=«data»  P«junk»  G«data»  m«junk»,«junk»  m«junk»
    M«junk»,1:«data»  M«junk»,4:«data»  M«junk»,«junk»:«data»  Z«digit»,«junk»,«junk»  Z«digit»,«junk»,«junk»  z«digit»,«junk»,«junk»  qXfer:«document»:«junk»,«junk»  qXfer:«document»:0,fff
    vFile:open:2f6261636b706c616e65,0,0  vFile:open:«data»  vFile:pread:1,«junk»,«junk»  vFile:fstat:«junk»  vFile:close:«junk»  «junk»`,
  digit: '0  1  2  3  4  5',
});

function framed(data) {
  const sum = [...data].reduce((total, character) => total + character.charCodeAt(0), 0) & 0xff;
  return `$${data}#${sum.toString(16).padStart(2, '0')}`;
}

function randomPacket(random) {
  const data = packets.sentence(random, 'packet');
  if (random.chance(0.05)) return mutateText(random, framed(data), ['$', '#', '\x03', '+']);
  return framed(random.chance(0.1) ? mutateText(random, data, [',', ':']) : data);
}

export const debuggerTargets = [
  {
    name: 'debugger',
    quick: 5,
    make: (random) => ({ program: random.pick(PROGRAMS), lines: repeated(40, () => randomLine(random)).join('\n') }),
    run: ({ program, lines }) => / = /.test(stoppedIn(program).type(...lines.split('\n')).printed),
  },
  {
    name: 'gdb',
    quick: 5,
    make: (random) => ({ program: random.pick(PROGRAMS), lines: repeated(40, () => randomPacket(random)).join('\n') }),
    run({ program, lines }) {
      const session = stoppedIn(program);
      let replies = '';
      const write = (text) => {
        replies += text;
      };
      const stub = new GdbStub(session.control, { write, leave() {} });
      for (const line of lines.split('\n')) {
        stub.receive(line);
        session.settle();
      }
      // Whatever came before, the line must find its footing again.
      stub.receive(`#00${framed('qC')}`);
      if (!replies.endsWith(framed('QC1'))) throw new Error(`The stub has stopped answering: ${replies.slice(-80)}`);
      return /\$OK/.test(replies);
    },
  },
];
