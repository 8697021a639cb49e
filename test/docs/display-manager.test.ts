import { expect, it } from 'vitest';
import { allPages } from '../../scripts/docs/pages.js';
import { inElectron } from '../e2e/workstation.ts';
import { blocksOf } from './blocks.ts';

inElectron("the manual's Display Manager commands", (open) => {
  it('are all taken without complaint', async () => {
    const lines = allPages()
      .flatMap(blocksOf)
      .flatMap(({ language, lines }) => (language === 'dm' ? lines : []));
    expect(lines).not.toEqual([]);
    const workstation = await open();
    for (const [index, line] of lines.entries()) {
      // An error ends a list of commands, so the message comes only after success.
      await workstation.dm(`${line.replace(/\s+# .*/, '')}; msg 'line ${index} is done'`);
      await workstation.seeNotice(`line ${index} is done`);
    }
  });
});
