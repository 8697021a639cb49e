// Each rule on each bus. All the cases of a bus are routines of one driver, which is built once.
import { describe, expect, it } from 'vitest';
import { versionOf } from '../../../../main/core/debug/verifier/examples.ts';
import { formatFinding } from '../../../../main/core/debug/verifier/finding.ts';
import { RULE_NAMES } from '../../../../main/core/debug/verifier/rule-names.ts';
import { Verifier } from '../../../../main/core/debug/verifier/verifier.ts';
import { TestNode } from '../../../support/node.ts';
import { BUS_CASES } from './bus-cases.ts';
import { CARDS, driverFiles, found, HERE, RUN, watchedNode } from './drivers.ts';

const nameOf = (rule, version) => `${rule.replaceAll('-', '_')}_${version}`;

function build(card, cases) {
  const frame = CARDS[card];
  const variants = Object.entries(cases).flatMap(([rule, parts]) =>
    ['wrong', 'right'].map((version) => {
      const name = nameOf(rule, version);
      const part = (key) => versionOf(parts[key] ?? frame[key] ?? '', version).replace(HERE, `/* at ${name} */`);
      return { name, part };
    }),
  );
  const all = (write) => variants.map(write).join('\n');
  const files = driverFiles({
    card,
    declarations: all(({ name, part }) => `pbu_$interrupt_return_t i_${name}(void) {\n${part('interrupt')}\n}`),
    helpers: `void init(short &given, void *ddf, csr_t **registers, status_$t *status);
      static void (*chosen)(void);
      ${all(
        ({ name, part }) => `static void r_${name}(void) {\n${part('call')}\n}
          void s_${name}(short &given, void *ddf, csr_t **registers, status_$t *status) {
            chosen = r_${name}; init(given, ddf, registers, status);
          }
          void c_${name}(short &given, boolean &force, status_$t *status) {\n${part('cleanup')}\n}`,
      )}`,
    call: 'chosen();',
  });
  return { files, snapshot: watchedNode(files, frame).node.snapshot() };
}

function placeOf(files, name) {
  return Object.entries(files).flatMap(([file, text]) => {
    const index = text.split('\n').findIndex((line) => line.includes(`/* at ${name} */`));
    return index < 0 ? [] : `/user/${file}:${index + 1}`;
  });
}

describe.each(Object.entries(BUS_CASES))('on the %s', (_, { card, cases, lacks }) => {
  let built = null;

  function run(rule, version) {
    built ??= build(card, cases);
    const node = new TestNode({ snapshot: built.snapshot });
    const verifier = node.node.workbench.use(Verifier);
    const name = nameOf(rule, version);
    const level = /-interrupt_routine (\d+)/.exec(CARDS[card].place)[1];
    const routines = `-initialization_routine s_${name} -cleanup_routine c_${name} -interrupt_routine ${level} i_${name}`;
    const shell = node.run(`crddf /dev/it -update ${routines} ${versionOf(cases[rule].crddf ?? '', version)}; ${RUN}`);
    const story = shell.transcript + verifier.findings.map(formatFinding).join('');
    return { findings: found({ verifier }), severity: shell.severity, story };
  }

  it('every rule has a case, unless it cannot be broken', () => {
    expect([...Object.keys(cases), ...lacks].sort()).toEqual([...RULE_NAMES].sort());
  });

  it.each(Object.keys(cases))('%s is all that the wrong driver draws, and the mended one draws nothing', (rule) => {
    const [bad, good] = [run(rule, 'wrong'), run(rule, 'right')];
    const place = placeOf(built.files, nameOf(rule, 'wrong'));
    expect(bad.findings, bad.story).toEqual([rule, ...(cases[rule].also ?? [])].map((each) => `${each} ${place}`));
    expect([good.findings, good.severity], good.story).toEqual([[], 0]);
  });
});
