import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { BUILD_DEMO, backplane, DEMO } from '../cli/backplane.ts';
import { scratchFolder } from '../support/outside.ts';
import { inBothHosts } from './workstation.ts';

const SPIN = `program spin;
begin
  writeln('spinning');
  while true do;
end.
`;

inBothHosts('the sample driver', (open) => {
  it('runs as it does on the command line, and an endless program stops at a key', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'spin.pas'), SPIN);
    const { status, output } = await backplane(['run', '-c', `${BUILD_DEMO}; args SPLIT; aqdev /dev/bm -c bm_test`]);
    expect(status).toBe(0);
    const window = await open({ words: ['--mount', folder] });
    await window.enter('pas spin.pas; spin.bin');
    await window.see(/spinning$/);
    await window.page.keyboard.press('Control+c');
    await window.see(/process quit/);
    await window.enter(DEMO);
    await window.see(output.split('SPLIT\n')[1].trim());
    expect(window.pageErrors).toEqual([]);
  });
});
