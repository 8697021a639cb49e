// Damage to real samples: by token and line for text, by field for bytes, and by value for parsed data.
const TOKEN = /[\w$#]+|'[^'\n]*'|"[^"\n]*"|:=|\.\.|\s+|[^\s]/g;

export const EDGE_NUMBERS = [
  0, 1, 2, 3, 7, 8, 16, 31, 32, 33, 127, 128, 255, 256, 1023, 1024, 32767, 32768, 65535,
].concat([65536, 2 ** 24, 2 ** 26, 2 ** 28, 2 ** 31 - 1, 2 ** 31, 2 ** 32 - 2, 2 ** 32 - 1]);

/** Names that a careless table would find in its prototype, and characters that decoders stumble over. */
export const AWKWARD_WORDS = [
  'constructor',
  '__proto__',
  'toString',
  '\0',
  '\ud800',
  'é',
  '\u2019',
  '\x1b',
  '\r',
  '\t',
];

const kindOf = (token) => (/^\d/.test(token) ? 'number' : /^[\w$]/.test(token) ? 'word' : /^\s/.test(token));

function mutateTokens(random, text, extras) {
  const tokens = text.match(TOKEN) ?? [''];
  const at = random.between(0, tokens.length - 1);
  const alike = () => random.pick(tokens.filter((token) => kindOf(token) === kindOf(tokens[at])));
  const stretch = (from) => tokens.slice(from, from + random.between(1, 8)).join('');
  const anyNumber = random.pick([...tokens.keys()].filter((index) => kindOf(tokens[index]) === 'number')) ?? at;
  random.pick([
    () => tokens.splice(at, random.between(1, 4)),
    () => tokens.splice(at, random.between(0, 1), ` ${random.pick(extras)} `),
    () => tokens.splice(at, random.between(0, 1), random.pick(AWKWARD_WORDS)),
    () => tokens.splice(at, 1, alike()),
    () => tokens.splice(at, 1, alike()),
    () => tokens.splice(at, 1, stretch(random.between(0, tokens.length - 1))),
    () => tokens.splice(anyNumber, 1, random.pick(['', '', '-']) + random.pick(EDGE_NUMBERS)),
    // Repeats find recursion and quadratic time.
    () => tokens.splice(at, 0, stretch(at).repeat(random.chance(0.1) && text.length < 20_000 ? 20_000 : 3)),
    () => random.chance(0.2) && tokens.splice(at),
  ])();
  return tokens.join('');
}

function mutateLines(random, text) {
  const lines = text.split('\n');
  const anywhere = () => random.between(0, lines.length - 1);
  const [line] = random.chance(0.5) ? lines.splice(anywhere(), 1) : [random.pick(lines)];
  if (random.chance(0.7)) lines.splice(anywhere(), 0, line);
  return lines.join('\n');
}

export function mutateText(random, text, extras) {
  let mutated = text;
  for (let count = random.pick([1, 1, 1, 2, 5]); count > 0; count--) {
    mutated = random.chance(0.25) ? mutateLines(random, mutated) : mutateTokens(random, mutated, extras);
  }
  return mutated;
}

/** `spans` are `[start, length]`, each as likely as another, so that a small table is hit as often as a large one. */
export function mutateBytes(random, original, spans = [[0, original.length]]) {
  const bytes = Uint8Array.from(original);
  const [start, length] = random.pick(spans);
  for (let count = random.pick([1, 1, 2, 4, 12]); count > 0; count--) {
    const size = random.pick([1, 1, 2, 4]);
    const at = start + random.between(0, Math.max(0, Math.floor(length / size) - 1)) * size;
    const old = bytes.subarray(at, at + size).reduce((sum, byte) => sum * 256 + byte, 0);
    const value = random.pick([
      random.pick(EDGE_NUMBERS),
      old + random.between(-4, 4),
      random.between(0, 40),
      random.uint32(),
    ]);
    const field = Array.from({ length: size }, (_, index) => value >>> (8 * index));
    for (const [index, byte] of (random.chance(0.8) ? field.reverse() : field).entries()) bytes[at + index] = byte;
    if (random.chance(0.1)) bytes.copyWithin(at, random.between(start, start + length), start + length);
  }
  return random.chance(0.03) ? bytes.slice(0, random.between(0, bytes.length)) : bytes;
}

const isBranch = (value) => typeof value === 'object' && value !== null && Object.keys(value).length > 0;

/** Changes one value of parsed JSON in place, and gives its path. Nothing under a key of `spared` is changed. */
export function mutateData(random, root, spared) {
  let holder = root;
  const path = [];
  for (;;) {
    const keys = Object.keys(holder).filter((key) => !spared.includes(key));
    const branches = keys.filter((key) => isBranch(holder[key]));
    const key = random.pick(branches.length > 0 && random.chance(0.7) ? branches : keys) ?? 'extra';
    path.push(key);
    if (!isBranch(holder[key]) || random.chance(0.1)) break;
    holder = holder[key];
  }
  const key = path.at(-1);
  const others = [undefined, null, '', 'constructor', [], {}, true, -1, 0.5, 1e18];
  holder[key] = random.pick(typeof holder[key] === 'number' && random.chance(0.6) ? EDGE_NUMBERS : others);
  return `${path.join('.')} = ${JSON.stringify(holder[key])}`;
}
