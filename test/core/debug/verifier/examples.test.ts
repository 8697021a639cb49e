// The snippets of "help verifier RULE", each built into a driver and run.
import { describe, expect, it } from 'vitest';
import { EXAMPLES, versionOf } from '../../../../main/core/debug/verifier/examples.ts';
import { RULE_NAMES } from '../../../../main/core/debug/verifier/rule-names.ts';
import { driverNode, expectFindings } from './drivers.ts';

const partsOf = (rule, version) =>
  Object.fromEntries(Object.entries(EXAMPLES[rule]).map(([part, text]) => [part, versionOf(text, version)]));

describe.each(RULE_NAMES)('%s', (rule) => {
  it('is the only finding of the wrong example, on the marked line', () => {
    const node = driverNode(partsOf(rule, 'wrong'));
    expectFindings(node, [rule]);
    expect(node.verifier.findings[0].message).toMatch(/^[^.\n]+(\.\S[^.\n]*)*\.$/);
  });

  it('is not drawn by the right example', () => {
    expectFindings(driverNode(partsOf(rule, 'right')), []);
  });
});
