// Races that pass under normal timing, each with its mended twin. The line at fault carries a comment.
const LET_IT_FINISH = 'sleep(30000);';

export const RACES = {
  'a flag cleared after the start command': {
    rule: 'run-hung',
    run: `START(WRITE);
      cb.done = 0; /* here */
      while (!cb.done) continue;
      return 0;`,
    mended: 'cb.done = 0; START(WRITE); while (!cb.done) continue; return 0;',
  },
  'a lost wake-up': {
    rule: 'run-hung',
    run: `long trigger;
      START(WRITE);
      if (!cb.done) {
        trigger = ec2_$read(*ec) + 1; /* here */
        ec2_$wait(&ec, &trigger, 1, &st);
      }
      return 0;`,
    mended: `long trigger;
      START(WRITE);
      trigger = ec2_$read(*ec) + 1;
      if (!cb.done) ec2_$wait(&ec, &trigger, 1, &st);
      return 0;`,
  },
  'a torn counter': {
    rule: 'output-differs',
    interrupt: 'if (++cb.low == 0) cb.high++; cb.done = 1;',
    run: `long count;
      cb.low = 0xFFFF; START(WRITE);
      count = (long)cb.high << 16;
      count += cb.low; /* here */
      return await() ? -1 : count >= 0xFFFF;`,
    mended: `long count;
      cb.low = 0xFFFF; START(WRITE);
      if (CHECK(pbu_$disable_device(cb.unit, &st))) return -1;
      count = (long)cb.high << 16;
      count += cb.low;
      if (CHECK(pbu_$enable_device(cb.unit, &st))) return -1;
      return await() ? -1 : count >= 0xFFFF;`,
  },
  'a ring-buffer index moved before its entry is stored': {
    rule: 'output-differs',
    interrupt: 'while (cb.got != cb.put) cb.total += cb.ring[cb.got++ % 4]; cb.done = 1;',
    run: `int slot = 0;
      START(WRITE);
      cb.put = slot + 1;
      cb.ring[slot] = 42; /* here */
      if (await()) return -1;
      while (cb.got != cb.put) cb.total += cb.ring[cb.got++ % 4];
      return cb.total;`,
    mended: `int slot = 0;
      START(WRITE);
      cb.ring[slot] = 42;
      cb.put = slot + 1;
      if (await()) return -1;
      while (cb.got != cb.put) cb.total += cb.ring[cb.got++ % 4];
      return cb.total;`,
  },
  'release during a transfer': {
    rule: 'active-at-release',
    run: 'START(READ); sleep(3000); return 0;',
    mended: 'START(READ); sleep(3000); return await();',
  },
  'a count that both sides change': {
    rule: 'lost-update',
    interrupt: 'cb.pending = cb.pending - 1; cb.done = 1;',
    run: `int pending;
      cb.pending = 1; START(WRITE);
      pending = cb.pending;
      cb.pending = pending + 1; /* here */
      return await() ? -1 : cb.pending;`,
    mended: `cb.pending = 1; START(WRITE);
      if (CHECK(pbu_$disable_device(cb.unit, &st))) return -1;
      cb.pending = cb.pending + 1;
      if (CHECK(pbu_$enable_device(cb.unit, &st))) return -1;
      return await() ? -1 : cb.pending;`,
  },
  'a pointer set after the start command': {
    rule: 'run-failed',
    interrupt: '*cb.result = 7; cb.done = 1;',
    run: `START(WRITE);
      cb.result = (int *)&cb.total; /* here */
      return await() ? -1 : cb.total;`,
    mended: 'cb.result = (int *)&cb.total; START(WRITE); return await() ? -1 : cb.total;',
  },
  'a look at the status that withdraws the request': {
    rule: 'run-failed',
    run: `if (CHECK(pbu_$disable_device(cb.unit, &st))) return -1;
      START(WRITE);
      if (cb.csr->status == 0xC2) return -1; /* here */
      if (CHECK(pbu_$enable_device(cb.unit, &st))) return -1;
      return await();`,
    mended: `if (CHECK(pbu_$disable_device(cb.unit, &st))) return -1;
      START(WRITE);
      if (CHECK(pbu_$enable_device(cb.unit, &st))) return -1;
      return await();`,
  },
  'polling that gives up too soon': {
    rule: 'run-failed',
    run: `long tries = 0;
      if (CHECK(pbu_$disable_device(cb.unit, &st))) return -1;
      START(WRITE);
      while (cb.csr->status == BUSY) if (++tries > 2000) break; /* here */
      ${LET_IT_FINISH}
      return tries > 2000 ? -1 : 0;`,
    mended: `long tries = 0;
      if (CHECK(pbu_$disable_device(cb.unit, &st))) return -1;
      START(WRITE);
      while (cb.csr->status == BUSY) if (++tries > 200000) break;
      return tries > 200000 ? -1 : 0;`,
  },
  'a cancelled request that has ended already': {
    rule: 'output-differs',
    interrupt: 'cb.total++; cb.done = 1;',
    run: `START(WRITE);
      START(0); /* here */
      cb.done = 0; START(WRITE);
      return await() ? -1 : cb.total;`,
    mended: `START(WRITE);
      START(0);
      cb.total = cb.done = 0; START(WRITE);
      return await() ? -1 : cb.total;`,
  },
};

/** It shows only if both of its interrupts come early. */
export const DOUBLE_RACE = {
  interrupt: 'cb.done = 1;',
  run: `int early = 0, round;
    for (round = 0; round < 3; round++) {
      cb.done = 0; START(WRITE);
      if (round != 1) early += cb.done; /* here */
      if (await()) return -1;
    }
    return early == 2 ? -1 : 0;`,
};
