import { describe, expect, it } from 'vitest';
import { formatFinding } from '../../../../main/core/debug/verifier/finding.ts';
import { explore, replay, toyNode } from './exploring.ts';
import { lineOf, TEST_TOY } from './toy-driver.ts';

const interrupt = 'if (cb.status == BUSY) return pbu_$interrupt_enable; cb.done = 1;';

const CHECKING_MAIN = `#include <stdio.h>
int run(void);
extern char buffer[1024];
int main(void) {
  if (run() < 0) { puts("the driver reported an error"); return 2; }
  if (buffer[1000] != 'x') { puts("the data is wrong"); return 2; }
  return 0;
}`;

const roundTrip = (failed) => `buffer[1000] = 'x';
  cb.done = 0; START(WRITE); if (${failed}) return -1;
  buffer[1000] = 0;
  cb.done = 0; START(READ); if (${failed}) return -1;
  return 0;`;

const underFaults = (parts) => explore(toyNode({ interrupt, ...parts }), TEST_TOY, { faults: true });

describe('explore --faults', () => {
  it('passes a driver that reports every error', async () => {
    const { findings, faults } = await underFaults({
      run: roundTrip('await() || cb.status != OK'),
      main: CHECKING_MAIN,
    });
    expect(findings.map(formatFinding)).toEqual([]);
    expect(faults.isExhaustive).toBe(true);
    expect(faults.tried).toBeGreaterThan(20);
  });

  it('fails one that reports wrong data as success', async () => {
    const { findings } = await underFaults({ run: roundTrip('await()'), main: CHECKING_MAIN });
    expect(new Set(findings.map(({ rule }) => rule))).toEqual(new Set(['run-failed']));
    expect(findings[0].message).toMatch(/The driver reported success.*bm0.*"the data is wrong"/);
  });

  it('fails one that waits with no time-out, on the line of the wait, and its image replays the hang', async () => {
    const parts = { run: 'cb.done = 0; START(WRITE);\nwhile (!cb.done) continue; /* here */\nreturn 0;' };
    const { failures, findings, imageOf, normal } = await underFaults(parts);
    expect(findings).toMatchObject([{ rule: 'run-hung', line: lineOf(parts, 'here') }]);
    expect(replay(imageOf(failures[0]), normal.shell.terminal, 0.02).shell.severity).toBeUndefined();
  });

  it('fails one whose wrong data only goes to a file, and passes it once it reports the error', async () => {
    const main = `#include <stdio.h>
      int run(void);
      extern char buffer[1024];
      int main(void) {
        FILE *file;
        if (run() < 0) return 2;
        file = fopen("copy", "w"); fwrite(buffer, 1, sizeof buffer, file); fclose(file);
        return 0;
      }`;
    const { findings } = await underFaults({ run: roundTrip('await()'), main });
    expect(findings[0]).toMatchObject({ rule: 'output-differs' });
    expect(findings[0].message).toContain('it left 00 at byte 1000 of /user/copy where the normal run left 78');
    expect((await underFaults({ run: roundTrip('await() || cb.status != OK'), main })).findings).toEqual([]);
  });

  it('does not blame the driver when a call of the program itself fails', async () => {
    const main = `#include <apollo/pbu.h>
      int run(void);
      static char own[3000];
      int main(void) {
        status_$t st;
        if (run() < 0) return 2;
        pbu_$wire(2, own + 1024, 1, &st);
        if (st.all == 0) pbu_$unwire(2, own + 1024, 1, false, &st);
        return st.all ? 2 : 0;
      }`;
    const { findings, faults } = await underFaults({ run: 'return 0;', main });
    expect([findings, faults.isExhaustive]).toEqual([[], true]);
  });

  it('fails one that leaks on its error path', async () => {
    const run = `static char extra[4096];
      if (CHECK(pbu_$wire(cb.unit, extra + 2048, 10, &st))) return -1; /* here */
      cb.done = 0; START(WRITE); if (await()) return -1;
      return CHECK(pbu_$unwire(cb.unit, extra + 2048, 10, false, &st)) ? -1 : 0;`;
    expect((await underFaults({ run })).findings).toMatchObject([
      { rule: 'leak-wired', line: lineOf({ run }, 'here') },
    ]);
  });
});
