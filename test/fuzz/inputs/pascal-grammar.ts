// Pascal that parses but is careless of types. Each declaration and statement is a line, so that those which the
// compiler refuses can be dropped, and the odd ones that it accepts reach the later passes.
import { Grammar, repeated, towerHeight } from './grammar.ts';
import { EDGE_NUMBERS } from './mutation.ts';

export const pascalGrammar = new Grammar({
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
  e: `«constant»  «place»  «place»  «place»  i  j  «number»  («e»)  «e» + «e»  «e» «operator» «e»  («e») «operator» («e»)  not «e»  (-«e»)  ~«e»
    «function1»(«e»)  «function2»(«e», «e»)  [«e»]  [«e»..«e», «e»]  substr(«e», «e», «e»)  f«n»  list[«e»]  abs(«e»)`,
  function2: `min  max  lshft  rshft  arshft  xor  f«n»`,
  procedure1: `new  dispose  discard  write  writeln  read  readln  reset  rewrite  get  put  close  ptoc  ctop  set_sr  replace  page  p«n»`,
  test: `b  i < j  «e»  («e») = («e»)`,
  statement: `«place» := «e»  «place» := «e»  v«n» := v«n»  i := «e»  x := «e»  b := «test»  «procedure1»(«e»)  writeln(«e»:«e»)  writeln(«e»:«e»:«e»)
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

/** Lines that must stay end in a comment. */
export const PASCAL_KEPT = '{}';
const kept = (text) => `${text.replaceAll('\n', ' ')} ${PASCAL_KEPT}`;

export function randomPascal(random) {
  const lines = (count, make) =>
    repeated(count, (index) => pascalGrammar.fill(random, make(index), random.between(1, 5)));
  return [
    kept(PRELUDE),
    ...lines(6, (index) => `const k${index} = «${random.pick(['constant', 'e'])}»; type t${index} = «type»;`),
    ...lines(6, (index) => `var v${index}: «type»${random.pick(['', '', ' := «initial»'])};`),
    ...lines(6, (index) => `procedure p${index} («parameter»)«options» «inner» begin «statement» end;`),
    ...lines(6, (index) => `function f${index} («parameter»): «simple»«options» begin f${index} := «e» end;`),
    kept('procedure last (q: integer); label 2; begin'),
    ...lines(12, () => '«statement»;'),
    kept('2: end; begin last(1);'),
    ...lines(12, () => '«statement»;'),
    kept('1: end.'),
  ].join('\n');
}

/** For each rule that holds itself, a program with a hole for it. */
export const PASCAL_HOLES = Object.entries({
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
