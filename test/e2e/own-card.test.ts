import { expect, it } from 'vitest';
import { inElectron, PATIENTLY } from './workstation.ts';

const FOLDER = '/domain_examples/own_controller';

inElectron("a user's own controller", (open) => {
  it('is plugged in from the set-up, inspected, disabled by a mistake, and kept through a restart', async () => {
    const window = await open();
    const setup = window.region('Node set-up');
    await window.press('Set-up');
    await window.press('Plug in your own…');
    await window.answerInPage(`${FOLDER}/crc.js`);
    await setup.getByText(`From ${FOLDER}/crc.js`).waitFor();
    expect(await setup.getByLabel('CSR of crc0').inputValue()).toBe('2000');

    await setup.getByLabel('Unit of bm0').fill('1');
    await window.press('Apply and restart');
    await window.answerInPage('Restart');
    await window.see('*** Node Restarted ***');
    await window.enter(`wd ${FOLDER}; build_lib.sh; build_ddf.sh; aqdev /dev/crc0 -c crc_test`);
    await window.see('crc_test: passed');

    await window.enter("chpat crc.js -p 'status.done = true' 'status.dnoe = true' >typo.js; crcard typo.js");
    await window.enter('aqdev /dev/crc0 -c crc_test');
    await setup.getByText(/Disabled by line \d+: The register status has no field dnoe/).scrollIntoViewIfNeeded();
    await window.screenshot('own-card-setup');
    await window.see(/released/i);
    await window.enter('cpf crc.js typo.js -r; args mended');
    await window.see(/^mended$/m);
    await window.press('crc0: Plug in again');
    await setup.getByText('Disabled by').waitFor({ state: 'detached' });

    await window.choose('Debug', 'Inspector');
    const inspector = window.region('Inspector');
    const stopOnInterrupt = inspector.getByRole('checkbox', { name: 'Stop on an interrupt' });
    await inspector.getByRole('combobox').first().selectOption('crc0');
    await stopOnInterrupt.click();
    await expect.poll(() => stopOnInterrupt.isChecked(), PATIENTLY).toBe(true);
    await window.enter('aqdev /dev/crc0 -c crc_test');
    await window
      .region('Debugger')
      .locator('.debugger-status')
      .getByText(/interrupt/i)
      .waitFor();
    await window.choose('Debug', 'Inspector');
    await expect.poll(() => inspector.locator('[data-register="sum"]').textContent(), PATIENTLY).toContain('CBF43926');
    await window.screenshot('own-card-inspector');
    expect(window.pageErrors).toEqual([]);
  });
});
