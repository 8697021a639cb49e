import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { backplane } from '../cli/backplane.ts';
import { describeWith, scratchFolder } from '../support/outside.ts';
import { ELECTRON_NEEDS, electronRuntime } from './desktop.ts';
import { openWorkstation, QUICK_AUTOSAVE, untilAutosaved } from './workstation.ts';

describeWith(ELECTRON_NEEDS, 'the app', () => {
  it('opens an image in every way, and asks before it quits', async () => {
    const home = scratchFolder();
    const [first, second, third] = ['un é.dnode', 'deux.dnode', 'trois.dnode'].map((name) => join(home, name));
    await backplane(['new', first]);
    for (const copy of [second, third]) copyFileSync(first, copy);
    const window = await openWorkstation('Electron', { home, words: [first] });
    const { app } = window;
    await window.seeTitle('un é.dnode');

    const DISPLAY = await app.evaluate(() => process.env.DISPLAY);
    const env = { BACKPLANE_HOME: home, DISPLAY, ELECTRON_OVERRIDE_DIST_PATH: electronRuntime() };
    expect((await backplane(['deux.dnode'], { env, cwd: home })).status).toBe(0);
    await window.seeTitle('deux.dnode');

    await app.evaluate((electron, path) => electron.app.emit('open-file', { preventDefault() {} }, path), third);
    await window.seeTitle('trois.dnode');

    await app.evaluate(({ Menu }) => Menu.getApplicationMenu().getMenuItemById('recent').submenu.items[2].click());
    await window.seeTitle('un é.dnode');

    await window.choose('Node', 'New Shell');
    await window.page
      .getByRole('textbox', { name: /^Input for/ })
      .nth(1)
      .waitFor();
    await window.enter('args kept >note; args done');
    await window.see(/\ndone$/);
    await app.evaluate((electron) => electron.app.quit());
    expect(await window.answer('Cancel')).toBe('Save the changes to un é.dnode?');
    await window.enter('args still here');
    await window.see(/\nhere$/);
    await window.quit('Save');
    expect((await backplane(['run', first, '-c', 'catf note'])).output).toBe('kept\n');
  });

  it('brings a node back from its autosave when the worker dies', async () => {
    const home = scratchFolder();
    const window = await openWorkstation('Electron', { home, env: QUICK_AUTOSAVE });
    await window.app.evaluate(() => void process.once('worker', (worker) => Object.assign(globalThis, { worker })));
    await window.enter('args old');
    await window.seeTitle('Untitled (not saved)');
    await window.choose('File', 'New Node');
    await window.answer("Don't Save");
    await window.see(/^$/);
    await window.enter('args precious >note; args written');
    await untilAutosaved(home, '\nwritten\n');
    await window.app.evaluate(() => globalThis.worker.terminate());
    await window.seeNotice('back as it was last autosaved');
    await window.enter('catf note');
    await window.see(/written\n\$ catf note\nprecious$/);
  });

  it('says why an image does not open, and starts on a fresh node', async () => {
    const image = join(scratchFolder(), 'bad.dnode');
    writeFileSync(image, 'rubbish');
    const window = await openWorkstation('Electron', { words: [image] });
    await window.seeNotice('bad.dnode: this is not a Backplane node image');
    await window.seeTitle('Untitled');
    await window.quit();
  });
});
