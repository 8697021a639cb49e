// The windows themselves. They are the same page in both hosts, so one host is enough.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { describeWith, scratchFolder } from '../support/outside.ts';
import { openWorkstation, PATIENTLY } from './workstation.ts';

const EXAMPLES = '/domain_examples/gpio_examples';
const LONG = { timeout: 300_000 };

/** Answers each of three characters with the one after it. */
const ECHO = `#include "${EXAMPLES}/uart_example/uart.h"
int main(void) {
  status_$t status; char letter; int left = 3;
  uart_$write(4, "ready ", 6, &status);
  while (left > 0) if (uart_$read(4, &letter, 1, 1000, &status)) { letter++; left--; uart_$write(4, &letter, 1, &status); }
  uart_$read(4, &letter, 1, 1000, &status);
  return 0;
}
`;

const eventually = (look) => expect.poll(look, PATIENTLY);
const linesOf = async (pad) => (await pad.locator('.cm-line').allTextContents()).join('\n');

describeWith({ tools: ['chromium'] }, 'the Display Manager', () => {
  it('suspends a process, loads a font, and logs out', LONG, async () => {
    const window = await openWorkstation('Chromium');
    const titles = () => window.page.getByRole('region').evaluateAll((all) => all.map((each) => each.ariaLabel));
    const fontSize = () => window.page.locator('.xterm-rows').evaluate((rows) => getComputedStyle(rows).fontSize);

    await window.dm('ds process_1');
    await window.seeNotice('process_1 is suspended');
    await window.enter('args woken >/tmp/order; catf /tmp/order');
    await window.dm('cv /tmp/order');
    await window.seeNotice('File not found');
    await window.dm('dc process_1');
    await window.see(/^woken$/m);

    await window.dm('fl /sys/dm/fonts/f9x19');
    await eventually(fontSize).toBe('19px');
    await window.screenshot('font');
    await window.dm('fl gothic');
    await window.seeNotice('No such font');

    await window.dm("fl std; ce /tmp/draft; es 'unsaved'; lo");
    await window.answerInPage('Cancel');
    await window.seeNotice('Not logged out');
    await window.dm('ex');
    await window.answerInPage('Save');
    await eventually(titles).toEqual(['boot_shell']);
    await window.dm('shut -f');
    await window.answerInPage('EX AEGIS');
    await window.see('The node has restarted.');
    await window.dm('lo');
    await eventually(titles).toEqual(['process_4']);
    await window.enter('catf /tmp/draft; pst');
    await window.see(/unsaved/);
    await window.screenshot('logged-out');
    expect(window.pageErrors).toEqual([]);
  });

  it('runs the sample at a click, and arranges windows by command, key and mouse', LONG, async () => {
    const window = await openWorkstation('Chromium');
    const { page, input } = window;
    const { keyboard, mouse } = page;
    await window.press('Build and run the sample');
    await window.see('bm_test passed.');
    await window.screenshot('welcome');

    await keyboard.type('catf bm_t');
    await keyboard.press('Tab');
    await page.locator('.candidates', { hasText: 'bm_test.pas' }).waitFor();
    expect(await input.inputValue()).toBe('catf bm_test');
    await keyboard.press('ArrowUp');
    expect(await input.inputValue()).toMatch(/aqdev \/dev\/bm -c bm_test$/);
    await input.fill('');

    await keyboard.press('Alt+l');
    await window.enter("args '<b>held</b>'; xdmc msg ran");
    await window.seeNotice('ran');
    expect(await window.transcript()).not.toContain('held');
    await window.press('Held: release');
    await window.see(/\n<b>held<\/b>$/);
    await keyboard.press('Control+f');
    await keyboard.type('passed');
    await page.locator('.xterm-selection div').first().waitFor({ state: 'attached' });
    await window.screenshot('find');
    await keyboard.press('Escape');

    await window.dm('(100,100)dr;(600,400) cp -n second /com/sh');
    const second = window.region('second');
    const desk = await page.getByRole('main').boundingBox();
    const place = async () => {
      const { x, y, width, height } = await second.boundingBox();
      return [x - desk.x, y - desk.y, width, height].map(Math.round);
    };
    await eventually(place).toEqual([100, 100, 500, 300]);
    await window.dm('(590,390)dr;(690,440)wg;(200,200)dr;(220,210)wm');
    await eventually(place).toEqual([120, 110, 600, 350]);
    await mouse.move(desk.x + 400, desk.y + 122);
    await mouse.down();
    await mouse.move(desk.x + 450, desk.y + 162);
    await mouse.up();
    await eventually(place).toEqual([170, 150, 600, 350]);

    await window.dm("kd f3 es 'args &'; es &'Word: '; en ke; kd f3");
    await window.seeNotice("es 'args &'");
    await window.dm("kd f3 es 'args '; es &'Word: '; en ke");
    await keyboard.press('F3');
    await page.getByLabel('Word:').fill('defined');
    await keyboard.press('Enter');
    await window.see(/args defined\ndefined$/);
    await window.dm('wc');
    await window.seeNotice('Pad still active');
    await window.dm("es 'args unseen'; icon; nonsense");
    await window.seeNotice('Unknown command name');
    await page.getByRole('button', { name: 'Restore second' }).waitFor();
    await window.dm('icon second; en; icon; mono');
    await page.getByRole('button', { name: 'New output in second' }).waitFor();
    await page.getByRole('menubar').getByText('File').click();
    await window.screenshot('mono');
    await keyboard.press('Escape');

    await page.reload();
    await window.press('Restore second');
    await eventually(place).toEqual([170, 150, 600, 350]);
    expect(await second.locator('.banner').evaluate((banner) => getComputedStyle(banner).backgroundColor)).toBe(
      'rgb(0, 0, 0)',
    );
    await window.dm('kd f3');
    await window.seeNotice("&'Word: '");
    await window.dm('wc -a; eef; inv');
    await second.waitFor({ state: 'detached' });
    await keyboard.press('F1');
    await window.screenshot('pick');
    await window.pick('kd');
    await window.region('/sys/help/dm/kd.hlp').getByTitle('Read-only').waitFor();
    await window.screenshot('inverse');
    expect(window.pageErrors).toEqual([]);
  });

  it("keeps a file's form, follows its changes, and never drops a pad unasked", LONG, async () => {
    const folder = scratchFolder();
    const file = join(folder, 'old.c');
    const onHost = () => readFileSync(file, 'latin1');
    writeFileSync(file, '/* café */\r\nint one, once;\r\n', 'latin1');
    const window = await openWorkstation('Chromium', { words: ['--mount', folder] });
    const { keyboard } = window.page;
    const pad = window.region('/host/old.c');
    await window.press('Files');
    await window.region('Files').getByRole('option', { name: /old.c/ }).waitFor();
    await keyboard.press('Enter');
    await pad.getByText('Latin-1 CRLF').waitFor();
    await window.dm("pt;dr;pb;s/on{?}/<@1&>/;2;xc;xp;es 'é';pw");
    const changed = '/* café */\r\nint <eone>, <conc>e;\r\néint <eone>, <conc>e;\r\n';
    await eventually(onHost).toBe(changed);
    expect(readFileSync(`${file}.bak`, 'latin1')).toContain('int one, once;');

    writeFileSync(file, 'ab\ncd\n');
    await eventually(() => linesOf(pad)).toBe('ab\ncd\n');
    await window.dm('[1,1]dr;[2,2]xd -r;[1,2]xp -r;cc;pt;ei');
    await eventually(() => pad.count()).toBe(2);
    await eventually(() => pad.last().getByTitle('Insert').count()).toBe(0);
    await keyboard.type('X');
    await eventually(() => linesOf(pad.first())).toBe('Xa\ndc\n');
    await keyboard.press('Alt+q');
    writeFileSync(file, 'theirs\n');
    await pad.getByText('The file has changed under this pad.').waitFor();
    await window.screenshot('files');
    await window.press('Close /host/old.c');
    expect(await window.answerInPage('Save')).toBe('Save the changes to /host/old.c?');
    await window.page.getByRole('button', { name: 'Overwrite' }).waitFor();
    await window.screenshot('question');
    await window.answerInPage('Cancel');
    await window.dm('wc old.c -q');
    expect(await window.answerInPage('Cancel')).toBe('File modified. OK to quit?');
    expect(onHost()).toBe('theirs\n');
    await window.press('Write the pad');
    await eventually(onHost).toBe('Xa\ndc\n');
    expect(window.pageErrors).toEqual([]);
  });

  it('works from the keyboard alone, and runs scripts', LONG, async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'bad.c'), 'int good;\nint bad = nowhere;\n');
    writeFileSync(join(folder, 'quiet.dm'), "# No window comes of this.\ncpo cpf bad.c 'a copy'\npn kept.txt\n");
    writeFileSync(join(folder, 'loop.dm'), 'cmdf loop.dm\n');
    const window = await openWorkstation('Chromium', { words: ['--mount', folder] });
    const { page, input } = window;
    const { keyboard } = page;
    const press = async (...keys) => {
      for (const key of keys) await keyboard.press(key);
    };
    const hasKeyboard = (locator) =>
      eventually(() => locator.evaluate((element) => element === document.activeElement)).toBe(true);
    await hasKeyboard(input);
    await keyboard.type('cc bad.c\n');
    await window.seeNotice('F8');
    await press('F8');
    const pad = window.region('/host/bad.c');
    await pad.getByText('2:11').waitFor();
    await hasKeyboard(pad.getByRole('textbox'));
    // A dialog gives the caret back, here and in the input pad below.
    await press('Control+p', 'a', 'Escape', 'x');
    await pad.getByText('xnowhere').waitFor();
    await press('Alt+k', 'Shift+F6', 'Shift+F6');
    await hasKeyboard(input);
    await keyboard.type('cc bad.c\n');
    await window.seeNotice('compiled without the changes');
    await press('Shift+F6', 'Alt+y');
    await pad.waitFor({ state: 'detached' });
    expect(readFileSync(join(folder, 'bad.c'), 'utf8')).toBe('int good;\n');

    await hasKeyboard(input);
    await press('Control+r', 'a', 'Escape');
    await keyboard.type('while not existf stop do args >/dev/null; enddo\nargs late\n');
    await page.locator('.typed-ahead', { hasText: /^args late/ }).waitFor();
    await press('ArrowUp');
    await eventually(() => input.inputValue()).toBe('args late');
    writeFileSync(join(folder, 'stop'), '');
    await keyboard.type('r\n');
    await window.see(/enddo\n\$ args later\nlater$/);

    await window.dm('cmdf quiet.dm; cmdf loop.dm');
    await window.seeNotice('nested more than 8 deep');
    await eventually(() => existsSync(join(folder, 'a copy'))).toBe(true);
    await eventually(() => page.locator('.window').count()).toBe(2);
    expect(readFileSync(join(folder, 'kept.txt'), 'utf8')).toMatch(/^\$ cc bad.c\n.*\nlater\n$/s);

    await keyboard.type(`${EXAMPLES}/bm_example/build_ddf.sh; cpf /dev/bm device; args copied\n`);
    await window.see(/copied$/);
    await press('Control+Shift+E');
    const files = window.region('Files');
    await files.getByRole('option', { name: /device/ }).waitFor();
    await press('Delete');
    await page.getByRole('dialog', { name: 'Delete /host/a copy?' }).waitFor();
    await press('Enter');
    await eventually(() => existsSync(join(folder, 'a copy'))).toBe(false);
    await press('d', 'Enter');
    await eventually(() => page.getByLabel('-cleanup_routine', { exact: true }).inputValue()).toBe('bm_$cleanup');
    await page.getByLabel('-debug').focus();
    await press('Space');
    await page.getByText('Version 3, because of -debug.').waitFor();
    await window.screenshot('version');
    await press('Alt+q');
    await page.getByRole('dialog', { name: 'Write the changes to the DDF?' }).waitFor();
    await window.screenshot('ask');
    await press('Enter');
    await window.seeNotice('Wrote /host/device');
    expect(readFileSync(join(folder, 'device')).readUInt16BE(0)).toBe(3);

    await press('Control+Shift+P');
    await keyboard.type('tile\n');
    const shell = window.region('process_1');
    await eventually(async () => (await files.boundingBox()).x - (await shell.boundingBox()).x).toBeGreaterThan(500);
    expect(window.pageErrors).toEqual([]);
  });

  it('shows the frame buffer, changes the model, and talks on a serial line', LONG, async () => {
    const window = await openWorkstation('Chromium');
    const { page } = window;
    const answer = join(scratchFolder(), 'answer');
    const colours = () =>
      page.getByRole('img', { name: 'What fb0 shows' }).evaluate((canvas) => {
        const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
        return new Set(new Uint32Array(data.buffer)).size;
      });
    await window.choose('Node', 'Frame Buffer Picture');
    await eventually(colours).toBe(1);
    await window.enter(`wd ${EXAMPLES}/fb_example; build_lib.sh; build_ddf.sh; aqdev /dev/fb -c fb_test`);
    await eventually(colours).toBeGreaterThan(4);
    await window.screenshot('picture');
    await window.press('Close fb0 picture');

    await window.dm("ce /tmp/draft; es 'not saved'");
    await window.region('/tmp/draft').getByText('(modified)').waitFor();
    await window.press('Set-up');
    const setup = window.region('Node set-up');
    await window.press('mt0: Attach a file…');
    await window.answerInPage('/tmp/reel');
    await setup.getByText('/tmp/reel').waitFor();
    await window.press('Add the card');
    await setup.getByLabel('Unit of bm1').fill('2');
    await setup.getByText('bm1 clashes with bm0').waitFor();
    await window.screenshot('setup');
    await setup.getByLabel('Model').selectOption('dn3000');
    await window.press('Apply and restart');
    await window.answerInPage('Restart');
    await window.see('*** Node Restarted ***');
    await eventually(() => linesOf(window.region('/tmp/draft'))).toBe('not saved');

    await window.press('uart0: Open the line');
    await window.press('Show /tmp/draft');
    await window.dm(`ce /tmp/echo.c; es '${ECHO.replaceAll('\n', '@n')}'; pw`);
    await window.seeNotice('Wrote /tmp/echo.c');
    await window.enter(
      `wd ${EXAMPLES}/uart_example; build_lib.sh; build_ddf.sh; cc /tmp/echo.c; aqdev /dev/uart0 -c echo.bin`,
    );
    await window.press('Show uart0 line');
    await window.see('ready');
    await page.keyboard.type('hal');
    await window.see('ibm');
    await window.screenshot('line');
    await window.press('Close uart0 line');

    await window.choose('Node', 'Join a Serial Line to a Host Program…');
    await window.answerInPage('uart0');
    await window.answerInPage(`stty raw -echo; (head -c 6; printf vms >&2; head -c 3) >${answer}`);
    await eventually(() => existsSync(answer)).toBe(true);
    await window.enter('aqdev /dev/uart0 -c echo.bin');
    await eventually(() => readFileSync(answer, 'utf8')).toBe('ready wnt');
    expect(window.pageErrors).toEqual([]);
  });
});
