// Random snippets of assembly that any 68020 runs to the same end: each sets up the addresses that it uses, avoids
// exceptions, and clears the flags that Motorola leaves undefined. Memory operands fall in `data`.

export const DATA_BYTES = 4096;

const EDGES = [0, 1, -1, 2, 0x7f, 0x80, 0xff, 0x7fff, 0x8000, 0xffff, 0x7fffffff, -0x80000000, 31, 32, 33, 63, 64];
const Flags = { x: 16, n: 8, z: 4, v: 2, c: 1 };

export class Snippet {
  lines = [];

  constructor(random) {
    this.random = random;
    this.free = { d: [0, 1, 2, 3, 4, 5, 6, 7], a: [0, 1, 2, 3, 4, 5, 6] };
  }

  add(...lines) {
    this.lines.push(...lines);
  }

  pick(names) {
    return this.random.pick(names.split(' '));
  }

  number() {
    const { random } = this;
    return (random.chance(0.4) ? random.pick(EDGES) : random.uint32() >> random.pick([0, 0, 8, 16, 24])) | 0;
  }

  /** A register that the snippet has not used yet, loaded with `value` if that is given. */
  register(bank, value) {
    const name = bank + this.free[bank].splice(this.random.between(0, this.free[bank].length - 1), 1);
    if (value !== undefined) this.add(`move.l #${value},${name}`);
    return name;
  }

  data() {
    return this.register('d', this.random.chance(0.6) ? this.number() : undefined);
  }

  immediate(size) {
    return `#${this.number() & { b: 0xff, w: 0xffff, l: -1 }[size]}`;
  }

  index() {
    const { random } = this;
    const value = random.between(-40, 40);
    const size = this.pick('w l');
    const scale = random.pick([1, 2, 4, 8]);
    const register = this.register(this.pick('d a'), size === 'w' ? (random.uint32() << 16) | (value & 0xffff) : value);
    return [`${register}.${size}*${scale}`, value * scale];
  }

  /** Often near the end of a page, so that operands lie across two. */
  place() {
    const { random } = this;
    return `data+${random.chance(0.3) ? 2048 + random.between(-12, 4) : random.between(512, DATA_BYTES - 512)}`;
  }

  /** An operand at `place` in some control mode. */
  control({ place = this.place(), alterable = true } = {}) {
    const { random } = this;
    const base = (offset) => this.register('a', `${place}-(${offset})`);
    const [near, far] = [random.between(-128, 127), random.pick([random.between(-30000, 30000), this.number()])];
    const mode = random.between(0, alterable ? 8 : 10);
    if (mode === 0) return `(${base(0)})`;
    if (mode === 1) return `(${near * 200},${base(near * 200)})`;
    if (mode === 2) return place;
    const [index, scaled] = this.index();
    if (mode === 3) return `(${near},${base(near + scaled)},${index})`;
    if (mode === 4) return `(${far},${base((far + scaled) | 0)},${index})`;
    if (mode === 5) return `(${place}-(${scaled}),${index})`;
    if (mode === 9) return `(${place}-(${scaled}),pc,${index})`;
    const pointer = `pointers+${4 * this.lines.length}`;
    const indexAfter = mode === 6 || mode === 10;
    this.add(`move.l #${place}-(${near + (indexAfter ? scaled : 0)}),${pointer}`);
    if (mode === 10) return `([${pointer},pc],${index},${near})`;
    const holder = this.register('a', `${pointer}-(${far + (mode === 7 ? scaled : 0)})`);
    if (mode === 8) return `([${far},${holder}],${near})`;
    return indexAfter ? `([${far},${holder}],${index},${near})` : `([${far},${holder},${index}],${near})`;
  }

  memory(options) {
    if (this.random.chance(0.7)) return this.control(options);
    const register = this.register('a', this.place());
    return this.random.pick([`(${register})+`, `-(${register})`]);
  }

  target() {
    return this.random.chance(0.5) ? this.data() : this.memory();
  }

  source(size) {
    if (this.random.chance(0.2)) return this.immediate(size);
    return this.random.chance(0.5) ? this.data() : this.memory({ alterable: false });
  }

  undefinedFlags(names) {
    this.add(`andi.b #${[...names].reduce((mask, name) => mask & ~Flags[name], 31)},ccr`);
  }

  /** N and Z are undefined after a division overflows. */
  afterDivision() {
    this.add('bvc.s 1f');
    this.undefinedFlags('nz');
    this.add('1:');
  }

  decimal() {
    return this.random.between(0, 9) * 16 + this.random.between(0, 9);
  }
}

/** Runs the snippets `rounds` times. After each it pushes the CCR and D0-A6; at the end it writes those and `data`. */
export function randomProgram(random, kinds, count, rounds) {
  const snippets = Array.from({ length: count }, () => {
    const snippet = new Snippet(random);
    random.pick(kinds)(snippet);
    return snippet.lines;
  });
  const bytes = Array.from({ length: DATA_BYTES }, () => random.between(0, 255));
  const source = [
    '.globl _start',
    '_start: lea data,sp',
    'movem.l (sp),d0-a6',
    'move.w #0,ccr',
    'round:',
    ...snippets.flatMap((lines) => [...lines, 'move.w ccr,-(sp)', 'movem.l d0-a6,-(sp)']),
    `subq.l #1,rounds; bne.l round`,
    `moveq #4,d0; moveq #1,d1; move.l sp,d2; move.l #data+${DATA_BYTES},d3; sub.l sp,d3; trap #0`,
    'moveq #1,d0; moveq #0,d1; trap #0',
    '.data',
    `rounds: .long ${rounds}`,
    'pointers: .space 256',
    `.space ${RECORD_BYTES * count * rounds + 64}`,
    '.balign 1024',
    `data: .byte ${bytes}`,
    '',
  ];
  return { source: source.join('\n'), snippets };
}

export const RECORD_BYTES = 62;
