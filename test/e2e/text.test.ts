// Files, pasted text and a guest's output in the window, and what the window does after bad luck.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { decodeImage } from '../../main/core/image/image.ts';
import { killWorker, leaveRoom, UNLUCKY } from '../support/mishaps.ts';
import { describeWith, scratchFolder } from '../support/outside.ts';
import { SAVED_FORMS } from '../support/saved-forms.ts';
import { openWorkstation, PATIENTLY } from './workstation.ts';

const LONG = { timeout: 400_000 };
const eventually = (read) => expect.poll(read, PATIENTLY);
const autosavedDraft = (home) =>
  readdirSync(home, { recursive: true })
    .filter((name) => name.endsWith('.dnode'))
    .some((name) => 'draft' in decodeImage(readFileSync(join(home, name))).state.kernel.disk.root.entries.user.entries);
const linesOf = async (place) => (await place.locator('.cm-line').allTextContents()).join('\n');

function paste(place, text) {
  return place.locator('.cm-content').evaluate((content, pasted) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', pasted);
    content.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }));
  }, text);
}

describeWith({ tools: ['chromium', 'prlimit'] }, 'the window', () => {
  it("keeps a file's form, names what was pasted, and shows a guest's text as text", LONG, async () => {
    const folder = scratchFolder();
    const onHost = (name) => readFileSync(join(folder, name));
    const wide = SAVED_FORMS['UTF-16BE with a mark'];
    const markup = '<img src=x onerror=alert(1)>';
    const program = 'program p;\nvar n: integer;\nbegin\n\tn := 1; { café }\n\twriteln(n)\nend.\n';
    const files = {
      'p.pas': wide(program),
      'old.c': Buffer.from('/* é */\r\nint a;\rint b;\n\x1a', 'latin1'),
      'edit.dm': wide("CE OLD.C\n[3,1]\nES '/* € */@n'\n"),
      escapes: `\x1b[1mbold\x1b[0m \x1b]8;;http://127.0.0.1:1/\x07link\x1b]8;;\x07 \x1b]52;c;aGk=\n${markup}\n`,
      [markup]: markup,
    };
    for (const [name, data] of Object.entries(files)) writeFileSync(join(folder, name), data);
    const window = await openWorkstation('Chromium', { words: ['--mount', folder] });
    const { page } = window;

    await window.enter('catf escapes');
    await window.see('bold ^[]8;;http://127.0.0.1:1/link^[]8;; ^[]52;c;aGk=\n<img src=x onerror=alert(1)>');
    await window.dm('ce p.pas');
    const source = window.region('/host/p.pas');
    await source.getByText('UTF-16BE BOM CRLF').waitFor();
    await paste(source, '\ufeff{ 日本 }\r{ two }\r\n\x1a');
    await page.keyboard.press('Control+s');
    await eventually(() => onHost('p.pas')).toEqual(wide(`{ 日本 }\n{ two }\n${program}`));
    await window.dm('wc –q');
    await window.seeNotice('wc –q has a long dash; type - instead');
    await window.screenshot('text-wide');

    await window.dm('cmdf edit.dm');
    const old = window.region('/host/old.c');
    await eventually(() => linesOf(old)).toBe('/* é */\nint a;\n/* € */\nint b;\n');
    await old.getByText('Latin-1 mixed line ends ^Z').waitFor();
    await window.choose('File', 'Save Pad');
    await page.getByRole('dialog').waitFor();
    await window.screenshot('text-misfit');
    expect(await window.answerInPage('Cancel')).toContain('is in Latin-1, which has no "€" (line 3)');
    expect(onHost('old.c')).toEqual(files['old.c']);
    await window.choose('File', 'Save Pad');
    await window.answerInPage('Save as UTF-8');
    await eventually(() => onHost('old.c').toString()).toBe('/* é */\r\nint a;\r/* € */\nint b;\n\x1a');

    await window.dm(`cv '${markup}'`);
    await eventually(() => linesOf(window.region(`/host/${markup}`))).toBe(markup);
    await window.press('Files');
    await window.region('Files').getByRole('option', { name: markup }).waitFor();
    expect(await page.locator('img[src="x"]').count()).toBe(0);

    await window.enter('pas p -dba; bind p.bin -b p; debug p');
    await window.enter('break 7');
    await window.enter('continue');
    await window.see(/ 7\s+writeln\(n\)/);
    await page.keyboard.press('Alt+1');
    const current = window.region('Debugger').locator('.cm-line.tint-current');
    await eventually(() => current.allTextContents()).toEqual(['\twriteln(n)']);
    await window.screenshot('text-debugger');

    // A screen that gets its bytes unfiltered, as a serial line's does. xterm underlines a link.
    await window.choose('Node', 'New Host Shell');
    const screen = window.region('host shell 1');
    await screen.waitFor();
    await page.keyboard.type('head -1 escapes; printf "\\007\\033[4mun%s\\033[0m\\n" derlined\n');
    await window.see(/bold link[\s\S]*underlined/);
    expect(await screen.locator('[class*="xterm-underline"]').allTextContents()).toEqual(['underlined']);
    expect(window.pageErrors).toEqual([]);
  });

  it('loses nothing that was saved to a full disk or a dead worker, and goes on', LONG, async () => {
    const [folder, home] = [scratchFolder(), scratchFolder()];
    const [image, note] = [join(folder, 'a.dnode'), join(folder, 'note')];
    writeFileSync(note, 'old\n');
    const env = { ...UNLUCKY, BACKPLANE_AUTOSAVE_SECONDS: '3600' };
    const window = await openWorkstation('Chromium', { words: ['--mount', folder], home, env });
    const { keyboard } = window.page;
    await window.choose('File', 'Save Node');
    await window.answer(image);
    await window.seeNotice('Saved');
    const saved = readFileSync(image);

    leaveRoom(window.process, 10);
    await window.dm("ce note;es 'more than there is room for'");
    await window.region('/host/note').getByText('(modified)').waitFor();
    await keyboard.press('Control+s');
    await window.seeNotice('"/host/note"');
    await window.choose('File', 'Save Node');
    await window.seeNotice('The node is not saved, and no file has changed.');
    await window.screenshot('text-full');
    expect([readFileSync(note, 'utf8'), readFileSync(image).equals(saved)]).toEqual(['old\n', true]);
    leaveRoom(window.process, 'unlimited');
    await window.dm('pw');
    await eventually(() => readFileSync(note, 'utf8')).toBe('more than there is room forold\n');

    await window.choose('File', 'Save Node');
    await window.seeNotice('Saved');
    await window.dm("ce /user/draft;es 'written to the node@n'");
    await window.region('/user/draft').getByText('(modified)').waitFor();
    await keyboard.press('Control+s');
    await eventually(() => autosavedDraft(home)).toBe(true);
    killWorker(window.process);
    await window.seeNotice('The node crashed (its thread has ended). It is back as it was last autosaved.');
    await eventually(() => linesOf(window.region('/user/draft'))).toBe('written to the node\n');
    await window.screenshot('text-recovered');
    await window.enter('catf /user/draft note');
    await window.see(/written to the node\nmore than there is room forold/);
  });
});
