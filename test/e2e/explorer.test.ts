import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { backplane } from '../cli/backplane.ts';
import { RACES } from '../core/debug/explorer/races.ts';
import { BUILD_TOY, lineOf, TEST_TOY, toyFiles } from '../core/debug/explorer/toy-driver.ts';
import { scratchFolder } from '../support/outside.ts';
import { inElectron, PATIENTLY } from './workstation.ts';

const RACE = RACES['a torn counter'];
const LINE = lineOf(RACE, 'here');

inElectron('the explorer', (open) => {
  it('opens its image stopped, searches from its window, replays a failure, and injects a fault', async () => {
    const folder = scratchFolder();
    const image = join(folder, 'failure.dnode');
    for (const [name, text] of Object.entries(toyFiles(RACE))) writeFileSync(join(folder, name), text);
    const words = ['--mount', folder, '--memory', '1', '--jobs', '1', '--save', image];
    expect((await backplane(['explore', ...words, '-c', `${BUILD_TOY}; ${TEST_TOY}`])).status).toBe(3);

    const window = await open({ words: [image, '--mount', folder] });
    const [debug, explorer, inspector] = ['Debugger', 'Explorer', 'Inspector'].map((name) => window.region(name));
    const textOf = (locator) => expect.poll(() => locator.textContent(), PATIENTLY);
    await textOf(debug).toContain('Just before output-differs');
    await textOf(debug).toContain(`toy_lib.c:${LINE - 1}`);
    await window.screenshot('explorer-image');
    await window.choose('Debug', 'Continue');
    await window.see(/result 0/);

    await window.choose('Debug', 'Race Explorer');
    await explorer.getByLabel('Commands to explore').fill(`wd /host; ${TEST_TOY}`);
    await window.press('Explore');
    await textOf(explorer).toContain('The search was exhaustive.');
    await textOf(explorer.locator('.finding')).toContain(`between lines ${LINE - 1} and ${LINE} of toy_lib.c`);
    await window.screenshot('explorer-found');
    await window.press('Replay');
    await textOf(debug).toContain('Just before output-differs');
    await textOf(debug).toContain(`toy_lib.c:${LINE - 1}`);
    await window.screenshot('explorer-replay');
    await window.choose('Debug', 'Continue');
    await window.see(/result 0/);

    await window.choose('Debug', 'Inject a Fault');
    await inspector.getByLabel('Fault', { exact: true }).selectOption('device-error bm0 hang');
    await window.press('Inject');
    await textOf(inspector.getByLabel('Waiting faults')).toBe('device-error bm0 hang, at its next chance');
    await window.screenshot('explorer-faults');
    await window.press('Cancel All');
    await textOf(inspector).toContain('No fault is waiting.');
    expect(window.pageErrors).toEqual([]);
  }, 300_000);
});
