// The files in fixtures/ are never made again: they stand for DDFs that users have stored.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { EXAMPLES, sampleNode } from '../../../support/gpio.ts';
import { runCommands } from '../../../support/node.ts';

const stored = (version) => new Uint8Array(readFileSync(join(import.meta.dirname, `fixtures/version-${version}.ddf`)));

describe('a stored DDF', () => {
  it.each([
    [1, 'unit 2, node 2F|csr page iova: 400|size: 2048|level 2: bm_$int|number: s1|revision: r1|info: kept'],
    [2, 'unit 5, node 2F|offset: 10|base: 4000|memory size: 800|flags: share|library: /lib/two.lib|point: two_$init'],
    [3, 'PC AT|200-21F|base: 900000|size: 20000|channel: 5|multiple|level 9: three_$int|level 10: [no routine]'],
  ])('of version %i shows the options that it was made with', (version, fields) => {
    const { output } = runCommands('crddf old -display', { files: { old: stored(version) } });
    for (const field of [`ddf version: ${version}`, ...fields.split('|')]) expect(output).toContain(field);
  });

  it('acquires its device', () => {
    const node = sampleNode('bm_example');
    node.write('old', stored(1));
    expect(node.run(`aqdev /user/old -c ${EXAMPLES}/bm_example/bm_test`).output).toContain('bm_test passed.');
  });
});
