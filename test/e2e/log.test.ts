import { expect, it } from 'vitest';
import { BM_EXAMPLE } from '../cli/backplane.ts';
import { inElectron, PATIENTLY } from './workstation.ts';

const SOURCE = 'main() { WriteLog("\\377\\367\\0\\11disk is 0", 13); Crash(301); }';

inElectron('the log window', (open) => {
  it('opens at a crash and reboots the node; an edit pad shows commentary under the mouse', async () => {
    const window = await open();
    await window.enter(`args '#include <ctos.h>' '${SOURCE}' >p.c; cc p -dbs; p.bin`);
    const log = window.region('System Log');
    const text = () => log.textContent();
    await expect.poll(text, PATIENTLY).toMatch(/Crash: erc 301, I\/O error.*halted.*disk is 0/s);
    await window.screenshot('log-crashed');
    await log.getByRole('button', { name: 'Reboot' }).click();
    await expect.poll(text, PATIENTLY).toMatch(/^(?!.*halted).*restarted after a crash/s);
    await window.screenshot('log-rebooted');

    await window.dm(`ce ${BM_EXAMPLE}/bm.ins.pas`);
    await window.page.locator('.cm-line', { hasText: '*M* bm.ins' }).click();
    await window.page.keyboard.press('Control+End');
    await window.page
      .locator('.cm-line', { hasText: /^procedure bm_\$write/ })
      .getByText('bm_$write')
      .hover();
    const hover = window.page.locator('.hover-text');
    await expect
      .poll(() => hover.textContent(), PATIENTLY)
      .toMatch(/Starts to write bulk memory.*ENVIRONMENT: The buffer stays wired/s);
    await window.screenshot('log-hover');
  });
});
