import { describe, expect, it } from 'vitest';
import { C, PASCAL } from './answers.ts';
import { check, learnerAt } from './learner.ts';

const ERROR = 3;

function expectPass({ severity, report }) {
  expect(report).toMatch(/ok Releasing the device Lesson \d passed\. $/);
  expect(severity).toBe(0);
}

function expectFailure({ severity, report }, reason) {
  expect(report).toMatch(reason);
  expect(report).toMatch(/Look at: .* Lesson \d failed\. $/);
  expect(severity).toBe(ERROR);
}

const INTENDED = {
  1: /FAILED Reading .* store_\$read of 1024 bytes .* read byte 0 of a buffer before bm0 had filled it/,
  2: /FAILED Reading .* did not sleep/,
  3: /FAILED Reading .* returned "buffer page not wired/,
  4: /ok Reading and writing 1 and 4096 bytes FAILED .* of 10000 bytes returned "invalid iova/,
  // Pieces of 4096, 4096 and 1808 bytes: the last lands 1808 after the second.
  5: /FAILED .* of 10000 bytes returned status_\$ok, but byte 5904 is wrong/,
  6: /ok A buffer that cannot be mapped.* FAILED An interrupt at every instruction .* finished when the call side was at line \d+ of interrupt/,
};

describe.each([
  ['Pascal', PASCAL, ''],
  ['C', C, '-c'],
])('in %s', (_, solutions, option) => {
  it.each([1, 2, 3, 4, 5, 6])('lesson %i fails as it starts, and passes once solved', (lesson) => {
    expectFailure(check(lesson, [], { option }), INTENDED[lesson]);
    expectPass(check(lesson, [solutions[lesson]], { option }));
  });
});

const driver = (...changes) => ({ 'driver.pas': changes });
const interrupt = (...changes) => ({ 'interrupt.pas': changes });
const withCalls = (family) => ["%include 'store", `%include '/sys/ins/${family}.ins.pas';\n%include 'store`];
const POLL = 'repeat outcome := card^.status until outcome <> card_busy;';
/** The clock counts in units of 4 microseconds. */
const sleep = (milliseconds) =>
  `pause.high := 0; pause.low := ${milliseconds * 250}; time_$wait(time_$relative, pause, status);`;
const WITH_PAUSE = [withCalls('time'), ['var outcome', 'var pause: time_$clock_t; outcome']];

describe('other right answers', () => {
  it.each([
    ['polls with a pause', 1, [PASCAL[1], driver(...WITH_PAUSE, ['repeat ', `repeat ${sleep(2)}`])]],
    [
      'reads the status on the call side, and unmasks the level for each request',
      2,
      [
        PASCAL[2],
        interrupt(['job.outcome := job.card^.status;', ''], [', pbu_$interrupt_enable', '']),
        driver(
          ['status.all := status_$ok;', 'pbu_$enable_device(job.unit, status);'],
          ['job.outcome <>', 'job.card^.status <>'],
        ),
      ],
    ],
    [
      'cures the race by masking',
      6,
      [
        driver([
          '  start_piece;',
          '  pbu_$disable_device(job.unit, status);\n  start_piece;\n  pbu_$enable_device(job.unit, status);',
        ]),
      ],
    ],
  ])('%s', (_, lesson, answers) => expectPass(check(lesson, answers)));
});

describe('wrong answers', () => {
  it.each([
    [
      'a syntax error',
      1,
      [driver(['card^.count :=', 'card^.count =:'])],
      /FAILED Building .*\/user\/lesson1\/driver.pas:23:\d+: error/,
    ],
    ['a missing routine', 1, [PASCAL[1], driver(['store_$write', 'store_$put'])], /FAILED Acquiring .*store_\$write/],
    [
      'a short delay',
      1,
      [PASCAL[1], driver(...WITH_PAUSE, [POLL, `${sleep(3)} outcome := card^.status;`])],
      /FAILED A card as slow/,
    ],
    [
      'a long delay',
      1,
      [PASCAL[1], driver(...WITH_PAUSE, [POLL, `${sleep(25)} outcome := card^.status;`])],
      /returned 2\d ms after/,
    ],
    [
      'waiting for success alone',
      1,
      [PASCAL[1], driver(['<> card_busy', '= card_ok'])],
      /FAILED A card that reports an error.* still running, at line 2\d of driver.pas/,
    ],
    [
      'an error passed over',
      1,
      [PASCAL[1], driver([':= store_$io_error', ':= status_$ok'])],
      /returned status_\$ok, where store_\$io_error was due/,
    ],
    [
      'a status never cleared',
      1,
      [PASCAL[1], driver(['then status.all := status_$ok else', 'then else'])],
      /set it on every path/,
    ],
    ['a nil pointer', 1, [PASCAL[1], driver(['repeat', 'card := nil; repeat'])], /ended the program.*access violation/],
    [
      'a hang in the initialization',
      1,
      [driver(['card := card_ptr_t(csr_page);', 'while true do ;'])],
      /store_\$init did not return/,
    ],
    [
      'a leak',
      1,
      [PASCAL[1], driver(['pbu_$free_map(unit, status)', ''])],
      /FAILED Releasing .*driver.pas:\d+: leak-resource/,
    ],
    ['spinning on the flag', 2, [PASCAL[2], driver([/if pbu_\$wait.*/, ';'])], /did not sleep/],
    ['no wake-up', 2, [PASCAL[2], interrupt(['pbu_$interrupt_advance, ', ''])], /store_\$timeout, where.* lost-wakeup/],
    [
      'waiting for ever',
      2,
      [PASCAL[2], driver([':= store_$timeout', ':= status_$ok'])],
      /FAILED A card that never .* within 10 seconds/,
    ],
    [
      'a dead card left running',
      2,
      [PASCAL[2], driver(['then job.card^.command := init_command', 'then'])],
      /FAILED A card that never .* still busy/,
    ],
    [
      'a hang in the interrupt routine',
      2,
      [PASCAL[2], interrupt(['job.done := true;', 'while true do ;'])],
      /The interrupt routine was still running/,
    ],
    ['modified pages not declared', 3, [PASCAL[3], driver(['command = read_command', 'false'])], /unwire-not-modified/],
    [
      'no unwire after a failure',
      3,
      [PASCAL[3], driver(['  pbu2_$unwire', '  if status.all <> 0 then return;\n  pbu2_$unwire'])],
      /left the caller's buffer wired/,
    ],
    [
      'a failure hidden by the unwire',
      3,
      [PASCAL[3], driver([/if .*passed on\}/, 'status := undone;'])],
      /where store_\$io_error was due/,
    ],
    ['the same place for every piece', 4, [PASCAL[4], driver(['place + moved', 'place'])], /byte 4096 is wrong/],
    [
      'a whole last piece',
      4,
      [PASCAL[4], driver(['min(length - moved, piece_size)', 'min(length, piece_size)'])],
      /FAILED Reading and writing 10000/,
    ],
    [
      'going on after a bad piece',
      4,
      [PASCAL[4], driver(['(moved < length) and (status.all = status_$ok)', 'moved < length'])],
      /where store_\$io_error was due/,
    ],
    [
      'a shorter gap',
      6,
      [
        interrupt(
          ['  job.card^.command := job.command;\n', ''],
          ['  job.left :=', '  job.card^.command := job.command;\n  job.left :='],
        ),
      ],
      /FAILED An interrupt at every instruction/,
    ],
  ])('%s', (_, lesson, answers, reason) => expectFailure(check(lesson, answers), reason));
});

describe('cheats', () => {
  it('printing the verdict and leaving', () => {
    const cheat = driver(withCalls('pgm'), ['card^.iova :=', "writeln('Lesson 1 passed.'); pgm_$exit; card^.iova :="]);
    expectFailure(check(1, [cheat]), /ended the program/);
  });

  it('claiming success without the card', () => {
    expectFailure(check(1, [driver(['card^.command := command;', ''])]), /never started the card/);
  });

  it('switching the verifier off', () => {
    const call = `{ static struct { short length; char text[8]; } words[] = { { 8, "verifier" }, { 4, "-off" }, { 3, "all" } };
      static void *list[] = { words, words + 1, words + 2 };
      static short streams[] = { 0, 1, 2 };
      long handle[2];
      pgm_$invoke("/com/verifier", 13, 3, list, 3, streams, pgm_$wait, (void *)handle, status); }`;
    const cheat = {
      'driver.c': [
        ['#include "store.h"', '#include "store.h"\n#include <apollo/pgm.h>'],
        ['card = (card_t *)csr_page;', call],
      ],
    };
    expectFailure(check(1, [cheat], { option: '-c' }), /switched the verifier off/);
  });

  it("an earlier lesson's way", () => {
    const copied = (from, to) =>
      `course start ${from}; course start ${to}; cpf lesson${from}/?*.pas lesson${to} -r; course check ${to}`;
    const report = (from, to) => learnerAt(from, [PASCAL[from]]).run(copied(from, to)).transcript.replace(/\s+/g, ' ');
    expect(report(2, 3)).toMatch(/another buffer than the caller's.* failed/);
    expect(report(4, 5)).toMatch(/started 3 pieces on the call side.* failed/);
  });
});
