// Restates an IR module in GNU C, so that GCC can say what it means. Every operand goes through a temporary of
// its own, which fixes the order of volatile accesses.
const TYPES = {
  i8: 'signed char',
  u8: 'unsigned char',
  i16: 'short',
  u16: 'unsigned short',
  i32: 'int',
  pointer: 'int',
  f32: 'float',
  f64: 'double',
};
const CONTAINERS = { 1: 'u8', 2: 'u16', 4: 'i32' };
const SIGNS = { add: '+', subtract: '-', multiply: '*', divide: '/', remainder: '%', and: '&', or: '|', xor: '^' };
const SPECIAL = {
  divideUnsigned: (a, b) => `(unsigned)${a} / ${b}`,
  remainderUnsigned: (a, b) => `(unsigned)${a} % ${b}`,
  shiftLeft: (a, b) => `${b} > 31 ? 0 : ${a} << ${b}`,
  shiftRight: (a, b) => `${a} >> (${b} > 31 ? 31 : ${b})`,
  shiftRightUnsigned: (a, b) => `${b} > 31 ? 0 : (unsigned)${a} >> ${b}`,
};
const REAL_FUNCTIONS = { negate: '-', abs: '__builtin_fabs', toSingle: '(float)' };

export const C_PRELUDE = `
static int get_bits(unsigned char *at, int offset, int width, int is_signed) {
  unsigned value = 0;
  for (int bit = offset; bit < offset + width; bit++) value = value << 1 | (at[bit / 8] >> (7 - bit % 8) & 1);
  return is_signed ? (int)(value << (32 - width)) >> (32 - width) : value;
}
static void put_bits(unsigned char *at, int offset, int width, unsigned value) {
  for (int bit = offset + width - 1; bit >= offset; bit--, value >>= 1)
    at[bit / 8] = at[bit / 8] & ~(128 >> bit % 8) | (value & 1) << (7 - bit % 8);
}
static void copy(char *to, char *from, int size) { while (size--) *to++ = *from++; }
static void fill(char *to, int byte, int size) { while (size--) *to++ = byte; }
`;

let temporaries = 0;

/** Evaluates the operands in order, then `use` of their names. */
function inOrder(operands, use) {
  const names = operands.map(() => `t${temporaries++}`);
  const steps = operands.map((operand, index) => `__auto_type ${names[index]} = ${expression(operand)};`);
  return `({ ${steps.join(' ')} ${use(...names)}; })`;
}

const place = (type, address, volatile) => `*(${volatile ? 'volatile ' : ''}${TYPES[type]} *)${address}`;

function inContainer({ container }, address, use) {
  const type = CONTAINERS[container];
  return `({ ${TYPES[type]} held = ${place(type, address, true)}; ${use('&held', place(type, address, true))}; })`;
}

function expression(node) {
  const { op, operator, field } = node;
  const pair = [node.left, node.right];
  switch (op) {
    case 'integer':
      return `(int)${node.value >>> 0}u`;
    case 'real':
      return `(double)${node.value}`;
    case 'symbol':
      return `((int)${node.name} + ${node.offset})`;
    case 'local':
      return `(int)&l${node.id}`;
    case 'load':
      return `(${node.type[0] === 'f' ? 'double' : 'int'})${place(node.type, expression(node.address), node.volatile)}`;
    case 'loadBits':
      return inOrder([node.address, field.offset], (address, offset) => {
        const read = (from) => `get_bits((void *)${from}, ${offset}, ${field.width}, ${Number(field.signed)})`;
        return node.volatile ? inContainer(field, address, read) : read(address);
      });
    case 'binary':
      return inOrder(pair, (a, b) => `(int)(${SPECIAL[operator]?.(a, b) ?? `${a} ${SIGNS[operator]} ${b}`})`);
    case 'realBinary':
      return inOrder(pair, (a, b) => `${a} ${SIGNS[operator]} ${b}`);
    case 'compare':
      return inOrder(pair, (a, b) => `${node.as === 'unsigned' ? '(unsigned)' : ''}${a} ${node.relation} ${b}`);
    case 'unary':
      return `${operator === 'not' ? '~' : '-'}(${expression(node.operand)})`;
    case 'narrow':
      return `(int)(${TYPES[node.type]})${expression(node.operand)}`;
    case 'realUnary':
      return `(double)${REAL_FUNCTIONS[operator]}(${expression(node.operand)})`;
    case 'toReal':
      return `(double)(${node.unsigned ? 'unsigned' : 'int'})${expression(node.operand)}`;
    case 'toInteger':
      return `(int)(${node.unsigned ? 'unsigned' : 'int'})${expression(node.operand)}`;
  }
}

const blockOf = (size) => `struct block${size}`;

function statement(node) {
  const { field } = node;
  switch (node.op) {
    case 'line':
      return '';
    case 'label':
      return `L${node.label}:`;
    case 'jump':
      return `goto L${node.label}`;
    case 'branch':
      return `if (${expression(node.condition)}) goto L${node.ifTrue}; else goto L${node.ifFalse}`;
    case 'switch': {
      const cases = node.cases.map(({ value, label }) => `case ${value}: goto L${label};`);
      return `switch (${expression(node.value)}) { ${cases.join(' ')} default: goto L${node.otherwise}; }`;
    }
    case 'store':
      return inOrder([node.address, node.value], (to, value) => `${place(node.type, to, node.volatile)} = ${value}; 0`);
    case 'atomicUpdate':
      return inOrder([node.address, node.value], (to, value) => {
        const target = place(node.type, to, true);
        return `int old = ${target}; ${target} = old ${SIGNS[node.operator]} ${value}; 0`;
      });
    case 'storeBits':
      return inOrder([node.address, field.offset, node.value], (address, offset, value) => {
        const write = (to) => `put_bits((void *)${to}, ${offset}, ${field.width}, ${value})`;
        if (!node.volatile) return write(address);
        return inContainer(field, address, (held, target) => `${write(held)}; ${target} = held; 0`);
      });
    case 'copy':
      return inOrder([node.to, node.from, node.size], (...names) => `copy(${names})`);
    case 'fill':
      return inOrder([node.to, node.byte, node.size], (...names) => `fill(${names})`);
    case 'evaluate':
      return inOrder([node.value], () => '0');
    case 'return':
      return `return ${node.value ? expression(node.value) : ''}`;
    case 'call':
      return inOrder(
        node.arguments.map((item) => item.value ?? item.address),
        (...names) => {
          const passed = node.arguments.map(({ size }, index) => (size ? `*(${blockOf(size)} *)` : '') + names[index]);
          const result = node.result ? `${place(node.result.type, `&l${node.result.local}`)} = ` : '';
          return `${result}${node.target.name}(${passed})`;
        },
      );
  }
}

export function moduleToC({ routines }) {
  const sizes = new Set(routines.flatMap(({ locals }) => locals.filter(({ type }) => !type).map(({ size }) => size)));
  const blocks = [...sizes].map((size) => `${blockOf(size)} { char bytes[${size}]; };`);
  const definitions = routines.map(({ name, locals, parameters, result, body }) => {
    const declare = (id) => `${TYPES[locals[id].type] ?? blockOf(locals[id].size)} l${id}`;
    const variables = [...locals.keys()].filter((id) => !parameters.includes(id)).map(declare);
    const lines = [...variables, ...body.map(statement)].join(';\n');
    return `${TYPES[result?.type] ?? 'void'} ${name}(${parameters.map(declare)}) {\n${lines};\n}`;
  });
  return [...blocks, ...definitions].join('\n');
}
