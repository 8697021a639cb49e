import { expect, it } from 'vitest';
import { inBothHostsIfThorough, PATIENTLY } from './workstation.ts';

inBothHostsIfThorough('the shell', (open) => {
  it('stops a flood, holds what is typed ahead, ends input, and outlasts its page', async () => {
    const window = await open();
    const { page } = window;
    for (const key of ['Control+c', 'Control+q']) {
      await window.enter(`while ((true)) do args ${key}; enddo`);
      await window.see(`${key}\n${key}\n${key}`);
      await window.enter('args unread');
      await page.locator('.typed-ahead', { hasText: 'args unread' }).waitFor();
      await page.keyboard.press(key);
      await page.locator('.typed-ahead').waitFor({ state: 'detached' });
      await window.enter('args stopped');
      await window.see(/\$ args stopped\nstopped$/);
    }
    await window.enter('catf');
    await window.enter('déjà');
    await page.keyboard.press('Control+z');
    await window.see(/\$ catf\ndéjà\ndéjà\n\*{3} EOF \*{3}$/);

    await page.keyboard.type('half a line');
    await page.reload();
    await window.see(/déjà\n\*{3} EOF \*{3}$/);
    await expect.poll(() => window.input.inputValue(), PATIENTLY).toBe('half a line');
    await window.input.fill('');
    await page.keyboard.press('Control+d');
    await window.see(/\*{3} Pad Closed \*{3}$/);
    expect(await page.evaluate(() => [typeof require, typeof process])).toEqual(['undefined', 'undefined']);

    await window.choose('Node', 'New Host Shell');
    await page.getByRole('region', { name: 'host shell 1' }).waitFor();
    await page.keyboard.type('echo $((6 * 7))th\n');
    await window.see('42th');
    await window.screenshot('host-shell');
    await page.keyboard.type('exit\n');
    await page.getByRole('region', { name: 'host shell 1' }).waitFor({ state: 'detached' });
    expect(window.pageErrors).toEqual([]);
  });
});
