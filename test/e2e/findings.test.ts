import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { driverFiles, RUN, START, UNDO, WAIT, WIRE_AND_MAP } from '../core/debug/verifier/drivers.ts';
import { scratchFolder } from '../support/outside.ts';
import { inElectron, PATIENTLY } from './workstation.ts';

const CALL = [
  WIRE_AND_MAP,
  START,
  'buffer[0] = 1;',
  WAIT,
  'if (st.all)',
  '  puts("failed");',
  UNDO.replace('true', 'false'),
];

inElectron('findings', (open) => {
  it('reach the transcript, their window and the margin, and lead to their moment', async () => {
    const folder = scratchFolder();
    for (const [name, text] of Object.entries(driverFiles({ call: CALL.join('\n') })))
      writeFileSync(join(folder, name), text);
    const window = await open({ words: ['--mount', folder] });
    const { page } = window;
    const findings = window.region('Findings');
    const textsOf = (locator) => expect.poll(() => locator.allTextContents(), PATIENTLY);
    await window.enter(`sh build.sh >/dev/null; ${RUN}`);
    await window.see(/lib.c:20: buffer-touched:.*released/s);
    await window.choose('Debug', 'Findings');
    await textsOf(findings.locator('.finding .bad')).toEqual(['buffer-touched', 'unwire-not-modified']);

    await findings.getByRole('button', { name: 'lib.c:20' }).click();
    await textsOf(page.locator('.cm-line.tint-bad')).toEqual([CALL[2], CALL[6]]);
    // The call of puts, and the routine think.
    await textsOf(page.getByTitle('This line has not run')).toHaveLength(2);
    await window.choose('Debug', 'Findings');
    await window.screenshot('findings');
    await findings.getByRole('tab', { name: 'Coverage' }).click();
    await textsOf(findings.locator('tbody td:nth-child(3)')).toEqual(['0', '2']);
    await window.screenshot('coverage');

    await findings.getByRole('tab', { name: 'Rules' }).click();
    await findings.getByLabel('buffer-touched').click();
    await expect.poll(() => findings.getByLabel('buffer-touched').isChecked(), PATIENTLY).toBe(false);
    await window.screenshot('rules');
    await findings.getByRole('tab', { name: 'Findings' }).click();
    await findings.getByRole('button', { name: 'Clear' }).click();
    await findings.getByLabel('Stop on a finding').click();
    await window.enter(RUN);
    await textsOf(findings.locator('.finding .bad')).toEqual(['unwire-not-modified']);
    const stopped = window.region('Debugger');
    await expect.poll(() => stopped.textContent(), PATIENTLY).toContain('unwire-not-modified: The controller wrote');

    await window.choose('Debug', 'Findings');
    await findings.getByRole('button', { name: 'Go to Moment' }).click();
    await expect.poll(() => stopped.textContent(), PATIENTLY).not.toContain('The controller wrote');
    await textsOf(stopped.locator('.cm-line.tint-current')).toEqual([CALL[6]]);
    await window.screenshot('moment');
    expect(window.pageErrors).toEqual([]);
  });
});
