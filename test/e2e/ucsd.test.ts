import { expect, it } from 'vitest';
import { inElectron, PATIENTLY } from './workstation.ts';

const MEMO = [
  'program memo; var f: text; s: string;',
  "segment procedure create; begin rewrite(f, 'letter'); writeln(f, 'Dear Sir'); close(f, lock) end;",
  "segment procedure view; begin readln(f, s); writeln(s, '?'); readln(s); writeln('noted: ', s) end;",
  "begin {$I-} reset(f, '@^1'); {$I+} if ioresult = 0 then view else create end.",
];

inElectron('a UCSD program', (open) => {
  it('is started by its document, in a pad with its title, and shows its segments on the timeline', async () => {
    const window = await open();
    const source = MEMO.map((line) => `"${line}"`).join(' ');
    await window.enter(`args ${source} >memo.pas; pas memo -ucsd; bind memo.bin -sig MEMO -bundle -title Memo -b memo`);
    await window.enter('memo; opendoc letter -i');
    await window.see(/type TEXT, signature MEMO/);
    await window.enter('chn letter letter+1; args renamed');
    await window.see(/\nrenamed/);
    await window.press('Files');
    await window.page.getByRole('option', { name: /^letter/ }).dblclick();
    await window.region('Memo').waitFor();
    await window.see(/^Dear Sir\?/);
    await window.enter('yes');
    await window.see(/noted: yes/);
    await window.screenshot('ucsd-document');

    await window.choose('Debug', 'Timeline');
    const timeline = window.region('Timeline');
    await timeline.getByRole('textbox', { name: 'Filter' }).fill('segment');
    await expect
      .poll(() => timeline.getByRole('table').textContent(), PATIENTLY)
      .toMatch(/load segment CREATE.*load segment VIEW/s);
    await window.screenshot('ucsd-timeline');
  });
});
