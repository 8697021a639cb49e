// Random uses of the integer instructions. Each function writes into a Snippet, `s`.
// QEMU 7.2 cannot run CHK2, CMP2, PACK, UNPK or CALLM: those are in processor.test.ts.

const CONDITIONS = 'hi ls cc cs ne eq vc vs pl mi ge lt gt le'.split(' ');

const sized = (write) => (s) => write(s, s.pick('b w l'));
const nonZero = (s, size) => s.register('d', s.number() & (size === 'w' ? 0xffff : -1) || 7);

function bitField(s) {
  const name = s.pick('bftst bfextu bfexts bfffo bfchg bfclr bfset bfins');
  const inMemory = s.random.chance(0.6);
  // QEMU's BFFFO reduces the offset of a field in a register modulo 32; the manual's does not.
  const offsets = name === 'bfffo' && !inMemory ? [0, 31] : [-2000, 2000];
  const offset = s.random.chance(0.5) ? s.random.between(0, 31) : s.register('d', s.random.between(...offsets));
  const width = s.random.chance(0.6) ? s.random.between(1, 32) : s.data();
  const field = `${inMemory ? s.control() : s.data()}{${offset}:${width}}`;
  if (name === 'bfins') s.add(`bfins ${s.data()},${field}`);
  else s.add(/ext|ffo/.test(name) ? `${name} ${field},${s.data()}` : `${name} ${field}`);
}

function decimal(s) {
  const name = s.pick('abcd sbcd nbcd');
  const operand = (inMemory, offset) => {
    if (!inMemory) return s.register('d', (s.number() << 8) | s.decimal());
    s.add(`move.b #${s.decimal()},data+${offset}`);
    return `-(${s.register('a', `data+${offset + 1}`)})`;
  };
  const inMemory = s.random.chance(0.5);
  const operands = (name === 'nbcd' ? [600] : [600, 700]).map((offset) => operand(inMemory, offset));
  s.add(`move.w #${s.random.between(0, 31)},ccr`, `${name} ${operands}`);
  s.undefinedFlags('nv');
}

function compareAndSwap(s, size) {
  const place = `data+${4 * s.random.between(200, 800)}`;
  const operand = s.control({ place });
  const [expected, update] = [s.data(), s.data()];
  if (s.random.chance(0.5)) s.add(`move.${size} ${place},${expected}`);
  s.add(`cas.${size} ${expected},${update},${operand}`);
}

function compareAndSwapTwo(s) {
  const size = s.pick('w l');
  const pointers = [1000, 3000].map((offset) => s.register('a', `data+${offset}`));
  const expected = pointers.map((pointer) => {
    const register = s.data();
    if (s.random.chance(0.7)) s.add(`move.${size} (${pointer}),${register}`);
    return register;
  });
  s.add(`cas2.${size} ${expected.join(':')},${s.data()}:${s.data()},(${pointers.join('):(')})`);
}

function longDivision(s) {
  const sign = s.pick('s u');
  // The most negative number divided by -1 crashes QEMU 7.2.
  const value = s.number();
  const divisor = s.register('d', value === 0 || value === -1 ? -7 : value);
  const [high, low] = [s.data(), s.data()];
  const forms = [`div${sign}.l ${divisor},${low}`, `div${sign}l.l ${divisor},${high}:${low}`];
  s.add(s.random.pick([...forms, `div${sign}.l ${divisor},${high}:${low}`]));
  s.afterDivision();
}

function moveMultiple(s) {
  const size = s.pick('w l');
  const toMemory = s.random.chance(0.5);
  const stepping = () => (toMemory ? '-(@)' : '(@)+').replace('@', s.register('a', s.place()));
  const operand = s.random.chance(0.5) ? s.control() : stepping();
  const list = [s.register('d'), s.register('d'), s.register('a'), s.register('d'), s.register('a')].join('/');
  s.add(toMemory ? `movem.${size} ${list},${operand}` : `movem.${size} ${operand},${list}`);
}

export const INTEGER_SNIPPETS = [
  sized((s, size) => s.add(`move.${size} ${s.source(size)},${s.target()}`)),
  sized((s, size) => s.add(`${s.pick('add sub and or cmp')}.${size} ${s.source(size)},${s.data()}`)),
  sized((s, size) => s.add(`${s.pick('add sub and or eor')}.${size} ${s.data()},${s.memory()}`)),
  sized((s, size) => s.add(`${s.pick('addi subi andi ori eori cmpi')}.${size} ${s.immediate(size)},${s.target()}`)),
  sized((s, size) => s.add(`${s.pick('addq subq')}.${size} #${s.random.between(1, 8)},${s.target()}`)),
  sized((s, size) => s.add(`${s.pick('clr neg negx not tst')}.${size} ${s.target()}`)),
  sized((s, size) => s.add(`${s.pick('addx subx')}.${size} ${s.data()},${s.data()}`)),
  sized((s, size) => {
    const count = s.random.chance(0.5) ? s.data() : `#${s.random.between(1, 8)}`;
    s.add(`${s.pick('asl asr lsl lsr rol ror roxl roxr')}.${size} ${count},${s.data()}`);
  }),
  // QEMU 7.2 gets the flags wrong after ASL, ASR and LSR in memory. The single-step cases cover those.
  (s) => s.add(`${s.pick('lsl rol ror roxl roxr')}.w ${s.memory()}`),
  (s) => s.add(`${s.pick('adda suba cmpa movea')}.w ${s.source('w')},${s.register('a')}`),
  (s) => s.add(`${s.pick('btst bchg bclr bset')} ${s.data()},${s.target()}`),
  (s) => s.add(`${s.pick('swap ext.w ext.l extb.l')} ${s.data()}`),
  (s) => s.add(`lea ${s.control({ alterable: false })},${s.register('a')}`),
  (s) => s.add(`tas ${s.target()}`),
  (s) => s.add(`s${s.random.pick(CONDITIONS)} ${s.register('d')}`),
  sized((s, size) => {
    const operation = s.pick('cmp add sub and');
    s.add(`${operation}.${size} ${s.data()},${s.data()}`, `s${s.random.pick(CONDITIONS)} ${s.register('d')}`);
  }),
  (s) => s.add(`b${s.random.pick(CONDITIONS)}.${s.pick('s w l')} 1f`, `not.l ${s.register('d')}`, '1:'),
  (s) => {
    const [counter, total] = [s.register('d', s.random.between(0, 5)), s.data()];
    s.add(`1: rol.b #3,${total}`, `db${s.random.pick([...CONDITIONS, 'f'])} ${counter},1b`);
  },
  (s) => s.add(`${s.pick('muls mulu')}.w ${s.source('w')},${s.data()}`),
  (s) => s.add(`${s.pick('muls mulu')}.l ${s.source('l')},${s.data()}`),
  (s) => s.add(`${s.pick('muls mulu')}.l ${s.source('l')},${s.data()}:${s.data()}`),
  (s) => {
    s.add(`${s.pick('divs divu')}.w ${nonZero(s, 'w')},${s.register('d', s.number() | 1)}`);
    s.afterDivision();
  },
  (s) =>
    s.add(`move.l #${s.number()},-(sp)`, 'bsr.l 1f', 'bra.s 2f', '1: link.l a6,#-70000', 'unlk a6', 'rtd #4', '2:'),
  longDivision,
  bitField,
  bitField,
  bitField,
  decimal,
  sized(compareAndSwap),
  compareAndSwapTwo,
  moveMultiple,
];
