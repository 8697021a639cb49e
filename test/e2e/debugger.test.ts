import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { BM_EXAMPLE, BUILD_DEMO } from '../cli/backplane.ts';
import { sampleLine } from '../core/debug/source/session.ts';
import { scratchFolder } from '../support/outside.ts';
import { inElectron, PATIENTLY } from './workstation.ts';

function debuggerIn(window) {
  const region = window.region('Debugger');
  const row = (expression) => region.locator(`[data-expression="${expression}"]`);
  const see = (locator, pattern) => expect.poll(() => locator.textContent(), PATIENTLY).toMatch(pattern);
  return {
    region,
    row,
    open: (expression) => row(expression).locator('.debugger-name').click(),
    tab: (name) => region.getByRole('tab', { name }).click(),
    seeValue: (expression, pattern) => see(row(expression).locator('.debugger-text'), pattern),
    seeStatus: (pattern) => see(region.locator('.debugger-status'), pattern),
    seeStack: (pattern) => see(region.getByRole('navigation', { name: 'Call stack' }), pattern),
    seeLine: (pattern) => see(region.locator('.cm-line.tint-current'), pattern),
    async enter(label, text) {
      await region.getByRole('textbox', { name: label }).fill(text);
      await window.page.keyboard.press('Enter');
    },
  };
}

const SHARE = `#include <stdio.h>
int people = 0;
int main(void) {
  int cake = 12;
  printf("each gets %d\\n", cake / people);
  return 0;
}
`;

/** A breakpoint from an edit pad's margin, a fault, and a change in the past that averts it. */
async function averting(window, view) {
  const { page } = window;
  await window.dm('ce /host/share.c');
  const pad = window.region('/host/share.c');
  const { y, height } = await pad.locator('.cm-line', { hasText: 'cake = 12' }).boundingBox();
  const { x } = await pad.locator('.margin-breakpoints').boundingBox();
  await page.mouse.click(x + 6, y + height / 2);
  await pad.getByTitle('Breakpoint 3').waitFor();
  await window.enter('wd /host; cc share -dba; share.bin');
  await view.seeLine(/cake = 12/);
  await page.keyboard.press('F5');
  await view.seeStatus(/^Fault: .*zero/);
  await view.tab('Variables');
  await view.seeValue('cake', /^12$/);
  await window.screenshot('debugger-fault');
  await page.keyboard.press('Control+F10');
  await view.seeLine(/printf/);
  await view.row('people').locator('.debugger-text').click();
  await view.enter('New value of people', 'cake / 4');
  await view.seeValue('people', /^3$/);
  await window.screenshot('debugger-changed');
  await window.press('Close Debugger');
  await window.see(/each gets 4/);
}

inElectron('the debugger', (open) => {
  it('stops in an interrupt routine, finds the DMA that wrote a byte, lets the transfer finish, and averts a fault', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'share.c'), SHARE);
    const window = await open({ words: ['--mount', folder] });
    const { page } = window;
    const view = debuggerIn(window);
    await window.enter(`${BUILD_DEMO}; args built`);
    await window.see(/^built$/m);
    await window.choose('Debug', 'Debugger');
    await view.tab('Breakpoints');
    await view.enter('New breakpoint', 'bm_$int');
    await view.enter(
      'New breakpoint',
      `${BM_EXAMPLE}/bm_test.pas:${sampleLine('bm_example/bm_test.pas', "writeln('Read")}`,
    );
    await window.screenshot('debugger-breakpoints');
    await window.enter('aqdev /dev/bm -c bm_test');

    await view.seeStack(/#0 bm_\$int.*interrupt from unit 2.*bm_\$wait.*bm_test/);
    await view.seeLine(/bmcb.status.all := bmcb.csr_ptr\^.status/);
    await page.keyboard.press('F10');
    await view.seeLine(/if bmcb.status.all = bm_\$status_ok/);
    await view.tab('Variables');
    await view.open('bmcb');
    await view.seeValue('bmcb.rem_len', /^102400$/);
    await view.open('bmcb.status');
    // The card's data sheet gives C0 for a transfer that has ended well.
    await view.seeValue('bmcb.status.attention', /^true$/);
    await view.seeValue('bmcb.status.status_modifier', /^true$/);
    await view.seeValue('bmcb.status.unit_check', /^false$/);
    await view.region.locator('.cm-line.tint-current').hover({ position: { x: 55, y: 8 } });
    await view.region.getByText(/^bmcb = \{pbu_unit_number = 2/).waitFor();
    await window.screenshot('debugger-interrupt');

    await window.choose('Debug', 'DMA Picture');
    // 32 KB from an odd address lie in 33 pages.
    await expect.poll(() => window.region('Inspector').locator('[data-mapped="true"]').count(), PATIENTLY).toBe(33);
    await window
      .region('Inspector')
      .getByRole('button', { name: /^Close/ })
      .click();

    await view.region.getByRole('checkbox', { name: 'Disassembly' }).check();
    await view.tab('Registers');
    await view.seeValue('$sr', /^16#4/);
    await window.screenshot('debugger-registers');
    await view.region.getByRole('checkbox', { name: 'Disassembly' }).uncheck();
    await window.press('Step Back Over');
    await view.seeLine(/bmcb.status.all := bmcb.csr_ptr\^.status/);

    // A click in the margin takes the breakpoint away.
    await view.region.getByTitle('Breakpoint 1').click();
    await view.region.getByTitle('Breakpoint 1').waitFor({ state: 'detached' });
    await page.keyboard.press('F5');
    await view.seeLine(/writeln\('Read '/);
    await view.tab('Watches');
    await view.enter('New watch', 'ord(received[1000])');
    await view.enter('New watch', 'received[1000]');
    await view.seeValue('ord(received[1000])', new RegExp(`^${(1000 * 7 + Math.floor(1000 / 251)) % 256}$`));
    await window.press('Who wrote received[1000]?');
    await view.seeStatus(/^Last write: DMA by bm0 wrote received\[1000\]/);
    await window.screenshot('debugger-writer');
    await window.press('Step Back an Instruction');
    await view.seeValue('ord(received[1000])', /^0$/);

    await window.press('Continue');
    await view.seeLine(/writeln\('Read '/);
    await window.press('Continue');
    await window.see(/Wrote 102400 bytes.\nRead 102400 bytes.\nbm_test passed.\nDevice 2 released./);
    expect((await window.transcript()).match(/Wrote/g)).toHaveLength(1);
    await averting(window, view);
    expect(window.pageErrors).toEqual([]);
  }, 300_000);
});
