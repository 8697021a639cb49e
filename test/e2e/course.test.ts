import { join } from 'node:path';
import { expect, it } from 'vitest';
import { backplane } from '../cli/backplane.ts';
import { scratchFolder } from '../support/outside.ts';
import { inElectron, PATIENTLY } from './workstation.ts';

const ANSWER =
  'repeat until card^.status <> card_busy; if card^.status = card_error then status.all := store_$io_error else';

inElectron('the course', (open) => {
  it('takes a learner through lesson 1, and keeps the mark in the image', async () => {
    const window = await open();
    const { page } = window;
    const [course, inspector, debug] = ['Course', 'Inspector', 'Debugger'].map((name) => window.region(name));
    const pad = window.region('/user/lesson1/driver.pas');
    const textOf = (locator) => expect.poll(() => locator.textContent(), PATIENTLY);

    await window.screenshot('course-welcome');
    await window.press('Take the course');
    await textOf(course).toMatch(/0 of 6 passed.*Not started.*Polling a register.*That is polling/s);
    await window.press('Start in Pascal');
    await textOf(pad).toContain('YOUR PART');
    await window.screenshot('course-started');

    await window.press('Check');
    await window.see(/buffer-touched.*Lesson 1 failed/s);
    await textOf(course).toContain('The last check failed');
    await window.screenshot('course-failed');

    // The lesson's look at the card.
    await window.choose('Debug', 'Inspector');
    const stopAtStart = inspector.getByRole('checkbox', { name: 'Stop on a write of command' });
    await stopAtStart.click();
    await page.keyboard.press('Alt+6');
    await window.press('Try');
    await textOf(debug).toContain('driver.pas');
    await window.screenshot('course-stopped');
    await window.choose('Debug', 'Inspector');
    await textOf(inspector.locator('[data-register="status"]')).toMatch(/10\d{8}busy/);
    await window.screenshot('course-inspector');
    await stopAtStart.click();
    await window.choose('Debug', 'Continue');
    await window.see(/try: received\[0\] is 0/);

    // Check saves the pad itself.
    await window.choose('Help', 'Course');
    await window.press('Edit');
    await pad.getByText('YOUR PART').click();
    await page.keyboard.press('End');
    await page.keyboard.insertText(`\n  ${ANSWER}`);
    await window.press('Check');
    await window.see(/Lesson 1 passed/);
    await textOf(course).toMatch(/1 of 6 passed.*Lesson 1 ✓.*Passed/s);
    await window.screenshot('course-passed');

    await course.getByRole('tab', { name: 'Lesson 2' }).click();
    await window.press('Start in C');
    await textOf(window.region('/user/lesson2/interrupt.c')).toContain('YOUR PART');
    await window.screenshot('course-two-files');

    const image = join(scratchFolder(), 'learner.dnode');
    await window.choose('File', 'Save Node As…');
    await window.answer(image);
    await window.seeTitle('learner.dnode');
    const { output } = await backplane(['run', image, '-c', 'course']);
    expect(output).toMatch(/Lesson 1: .* passed\nLesson 2: .* started\nLesson 3: .* not started\n/);
    expect(window.pageErrors).toEqual([]);
  }, 300_000);
});
