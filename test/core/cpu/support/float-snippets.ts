// Random uses of the 68881's instructions. Each function writes into a Snippet, `s`.

const PREDICATES =
  'f eq ogt oge olt ole ogl or un ueq ugt uge ult ule ne t sf seq gt ge lt le gl gle ngle ngl nle nlt nge ngt sne st';
/** With this in FPCR, a 68881 rounds every result to a double. */
const DOUBLE_PRECISION = 0x80;

function floatRegister(s, value) {
  const register = `fp${s.random.between(0, 3) * 2 + (s.floats++ % 2)}`;
  const bits = Buffer.alloc(8);
  bits.writeDoubleBE(value);
  s.add(`move.l #${bits.readInt32BE(4)},-(sp)`, `move.l #${bits.readInt32BE(0)},-(sp)`, `fmove.d (sp)+,${register}`);
  return register;
}

const fraction = (s) => (s.random.uint32() + 1) / 2 ** 32;
const real = (s) => (s.random.chance(0.3) ? s.random.between(-9, 9) + 0.5 : (s.number() || 1) / (fraction(s) * 1000));
const special = (s) => s.random.pick([0, -0, 1, -1, 2.5, Infinity, -Infinity, NaN]);

/** `write` returns the register that holds its result, which goes to D0 and D1 in the given format. */
const floating =
  (write, format = 'd') =>
  (s) => {
    s.floats = 0;
    s.add(`fmove.l #${DOUBLE_PRECISION},fpcr`);
    const result = write(s);
    s.add('clr.l -(sp)', 'clr.l -(sp)', `fmove.${format} ${result},(sp)`, 'movem.l (sp)+,d0/d1');
  };

function operation(s, name, source, destination = 0) {
  const operands = [floatRegister(s, source), floatRegister(s, destination)];
  s.add(`${name}.x ${operands}`);
  return operands[1];
}

const roundingMode = (s) => s.add(`fmove.l #${DOUBLE_PRECISION + 16 * s.random.between(0, 3)},fpcr`);

export const FLOAT_SNIPPETS = [
  floating((s) => operation(s, s.pick('fadd fsub fmul fdiv'), real(s), real(s))),
  floating((s) => operation(s, s.pick('fmod frem'), s.random.between(1, 99) / 8, s.random.between(-9999, 9999) / 16)),
  floating((s) => operation(s, s.pick('fsglmul fsgldiv'), Math.fround(real(s)), Math.fround(real(s)))),
  floating((s) => operation(s, s.pick('fabs fneg fintrz fgetexp fgetman fmove'), real(s))),
  floating((s) => operation(s, 'fsqrt', Math.abs(real(s)))),
  floating((s) => operation(s, 'fscale', s.random.between(-50, 50), real(s))),
  floating((s) => {
    roundingMode(s);
    return operation(s, 'fint', real(s));
  }),
  // Libraries differ in the last places of these, so they are compared as singles.
  floating((s) => {
    const names = 'fsin fcos ftan fasin facos fatan fsinh fcosh ftanh fatanh fetox fetoxm1 ftwotox ftentox';
    return operation(s, s.pick(`${names} flogn flognp1 flog10 flog2`), fraction(s));
  }, 's'),
  floating((s) => {
    s.add(`fsincos.x ${floatRegister(s, fraction(s) * 6)},fp3:fp5`);
    return s.pick('fp3 fp5');
  }, 's'),
  floating((s) => {
    s.add(`fmovecr.x #${s.pick('0 11 12 13 14 15 48 49 50 51 52 53 54 55 56 57 58 59')},fp2`, 'fmul.b #1,fp2');
    return 'fp2';
  }),
  floating((s) => {
    const format = s.pick('b w l');
    const register = floatRegister(s, real(s));
    s.add(`${s.pick('fadd fmul fmove')}.${format} ${s.source(format)},${register}`);
    return register;
  }),
  floating((s) => {
    const format = s.pick('b w l s d x');
    const register = floatRegister(s, 'bwl'.includes(format) ? real(s) % 120 : real(s));
    const place = s.place();
    roundingMode(s);
    s.add(`fmove.${format} ${register},${s.control({ place })}`, `fmove.${format} ${s.control({ place })},fp7`);
    return 'fp7';
  }),
  floating((s) => {
    const register = floatRegister(s, s.random.chance(0.5) ? special(s) || 0 : real(s) * 2 ** -1040);
    const pointer = s.register('a', s.place());
    // The integer bit of an infinity may be either.
    s.add(`fmove.x ${register},-(${pointer})`, `fmove.x (${pointer}),fp7`, `bclr #7,(4,${pointer})`);
    return 'fp7';
  }),
  floating((s) => {
    const registers = [floatRegister(s, real(s)), floatRegister(s, real(s))].join('/');
    const pointer = s.register('a', s.place());
    const list = s.random.chance(0.5) ? 'fp1/fp6' : s.register('d', 0x42);
    s.add(
      `fmovem.x ${registers},${s.random.pick([`-(${pointer})`, `(${pointer})`])}`,
      `fmovem.x (${pointer})+,${list}`,
    );
    return s.pick('fp1 fp6');
  }),
  floating((s) => {
    const compared = operation(s, 'fcmp', special(s), special(s));
    if (s.random.chance(0.3)) s.add(`ftst.x ${compared}`);
    s.add(`fs${s.pick(PREDICATES)} d2`, `fs${s.pick(PREDICATES)} d3`, `fb${s.pick(PREDICATES)} 1f`, 'not.l d4', '1:');
    return floatRegister(s, 0);
  }),
];
