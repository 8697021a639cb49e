// A day's work on a driver, from its first error to a transfer that outlives the app.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { decodeImage } from '../../main/core/image/image.ts';
import { projectRoot, scratchFolder } from '../support/outside.ts';
import { inBothHostsIfThorough, PATIENTLY } from './workstation.ts';

const SAMPLE = '/domain_examples/gpio_examples/bm_example';

/** The sample's test, writing until /host/enough exists. Each write goes a byte further on, so the data that is read
 * back is right only if the last one was whole. */
const LONG_TEST = readFileSync(join(projectRoot, 'assets/disk', SAMPLE, 'bm_test.pas'), 'utf8')
  .replace("'bm.ins.pas'", `'${SAMPLE}/bm.ins.pas'`)
  .replace(/ {2}place = .*\n/, '')
  .replace('  i: integer32;', '  i, place, missing: integer32;\n  marker: text;')
  .replace(
    / {2}bm_\$write.*\n.*\n/,
    (write) => `  place := 0;
  writeln('Writing.');
  repeat
    place := place mod 1000 + 1;
    ${write}
    open(marker, '/host/enough', 'OLD', missing);
  until missing = 0;
`,
  );

const isInTransfer = (image) =>
  existsSync(image) && decodeImage(readFileSync(image)).state.machine.cards.some(({ transfer }) => transfer?.moved > 0);

async function breakAndMendTheDriver(window) {
  const { page } = window;
  const pad = window.region(`${SAMPLE}/bm_lib.pas`);
  await window.enter(`wd ${SAMPLE}`);
  await page.keyboard.press('Control+p');
  await window.pick('bm_lib.pas');
  await pad.getByRole('textbox').waitFor();
  await window.dm('/bmcb.pbu_unit_number := unit/;tr');
  await pad.getByText('28:32').waitFor();
  await page.keyboard.press('ArrowLeft');
  await page.keyboard.type('_two');
  await pad.getByText('(modified)').waitFor();
  await page.keyboard.press('Control+s');
  await window.seeNotice(`Wrote ${SAMPLE}/bm_lib.pas`);
  await page.keyboard.press('Control+Home');

  await window.enter('build_lib.sh');
  await window.see(/bm_lib.pas:28:27: error/);
  const message = await page.locator('.xterm-rows > div', { hasText: 'bm_lib.pas:28:27' }).boundingBox();
  await page.mouse.move(message.x + 20, message.y + 5);
  await page.locator('.xterm-cursor-pointer').waitFor();
  await page.mouse.click(message.x + 20, message.y + 5);
  await pad.getByText('28:27').waitFor();
  await pad.locator('.cm-lint-marker-error').hover();
  await pad.locator('.cm-diagnostic', { hasText: /unit_two/i }).waitFor();
  await window.screenshot('error');
  await page.keyboard.press('End');
  await page.keyboard.press('ArrowLeft');
  for (const _ of '_two') await page.keyboard.press('Backspace');
  await page.keyboard.press('Control+s');
  await pad.getByText('(modified)').waitFor({ state: 'detached' });
  await window.enter('build_lib.sh; args built');
  await window.see(/\nbuilt$/);
  expect(await pad.locator('.cm-lint-marker').count()).toBe(0);
}

async function makeTheDdf(window) {
  const editor = window.region('DDF editor');
  const field = (label) => editor.getByLabel(label, { exact: true });
  await window.choose('Node', 'DDF Editor');
  await field('Fill in from a card').selectOption('bm0');
  await field('-call_library').fill('/lib/bm.lib');
  await field('-interrupt_library').fill('/lib/bm.int.lib');
  await editor.locator('option[value="bm_$init"]').first().waitFor({ state: 'attached' });
  await field('-initialization_routine').fill('bm_$init');
  await field('-cleanup_routine').fill('bm_$cleanup');
  await window.press('Add a level');
  await field('-interrupt_routine 1 name').fill('bm_$int');
  await field('-unit').fill('6');
  await editor.getByText('6 is not from 0 to 5').waitFor();
  await window.screenshot('ddf');
  await field('-unit').fill('2');
  await editor.getByRole('tab', { name: 'Bytes' }).click();
  await window.press('Write the DDF');
  await window.seeNotice('Wrote /dev/bm');
  await window.screenshot('ddf-bytes');
  await window.press('Close DDF editor');
  await window.enter('chn /dev/bm mine; build_ddf.sh; cpf /dev/mine /host/edited; cpf /dev/bm /host/scripted');
}

inBothHostsIfThorough('work on a driver', (open) => {
  it('goes from an error in the margin to a transfer that is saved half done, and finishes', {
    timeout: 300_000,
  }, async () => {
    const folder = scratchFolder();
    const image = join(scratchFolder(), 'work.dnode');
    writeFileSync(join(folder, 'long_test.pas'), LONG_TEST);
    const first = await open({ words: ['--mount', folder] });
    await breakAndMendTheDriver(first);
    await makeTheDdf(first);
    await first.enter('pas /host/long_test; aqdev /dev/mine -c long_test.bin');
    await first.see(/Writing.$/);
    expect(readFileSync(join(folder, 'edited'))).toEqual(readFileSync(join(folder, 'scripted')));

    await first.press(`Show ${SAMPLE}/bm_lib.pas`);
    await first.page.keyboard.type('{ not saved }');
    await first.choose('File', 'Save Node');
    await first.answer(image);
    await first.seeTitle('work.dnode');
    // The program spends a little of its time between transfers.
    for (let tries = 0; tries < 20 && !isInTransfer(image); tries++) {
      await first.dm('msg saving');
      await first.seeNotice('saving');
      await first.choose('File', 'Save Node');
      await first.seeNotice('Saved');
    }
    expect(isInTransfer(image)).toBe(true);
    expect(first.pageErrors).toEqual([]);
    await first.quit();

    writeFileSync(join(folder, 'enough'), '');
    const second = await open({ words: [image, '--mount', folder] });
    await second.see(/Writing.\nWrote 102400 bytes.\nRead 102400 bytes.\nbm_test passed./);
    const pad = second.region(`${SAMPLE}/bm_lib.pas`);
    await expect.poll(() => pad.textContent(), PATIENTLY).toMatch(/\(modified\).*unit\{ not saved \};/);
    expect(second.pageErrors).toEqual([]);
  });
});
