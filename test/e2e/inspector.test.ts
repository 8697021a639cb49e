import { expect, it } from 'vitest';
import { BUILD_DEMO } from '../cli/backplane.ts';
import { inElectron, PATIENTLY } from './workstation.ts';

const see = (locator, pattern) => expect.poll(() => locator.textContent(), PATIENTLY).toMatch(pattern);

/** What bm_test.pas stores in sent[index]. */
const sentByte = (index) => ((index * 7 + Math.floor(index / 251)) % 256).toString(16).toUpperCase().padStart(2, '0');

inElectron('the inspector and the timeline', (open) => {
  it('show one transfer from every side, and go back to its moments', async () => {
    const window = await open();
    const { page } = window;
    const [inspector, timeline, debuggerWindow] = ['Inspector', 'Timeline', 'Debugger'].map((name) =>
      window.region(name),
    );
    const tab = (name) => inspector.getByRole('tab', { name }).click();
    const register = (name) => inspector.locator(`[data-register="${name}"]`);
    const currentLine = debuggerWindow.locator('.cm-line.tint-current');
    const selectedBytes = () => inspector.locator('.hex-bytes .selected').allTextContents();
    async function enter(label, text) {
      await inspector.getByRole('textbox', { name: label }).fill(text);
      await page.keyboard.press('Enter');
    }

    await window.enter(`${BUILD_DEMO}; trace -clear; args built`);
    await window.see(/^built$/m);
    await window.choose('Debug', 'Inspector');
    const stopOnInterrupt = inspector.getByRole('checkbox', { name: 'Stop on an interrupt' });
    await stopOnInterrupt.click();
    await expect.poll(() => stopOnInterrupt.isChecked(), PATIENTLY).toBe(true);
    await window.enter('aqdev /dev/bm -c bm_test');
    await see(debuggerWindow.locator('.debugger-status'), /interrupt/i);
    await window.choose('Debug', 'Inspector');

    // The data sheet: status goes from 10 to C0 as an operation ends well, and command 2 is a write.
    await see(register('status'), /C011000000ready.*Just changed from 10/);
    await see(register('command'), /02 written at .* by bm_int_lib.pas:\d+/);
    await window.screenshot('inspector-registers');

    await tab('DMA');
    await see(inspector.locator('.dma-summary'), /done.*32768 of 32768 bytes from memory.*102400 bytes/);
    // 32 KB that start within a page touch 33 pages.
    expect(await inspector.locator('[data-mapped="true"]').count()).toBe(33);
    expect(await inspector.locator('.dma-link.broken').count()).toBe(0);
    await window.screenshot('inspector-dma');
    await tab('Tables');
    await see(inspector.getByRole('table', { name: 'Interrupt levels' }), /bm_\$intmasked, requested, in service/);
    await window.screenshot('inspector-tables');

    await tab('Memory');
    await enter('Search', [1000, 1001, 1002, 1003].map(sentByte).join(' '));
    await expect.poll(selectedBytes, PATIENTLY).toEqual([1000, 1001, 1002, 1003].map(sentByte));
    await see(inspector.locator('.memory-selection'), /wired by unit 2, mapped at bus address/);
    await window.screenshot('inspector-memory');
    await enter('Go to', 'bmcb');
    await enter('View as type', 'integer');
    await see(inspector.locator('.memory-typed .debugger-text'), /^2$/);
    await window.screenshot('inspector-typed');
    await inspector.getByRole('slider', { name: 'Bytes' }).press('End');
    await see(inspector.locator('.hex-row').last(), /^FFFFFFF0/);

    // bm_test writes from sent[1] to place 5000, which is 1388 in hexadecimal.
    await inspector.getByRole('combobox', { name: 'Space' }).selectOption({ label: 'bm0 storage' });
    await see(inspector.locator('.memory-selection'), /bm0 storage at 0/);
    await enter('Go to', '1388');
    await expect.poll(selectedBytes, PATIENTLY).toEqual([sentByte(1)]);
    await enter('Go to', '10');
    await see(inspector.locator('.memory-selection'), /^00000010/);
    await window.press('Edit');
    await window.answerInPage("'A'");
    await expect.poll(selectedBytes, PATIENTLY).toEqual(['41']);

    await tab('Registers');
    await stopOnInterrupt.click();
    await expect.poll(() => stopOnInterrupt.isChecked(), PATIENTLY).toBe(false);
    await page.keyboard.press('F5');
    await window.see(/bm_test passed.\nDevice 2 released./);

    await window.choose('Debug', 'Timeline');
    await see(timeline.getByRole('table'), /pbu_\$free_map\(unit=2\) -> ok/);
    await window.screenshot('timeline');
    // With all in view, a tenth of the way along is within the test's first loop, in the first row: what runs.
    const canvas = timeline.locator('canvas');
    await canvas.click({ position: { x: 205 + 0.1 * ((await canvas.boundingBox()).width - 205), y: 28 } });
    await see(timeline.locator('tr.selected'), /runs bm_test/);
    await see(debuggerWindow.locator('.debugger-status'), /chosen moment/);
    await timeline.getByRole('textbox', { name: 'Filter' }).fill('iova');
    await expect.poll(() => timeline.getByRole('row').count(), PATIENTLY).toBe(8);
    await timeline.getByRole('row').nth(5).click();
    await see(currentLine, /csr_ptr\^.iova := iova/);
    await timeline.getByRole('textbox', { name: 'Filter' }).fill('');
    await see(timeline.getByRole('table'), /write count/);
    await timeline.getByRole('listbox').focus();
    for (let times = 0; times < 10; times++) await page.keyboard.press('+');
    await page.keyboard.press('ArrowDown');
    await see(timeline.locator('tr.selected'), /write command <- 01 \(read\)/);
    await page.keyboard.press('Enter');
    await see(currentLine, /csr_ptr\^.command := bmcb.command/);
    await window.screenshot('timeline-close');

    // An iova outside the map area, poked just before the command, is a broken link and a new future.
    await window.choose('Debug', 'Inspector');
    await window.press('Poke iova');
    await window.answerInPage('7000');
    await see(register('iova'), /7000 written at .* by hand/);
    await inspector.getByRole('checkbox', { name: 'Stop on a read of status' }).click();
    await page.keyboard.press('F5');
    await see(register('status'), /C211000010error/);
    await window.choose('Debug', 'DMA Picture');
    await see(inspector.getByRole('table'), /Entry 21 of the I\/O map is not valid/);
    await window.screenshot('inspector-dma-broken');
    await window.choose('Debug', 'Timeline');
    await timeline.getByRole('checkbox', { name: 'only failures' }).check();
    await see(timeline.getByRole('table'), /refused 256 bytes to memory at 8400/);
    expect(window.pageErrors).toEqual([]);
  }, 300_000);
});
