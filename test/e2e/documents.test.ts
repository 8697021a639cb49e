import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { backplane } from '../cli/backplane.ts';
import { scratchFolder } from '../support/outside.ts';
import { inBothHosts, QUICK_AUTOSAVE, untilAutosaved } from './workstation.ts';

inBothHosts('a node as a document', (open) => {
  it('is saved, guarded and opened again, and trades files with the host', async () => {
    const folder = scratchFolder();
    const image = join(folder, 'mon nœud.dnode');
    const window = await open();
    await window.enter('wd /tmp; args mine >note');
    await window.seeTitle('Untitled (not saved)');
    await window.choose('File', 'Save Node');
    await window.answer(image);
    await window.seeTitle('mon nœud.dnode');
    const taken = await backplane(['run', image, '--save', image], { input: 'catf note\n' });
    expect(taken).toMatchObject({ status: 0, output: 'mine\n' });

    await window.choose('File', 'Save Node');
    expect(await window.answer('Overwrite')).toContain('Another program has changed');
    await window.seeNotice('Saved');

    writeFileSync(join(folder, 'letter.dnode'), 'from the host\n');
    await window.choose('File', 'Open Node…');
    await window.answer(join(folder, 'letter.dnode'));
    await window.seeNotice('letter.dnode: this is not a Backplane node image');
    await window.choose('File', 'Import…');
    await window.answer(join(folder, 'letter.dnode'));
    await window.seeNotice('Imported 1 file as /tmp/letter.dnode');
    await window.choose('File', 'Export…');
    await window.answerInPage('/tmp');
    await window.answer(join(folder, 'out'));
    await window.seeNotice('Exported 2 files');
    expect(readFileSync(join(folder, 'out/letter.dnode'), 'utf8')).toBe('from the host\n');
    await window.choose('File', 'Mount a Folder…');
    await window.answer(join(folder, 'out'));
    await window.seeNotice('is now /host');
    await window.enter('catf /host/note');
    await window.see(/\nmine$/);

    await window.choose('File', 'New Node');
    expect(await window.answer('Cancel')).toBe('Save the changes to mon nœud.dnode?');
    await window.choose('File', 'New Node');
    await window.answer('Save');
    await window.seeTitle('Untitled');
    await window.see(/^$/);
    await window.choose('File', 'Open Node…');
    await window.answer(image);
    await window.see(/catf \/host\/note\nmine$/);

    await window.page.evaluate(
      (bytes) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([Uint8Array.from(bytes)], 'dropped.dnode'));
        document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
      },
      [...readFileSync(image)],
    );
    await window.seeTitle('Untitled');
    await window.see(/\nmine$/);
    expect(window.pageErrors).toEqual([]);
  });

  it('comes back after the app is killed', async () => {
    const home = scratchFolder();
    const first = await open({ home, env: QUICK_AUTOSAVE });
    await first.enter('args precious >note; args written');
    await untilAutosaved(home, '\nwritten\n');
    first.process.kill('SIGKILL');
    await once(first.process, 'exit');

    const second = await open({ home });
    await second.seeNotice('Recovered');
    await second.enter('catf note');
    await second.see(/written\n\$ catf note\nprecious$/);
    await second.choose('File', 'Save Node');
    await second.answer(join(home, 'kept'));
    await second.seeTitle('kept.dnode');
    await second.quit();
    expect(readdirSync(join(home, 'autosaves'))).toEqual([]);
  });
});
