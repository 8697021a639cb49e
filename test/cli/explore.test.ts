import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { RACES } from '../core/debug/explorer/races.ts';
import { BUILD_TOY, lineOf, TEST_TOY, toyFiles } from '../core/debug/explorer/toy-driver.ts';
import { scratchFolder } from '../support/outside.ts';
import { backplane, startBackplane } from './backplane.ts';

const RACE = RACES['a ring-buffer index moved before its entry is stored'];
const COMMANDS = `${BUILD_TOY}; ${TEST_TOY}`;

function project(parts) {
  const root = scratchFolder();
  const [folder, report, image] = ['driver', 'report.json', 'failure.dnode'].map((name) => join(root, name));
  mkdirSync(folder);
  for (const [name, text] of Object.entries(toyFiles(parts))) writeFileSync(join(folder, name), text);
  const words = ['explore', '--mount', folder, '--memory', '1', '--report', report];
  return { folder, image, words, findings: () => JSON.parse(readFileSync(report, 'utf8')).findings };
}

describe('backplane explore', { timeout: 120_000 }, () => {
  it('exits 3 for a race, reports its line, and saves an image that run replays', async () => {
    const { folder, image, words, findings } = project(RACE);
    const { status, output, errors } = await backplane([...words, '--jobs', '2', '--save', image, '-c', COMMANDS]);
    const line = lineOf(RACE, 'here');
    expect(status, errors).toBe(3);
    expect(output.match(/result \d+/g)).toEqual(['result 42']);
    expect(findings()).toMatchObject([{ rule: 'output-differs', file: 'toy_lib.c', line }]);
    expect(errors).toContain(`the interrupt of bm0 came between lines ${line - 1} and ${line} of toy_lib.c`);
    expect(errors).toContain('The search was exhaustive.');
    expect((await backplane(['run', image, '--mount', folder])).output).toContain('result 0\n');
  });

  it('gives every run the same input and the same folder, which only the normal run writes to', async () => {
    const main = `#include <stdio.h>
      int run(void);
      int main(void) {
        char word[20], old[20]; int result = run(); FILE *file = fopen("log", "r");
        fscanf(file, "%s", old); fclose(file); scanf("%s", word);
        file = fopen("log", "a"); fprintf(file, "%s", word); fclose(file);
        printf("%s %s %d\\n", old, word, result); return 0;
      }`;
    const { folder, words, findings } = project({ ...RACE, run: RACE.mended, main });
    writeFileSync(join(folder, 'log'), 'first');
    writeFileSync(join(folder, 'doomed'), 'text\n');
    const commands = `${COMMANDS}; catf log doomed; crd made; chn doomed moved; dlf moved; ld -c`;
    const { status, output, errors } = await backplane([...words, '--jobs', '1', '-c', commands], { input: 'typed\n' });
    expect([status, findings()], errors).toEqual([0, []]);
    expect(errors).toMatch(/Moving 1 event: [1-9]\d* timings/);
    expect(output).toContain('first typed 42\n');
    expect(readFileSync(join(folder, 'log'), 'utf8')).toBe('firsttyped');
    expect(readdirSync(folder).filter((name) => !name.startsWith('toy'))).toEqual(['log', 'made']);
  });

  it('ends with a summary on Ctrl-C', async () => {
    const run = 'int i; for (i = 0; i < 30; i++) { cb.done = 0; START(WRITE); if (await()) return -1; } return 0;';
    const { words } = project({ run });
    const { child, ended, output } = startBackplane([
      ...words,
      '--jobs',
      '1',
      '--depth',
      '9',
      '--budget',
      '9999999',
      '-c',
      COMMANDS,
    ]);
    await expect.poll(output, { timeout: 60_000 }).toContain('released');
    // The normal run ends a moment after its last line.
    await new Promise((resolve) => setTimeout(resolve, 1000));
    child.kill('SIGINT');
    const { status, errors } = await ended;
    expect(errors).toContain('The search was cancelled, and so was not exhaustive.');
    expect(status).toBe(4);
  });

  it.each([
    [['-c', 'args hello'], 0, 'the commands acquired no device'],
    [['-c', 'no_such_command'], 1, 'the commands fail under normal timing'],
    [['--limit', '0.01', '-c', 'while ((true)) do args x >/dev/null; enddo'], 4, 'limit of emulated time'],
    [['--card', 'nothing', '-c', 'args'], 2, 'nothing'],
    [['--shard', '3/2', '-c', 'args'], 2, 'i from 1 to n'],
    [['--ignore-output', '(', '-c', 'args'], 2, 'a regular expression'],
    [[], 2, "'-c <commands>' not specified"],
  ])('%j exits %i', async (words, expected, text) => {
    const { status, errors } = await backplane(['explore', '--jobs', '1', ...words]);
    expect(errors).toContain(text);
    expect(status).toBe(expected);
  });
});
