// C that parses but is careless of types, a declaration or statement to a line, as in pascal-grammar.ts.
import { Grammar, repeated, towerHeight } from './grammar.ts';
import { EDGE_NUMBERS } from './mutation.ts';

const cGrammar = new Grammar({
  n: (random) => String(random.between(0, 5)),
  number: (random) => String(random.chance(0.6) ? random.between(0, 9) : random.pick(EDGE_NUMBERS)),
  constant: `«number»  «number»  -«number»  «number»u  1.5  1e308  2.f  'a'  'abcd'  "text"  ""  L"w"  red  0  __LINE__`,
  simple: `int  char  short  unsigned  unsigned char  unsigned short  long  float  double  void  enum colour  struct rec  t«n»  t«n»  t«n»`,
  attribute: `volatile  device  device(read)  device(write)  atomic  aligned(«n»)  natural  address(«number»)  section(s«n»)`,
  type: `«simple»  «simple»  «simple»  const «type»  volatile «simple»  struct { «type» a; }  struct { «type» a; «type» b[«number»]; }  union { «type» a; «type» b; }
    struct { «simple» a : «number»; int : «n»; «simple» b : «number»; }  struct { }  struct { int a; «type» b[]; }  struct { «type»; }  struct { «type» a; } #attribute[«attribute»]`,
  declarator: `@  @  @  *«declarator»  («declarator»)  «declarator»[«number»]  «declarator»[1]  «declarator»[]  (*«declarator»)()  (*«declarator»)(«simple», ...)  &«declarator»  @ #attribute[«attribute»]`,
  parameter: `int  «simple» *  «simple» &  int (*)(«parameter»)`,
  initial: `«constant»  { «initial», «initial» }  { «initial» }  { }  &«name»  «e»`,
  name: `i  u  c  x  r  p  s  list  v«n»  v«n»  v«n»  v«n»  q  f«n»`,
  place: `«name»  «name»  «name»  «name»  «place».a  «place».b  «place»->a  «place»->link  «place»[«e»]  (*«place»)  list[«e»]  (*(«simple» *) «e»)  ((«simple») «name»)`,
  operator: `+  -  *  /  %  <<  >>  &  |  ^  ==  !=  <  >=  &&  ||`,
  assignment: `=  =  +=  -=  *=  /=  %=  <<=  >>=  &=  |=`,
  e: `«constant»  «place»  «place»  «place»  i  u  «number»  («e»)  «e» + «e»  «e» «operator» «e»  «e» && «e»  - «e»  !«e»  ~«e»  &«place»  «place»++  --«place»
    («simple») «e»  («simple» *) «e»  sizeof («e»)  sizeof(«type»)  sizeof(char[«e»])  «e» ? «e» : «e»  («e», «e»)  «e», «e»  («place» «assignment» «e»)  i = «e»
    f«n»(«e»)  f«n»(«e», «e»)  «e»()  «e».a  g«n»(«e»)  list[«e»]  TWICE(«e»)  SAME(«e»)  TEXT(«e»)  JOIN(«name», «n»)`,
  statement: `«place» «assignment» «e»;  «place» = «e»;  v«n» = v«n»;  «e»;  i = «e»;  { «statement» «statement» }  { «type» «declarator» = «initial»; «statement» }
    { static «type» «declarator» = «initial»; }  { extern «simple» «name»; }  { register «type» «declarator»; }  if («e») «statement»  if («e») «statement» else «statement»  while («e») «statement»
    do «statement» while («e»);  for («e»; «e»; «e») «statement»  switch («e») { case «constant»: «statement» default: «statement» case «e»: ; }
    switch (i) «statement»  case «number»: «statement»  break;  continue;  return «e»;  return;  goto out;  l«n»: «statement»  goto l«n»;`,
  storage: `static  extern  /**/  /**/  /**/  std_$call`,
  options: `/**/  /**/  #options(abnormal)  #options(nosave)  #options(a0_return)`,
  condition: `«number»  defined SAME  («condition»)  !«condition»  - «condition»  «condition» «operator» «condition»  «condition» ? «condition» : «condition»  SAME(«condition»)`,
  group: `int z;  ¶#if «condition»¶«group»¶#else¶«group»¶#endif¶  ¶#if 0¶#elif «condition»¶«group»¶#endif¶`,
});

const MACROS = '#define SAME(x) x\n#define TWICE(x) ((x) + (x))\n#define TEXT(x) #x\n#define JOIN(a, b) a ## b';
const PRELUDE = `enum colour { red, green }; struct rec { short a; char b; struct rec *link; } r, *p = &r; int i, list[9]; unsigned u; char c, *s; double x; std_$call g0(); double g1(); struct rec g2(char); void g3(void &);`;

/** Lines that must stay end in a comment. */
export const C_KEPT = '//';

export function randomC(random) {
  const lines = (count, name, text) =>
    repeated(count, (index) => cGrammar.fill(random, text, random.between(1, 5)).replaceAll('@', name + index));
  return [
    MACROS,
    `${PRELUDE} ${C_KEPT}`,
    ...lines(6, 't', 'typedef «type» «declarator»;'),
    ...lines(6, 'v', `«storage» «type» «declarator»${random.pick(['', ' = «initial»'])};`),
    ...lines(6, 'f', '«storage» «simple» @(«simple» q) «options» { «statement» out: return «e»; }'),
    `main(q) { ${C_KEPT}`,
    ...lines(24, 'local', '«statement»'),
    `out: ; } ${C_KEPT}`,
  ].join('\n');
}

/** For each rule that holds itself, a program with a hole for it. */
const C_HOLES = Object.entries({
  e: 'main(q) { return `; }',
  place: 'main(q) { `; }',
  statement: 'main(q) { ` out: ; }',
  type: '` v; main() { v = v; }',
  declarator: 'int `; main() { }',
  parameter: 'f(`); main() { f(0); }',
  initial: 'int v[2] = `;',
  condition: '#if `\n#endif',
  group: '`',
}).map(([rule, text]) => [
  rule,
  (filling) => `${MACROS}\n${PRELUDE}\n${text.split('`').join(filling.replaceAll('@', 'v'))}\n`,
]);

export function towerOfC(random) {
  const [rule, program] = random.pick(C_HOLES);
  return program(cGrammar.tower(random, rule, towerHeight(random)));
}
