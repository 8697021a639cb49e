// Random sentences of a small grammar. In a rule, two blanks or a line end part the alternatives, «name» stands for
// another rule, and ¶ for a line end.
const REFERENCE = /«(\w+)»/g;

const endingsOf = (rule) =>
  rule[0].includes('«') ? [rule[0]] : rule.filter((alternative) => !alternative.includes('«'));

export class Grammar {
  /** A rule is text, or a function of the random generator. Its first alternative must lead to an end. */
  constructor(rules) {
    const parse = (rule) => (typeof rule === 'string' ? rule.trim().split(/\s{2,}|\n/) : rule);
    this.rules = Object.fromEntries(Object.entries(rules).map(([name, rule]) => [name, parse(rule)]));
  }

  /** This grammar, with more alternatives for some rules. */
  extended(additions) {
    const grammar = new Grammar(additions);
    for (const [name, rule] of Object.entries(this.rules)) {
      grammar.rules[name] = grammar.rules[name] ? [...rule, ...grammar.rules[name]] : rule;
    }
    return grammar;
  }

  sentence(random, name, depth = 4) {
    const rule = this.rules[name];
    if (typeof rule === 'function') return rule(random);
    return this.fill(random, random.pick(depth > 0 ? rule : endingsOf(rule)), depth - random.between(1, 2));
  }

  fill(random, text, depth) {
    return text.replace(REFERENCE, (_, name) => this.sentence(random, name, depth)).replaceAll('¶', '\n');
  }

  /** Every way in which the rule holds itself, as the text before and after the inner one. */
  recursions(name) {
    const itself = `«${name}»`;
    return this.rules[name].flatMap((alternative) => {
      const pieces = alternative.split(itself);
      return pieces.slice(1).map((_, at) => [pieces.slice(0, at + 1).join(itself), pieces.slice(at + 1).join(itself)]);
    });
  }

  /** One such recursion, or two in turn, taken `times` times over. */
  tower(random, name, times) {
    const layers = Array.from({ length: random.pick([1, 1, 2]) }, () => random.pick(this.recursions(name)));
    const before = layers.map(([opening]) => this.fill(random, opening, 0)).join('');
    const after = layers
      .map(([, closing]) => this.fill(random, closing, 0))
      .reverse()
      .join('');
    return before.repeat(times) + this.fill(random, `«${name}»`, 0) + after.repeat(times);
  }
}

/** Heights on both sides of the limits on nesting, and one that would overflow any stack. */
export const towerHeight = (random) => random.pick([15, 30, 60, 95, 125, 195, 250, 390, 490, 990, 6000]);

export const repeated = (count, make) => Array.from({ length: count }, (_, index) => make(index));
