// Pascal that parses but is careless of types. Each declaration and statement is a line, so that those which the
// compiler refuses can be dropped, and the odd ones that it accepts reach the later passes.
import { Grammar, repeated, towerHeight } from './grammar.ts';
import { EDGE_NUMBERS } from './mutation.ts';

const pascalGrammar = new Grammar({
  n: (random) => String(random.between(0, 5)),
  number: (random) => String(random.chance(0.6) ? random.between(0, 9) : random.pick(EDGE_NUMBERS)),
  constant: `«number»  «number»  -«number»  1.5  1e308  'a'  'text'  ''  'a'(13)  nil  true  red  []  [1..3]  k«n»  maxint  16#ffffffff`,
  simple: `integer  integer32  char  boolean  real  double  string  univ_ptr  text  colour  rec  t«n»  t«n»  t«n»`,
  index: `1..«number»  0..«number»  «constant»..«constant»  boolean  char  colour  1..*  -«number»..«number»`,
  attribute: `volatile  device  device(read)  device(write)  atomic  byte  word  long  quad  bit(«number»)  aligned(«n»)  natural  address(«number»)`,
  type: `«simple»  «simple»  «index»  ^«simple»  set of «index»  varying [«number»] of char  packed array [«index»] of char
    array [«index»] of «type»  packed array [«index»] of «type»  array [1..1] of «type»  array [«index», «index»] of «type»
    record a: «type» end  record a: «type»; b: «type» end  packed record a: «type»; b: «index»; c: «type» end  record end
    record case boolean of true: (a: «type»); false: (b: «type») end  packed record case c: colour of red: (a: «type») end
    [«attribute»] «type»  file of «type»  ^procedure (x: «simple»)  ^function: «simple»`,
  initial: `«constant»  [«initial», «initial»]  [«initial»]  [«number» of «initial»]  [* of «initial»]  [a := «initial»]  addr(«name»)  «e»`,
  name: `i  j  x  c  b  s  w  r  p  m  list  v«n»  v«n»  v«n»  v«n»  q`,
  place: `«name»  «name»  «name»  «name»  «place».a  «place».b  «place»[«e»]  «place»^  «place»^.link  «simple»(«place»)  w.length  list[«e»]  r.a`,
  operator: `+  +  -  *  /  div  mod  **  &  !  =  <>  <  >=  in  and  or  and then  or else`,
  function1: `abs  sqr  ord  chr  succ  pred  odd  trunc  round  sqrt  addr  sizeof  firstof  lastof  in_range  eof  eoln  align  «simple»  f«n»`,
  e: `«constant»  «whole»  «whole»  «whole»  «place»  «place»  «place»  i  j  «number»  («e»)  «e» + «e»  «e» «operator» «e»  («e») «operator» («e»)  not «e»  (-«e»)  ~«e»
    «function1»(«e»)  «function2»(«e», «e»)  [«e»]  [«e»..«e», «e»]  substr(«e», «e», «e»)  f«n»  list[«e»]  abs(«e»)`,
  function2: `min  max  lshft  rshft  arshft  xor  f«n»`,
  procedure1: `new  dispose  discard  write  writeln  read  readln  reset  rewrite  get  put  close  ptoc  ctop  set_sr  replace  page  p«n»`,
  whole: `i  j  «number»  v0  v1.a  v4.a  v5[«whole»]  v2[«whole»].a  p^.a  ord(«test»)  («whole» «arithmetic» «whole»)  «function2»(«whole», «whole»)  f0(«whole»)  trunc(x)  ord(«place»)  sizeof(«place»)  «simple»(«place»)`,
  arithmetic: '+  -  *  div  mod  **  &  !',
  test: `b  i < j  «whole» < «whole»  «whole» in [«whole», «whole»..«whole»]  («test») and then («test»)  v1.b  «place» = «place»  «e»  («e») = («e»)`,
  statement: `i := «whole»  «place» := «whole»  «place» := «whole»  «place» := «place»  writeln(«whole»:«whole»)  for i := «whole» to «whole» do «statement»
    «place» := «e»  «place» := «e»  v«n» := v«n»  i := «e»  x := «e»  b := «test»  «procedure1»(«e»)  writeln(«e»:«e»)  writeln(«e»:«e»:«e»)
    append(«place», «e»)  p«n»(«e», «e»)  p«n»  pack(«place», «e», «place»)  unpack(«place», «place», «e»)  open(«place», 'f', 'new')  find(«place», «e»)
    begin «statement»; «statement» end  if «test» then «statement»  if «test» then «statement» else «statement»  while «test» do «statement»
    repeat «statement» until «test»  for «name» := «e» to «e» do «statement»  for i := «e» downto «e» do «statement»  with «place» do «statement»  with r do «statement»
    case «e» of «constant»: «statement»; «constant»..«constant»: ; otherwise «statement» end  case i of 1: «statement» end  exit  next  return  goto 1  goto 2  q^(«e»)`,
  parameter: `q: «simple»  var q: «simple»  in q: «simple»  out q: univ «simple»  in out q: «simple»; x: «simple»  procedure q  function q (z: «simple»): «simple»`,
  options: `;  ;  ; val_param;  ; options(c_param);  ; internal;  ; options(variable);  ; options(abnormal);  ; options(nosave);  ; options(d0_return);`,
  inner: `var z: «type»;  procedure inner; «inner» begin «statement» end;  const z = «e»;  var z: static «type» := «initial»;`,
  variant: `a: integer  case boolean of true: («variant»)`,
  signature: `q: integer  procedure q («signature»)`,
  condition: `yes  no  not «condition»  («condition»)  «condition» and «condition»  «condition» or «condition»`,
  block: `i := 1;  %if «condition» %then «block» %else «block» %endif  %if no %then %elseif «condition» %then «block» %endif`,
});

const PRELUDE = `program p; label 1; %var yes, no; %enable yes; type colour = (red, green); link = ^rec; rec = record a: integer; b: char; link: link end;
var i: integer; j: integer32; x: real; c: char; b: boolean; s: string; w: varying [9] of char; r: rec; p: link; m: set of 0..40; list: array [0..9] of integer;`;

/** Random declarations hide these. Those that are dropped, or not yet made, leave a name that still means something. */
const STAND_INS = `const k0 = 3; k1 = 'ab'; k2 = 2.5; k3 = -1; k4 = green; k5 = [2];
type t0 = 0..5; t1 = packed record a: 0..7; b: boolean end; t2 = array [1..3] of rec; t3 = set of colour; t4 = [device] rec; t5 = packed array [0..9] of t0;
var v0: t0; v1: t1; v2: t2; v3: t3; v4: t4; v5: t5;
procedure p0 (q: integer); begin end; procedure p1 (in q: univ rec); begin end; procedure p2 (q: t1; x: real); begin end;
procedure p3; begin end; procedure p4 (var q: integer); begin end; procedure p5 (in q: string); begin end;
function f0 (q: integer): integer; begin end; function f1 (q: real): real; begin end; function f2 (q: char): rec; begin end;
function f3: link; begin end; function f4 (q, z: integer32): boolean; begin end; function f5: t3; begin end;`;

/** Lines that must stay end in a comment. */
export const PASCAL_KEPT = '{}';
const kept = (text) => `${text.replaceAll('\n', ' ')} ${PASCAL_KEPT}`;

export function randomPascal(random, grammar = pascalGrammar, declarations = '') {
  const lines = (count, make) => repeated(count, (index) => grammar.fill(random, make(index), random.between(1, 5)));
  const routines = (prefix, options) => [
    ...lines(3, (index) => `procedure ${prefix}p${index} («parameter»)${options} «inner» begin «statement» end;`),
    ...lines(
      3,
      (index) => `function ${prefix}f${index} («parameter»): «simple»${options} begin ${prefix}f${index} := «e» end;`,
    ),
  ];
  return [
    kept(`${PRELUDE} ${STAND_INS} ${declarations}`),
    ...lines(3, (index) => `var global${index}: «type» := «initial»;`),
    ...routines('global_', '«options»'),
    kept('procedure last (q: integer); label 2;'),
    ...lines(3, (index) => `const k${index} = «${random.pick(['constant', 'e'])}»;`),
    ...lines(4, (index) => `type t${index} = «type»;`),
    ...lines(4, (index) => `var v${index}: ${random.pick(['«type»', `t${index}`, 'static «type» := «initial»'])};`),
    ...routines('', ';'),
    kept('begin'),
    ...lines(50, () => '«statement»;'),
    kept('2: end; begin last(1); 1: end.'),
  ].join('\n');
}

const ucsdGrammar = pascalGrammar.extended({
  simple: 'string  interactive  semaphore  processid  long  long  short',
  type: 'string[«number»]  integer[«number»]  file  string[«number»]  integer[«number»]',
  name: 'big  big  s  s  sem  id  raw  tty  heap',
  constant: '123456789012345678901234567890  -99999999999',
  function1: 'length  adr  log  pwroften  atan  concat',
  function2: 'pos  concat  varnew',
  e: `copy(«e», «e», «e»)  scan(«e», = «e», «place»)  scan(«e», <> c, «place»)  blockread(«place», «place», «e»)  blockwrite(raw, «place», «e», «e»)
    ioresult  memavail  big «operator» «e»  concat(s, «e», «e»)  trunc(big * «e»)`,
  procedure1: 'mark  release  wait  signal  memlock  memswap  exit  start  unitclear',
  statement: `insert(«e», «place», «e»)  delete(«place», «e», «e»)  str(«e», «place»)  big := «e»  s := «e»  moveleft(«place», «place», «e»)  moveright(«place», «place», «e»)
    fillchar(«place», «e», «e»)  reset(«place», «e»)  rewrite(raw, «e»)  close(«place», lock)  seek(«place», «e»)  gotoxy(«e», «e»)  seminit(«place», «e»)  vardispose(«place», «e»)
    start(task(«e»), «place», «e», «e»)  start(task(«e»), id, «number»)  exit(program)  exit(p«n»)  time(«place», «place»)  unitwrite(«e», «place», «e»)  {$R-} «statement»  {$I-} «statement»`,
  inner: 'segment procedure inner; «inner» begin «statement» end;  process inner; begin «statement» end;',
});

const UCSD_DECLARATIONS = `type long = integer[30]; short = string[3];
var big: long; sem: semaphore; id: processid; raw: file; tty: interactive; heap: ^integer; process task (n: integer); begin wait(sem) end;`;

export const randomUcsd = (random) => randomPascal(random, ucsdGrammar, UCSD_DECLARATIONS);

/** For each rule that holds itself, a program with a hole for it. */
const PASCAL_HOLES = Object.entries({
  e: 'begin writeln(@) end.',
  place: 'begin writeln(ord(@)) end.',
  statement: 'begin @ end.',
  type: 'var v: @; begin end.',
  initial: 'var v: array [1..2] of integer := @; begin end.',
  inner: '@ begin end.',
  variant: 'var v: record @ end; begin end.',
  signature: 'procedure z (@); begin end; begin end.',
  condition: 'begin %if @ %then %endif end.',
  block: 'begin @ end.',
}).map(([rule, text]) => [rule, (filling) => `${PRELUDE}\n${text.split('@').join(filling)}\n`]);

export function towerOfPascal(random) {
  const [rule, program] = random.pick(PASCAL_HOLES);
  return program(pascalGrammar.tower(random, rule, towerHeight(random)));
}
