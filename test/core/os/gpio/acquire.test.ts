import { describe, expect, it } from 'vitest';
import { signalProcess } from '../../../../main/core/os/process/processes.ts';
import { FaultStatus } from '../../../../main/core/os/status/codes.ts';
import { cProgram, expectCalls, expectNothingHeld, mustRun, probeDdf, probeNode } from '../../../support/gpio.ts';
import { seededRandom } from '../../../support/random.ts';

function patchDdf(node, name, change) {
  mustRun(node, probeDdf(name, '-unit 2'));
  const bytes = node.files.read(`/dev/${name}`).slice();
  node.files.write(`/dev/${name}`, change(bytes) ?? bytes, { type: 'ddf' });
}

describe('pbu_$acquire', () => {
  it('fails at each step with its status, and aqdev names the cause', () => {
    const node = probeNode();
    node.write('big.c', 'char big[33000] = { 1 }; int serve() { return 0; }');
    node.write('loose.c', 'int serve() { return pbu_$map() + absent(); }');
    mustRun(
      node,
      `cc big -pic; cc loose -pic; cc big -b absolute; bind -b big.lib -allmark big.bin; bind -b loose.lib -allmark loose.bin
       bind -b unmarked.lib /lib/probe.lib`,
    );
    patchDdf(node, 'long', (bytes) => Uint8Array.of(...bytes, 0));
    patchDdf(node, 'version', (bytes) => void bytes.set([0, 4], 0));
    patchDdf(node, 'unit', (bytes) => void bytes.set([0, 9], 2));
    patchDdf(node, 'csr', (bytes) => void bytes.set([4, 2], 478));
    const made = (name, options) => mustRun(node, probeDdf(name, `-unit 2 ${options}`)) && `/dev/${name}`;
    const cases = [
      ['/dev/nothing', 0xe0007, 'name not found'],
      ['big.c', 0x22, 'ddf has wrong file type'],
      ['/dev/long', 0x01, 'ddf is larger then expected'],
      ['/dev/version', 0x02, 'ddf has wrong version'],
      [made('remote', '-nodef 30'), 0xf0002, 'object is not local'],
      ['/dev/unit', 0x03, 'the MULTIBUS has levels 0 to 7, not 9'],
      [made('at', '-at -unit 4'), 0x0a, 'pbu not present (OS/pbu manager): the dn570 has no PC AT bus'],
      [made('a', '-interrupt_library /lib/none'), 0x28, 'there is no file /lib/none'],
      [made('b', '-interrupt_library loose.lib'), 0x303000a, 'interrupt library loose.lib: pbu_$map, absent'],
      [made('c', '-interrupt_library big.lib'), 0x08, 'the limit is 32768'],
      [
        made('d', '-interrupt_library /lib/probe.lib -interrupt_routine 2 serve'),
        0x09,
        '/lib/probe.lib does not define serve',
      ],
      [made('e', '-call_library /lib/none'), 0x29, 'there is no file /lib/none'],
      [made('f', '-call_library loose.lib'), 0x303000a, 'call library loose.lib: absent'],
      [made('g', '-call_library absolute.bin'), 0x3030020, 'with -pic'],
      [made('h', '-call_library unmarked.lib'), 0x06, 'init is in /user/unmarked.lib, but is not marked'],
      [made('i', '-cleanup_routine tidy'), 0x07, 'does not define tidy'],
      ['/dev/csr', 0x04, '402 is not a multiple of 400'],
      [made('j', '-csr_page 400 -initialization_routine BAD_INIT'), 0x8f000001, 'returned by BAD_INIT\n'],
    ];
    expectCalls(
      node,
      '',
      cases.map(([pathname, status]) => [`acquire("${pathname}")`, status]),
    );
    for (const [pathname, , words] of cases) {
      const shell = node.run(`aqdev ${pathname}`);
      expect(shell.errors).toContain(`?(aqdev) "${pathname}" - `);
      expect(shell.errors).toContain(words);
      expect([shell.output, shell.severity]).toEqual(['', 3]);
    }
    expectNothingHeld(node);
  });

  it('refuses what another device or process holds', () => {
    const node = probeNode();
    const ddfs = {
      theirs: '-unit 3 -csr_page 1400',
      global: '-vme -share -unit 9',
      mine: '-unit 2 -cleanup_routine cleanup',
      level: '-unit 1 -interrupt_routine 3',
      twin: '-20_bit_addressing -unit 7',
      page: '-unit 1 -csr_page 1400',
      many: `-vme -unit 10 ${[11, 12, 13, 14, 15].map((level) => `-interrupt_routine ${level}`).join(' ')}`,
    };
    mustRun(
      node,
      Object.entries(ddfs)
        .map(([name, options]) => probeDdf(name, options))
        .join('\n'),
    );
    const other = node.open().type('aqdev /dev/theirs\naqdev /dev/global\n');
    other.run();
    const steps = [
      ['acquire("/dev/theirs")', 0x0d],
      ['acquire("/dev/global")', 0x3a],
      ['pbu_$wire(9, pages, 1, &st)', 0],
      ['pbu_$release(9, true, &st)', 0x3a],
      ['acquire("/dev/mine")', 0x0f],
      ['acquire("/dev/level")', 0x0d],
      ['acquire("/dev/twin")', 0x2f],
      ['acquire("/dev/page")', 0x05],
      ['acquire("/dev/many")', 0x2d],
      ['cleanup_status = 0x0F000003; pbu_$release(2, false, &st); n = cleanups', 0x0f000003, 1],
      ['pbu_$wait(2, 0, false, &st)', 0],
      ['pbu_$release(2, true, &st)', 0],
      ['pbu_$wait(2, 0, false, &st)', 0x0e],
    ];
    expectCalls(node, 'aqdev /dev/mine -c', steps, 'extern long cleanup_status, cleanups;');
    expect(node.run('aqdev /dev/theirs').errors).toMatch(
      /unit in use .*: process_\d+ holds unit 3 through \/dev\/theirs/,
    );
    other.endOfFile(true).finish();
    expect(mustRun(node, 'aqdev /dev/theirs').output).toBe('Device 3 acquired.\nDevice 3 released.\n');
    expectNothingHeld(node);
  });

  it('loads one copy of a -multiple driver, and otherwise one for each device', () => {
    const node = probeNode();
    const loaded = [];
    node.kernel.events.on('imageLoaded', ({ image }) => loaded.push(image.path));
    const copies = (option) => {
      loaded.length = 0;
      mustRun(
        node,
        `${probeDdf('a', `-unit 1 ${option}`)}; ${probeDdf('b', `-unit 2 ${option}`)}; aqdev /dev/a -c aqdev /dev/b`,
      );
      return loaded.length;
    };
    expect([copies('-multiple'), copies('')]).toEqual([1, 2]);
  });

  it('releases what a program still holds when it ends, and keeps shared memory mapped when a process is blasted', () => {
    const node = probeNode();
    node.write(
      'hold.c',
      cProgram(
        'acquire("/dev/fb"); printf("%lx\\n", pbu2_$map_controller(9, 0x380000, K, &st)); if (argc > 1) getchar();',
      ),
    );
    node.write('look.c', cProgram('printf("%d\\n", *(char *)strtol(argv[1], 0, 16));'));
    mustRun(node, `cc hold; cc look; ${probeDdf('fb', '-vme -share -unit 9')}`);
    const address = mustRun(node, 'hold.bin').output.trim();
    expect(node.run(`look.bin ${address}`).errors).toContain('access violation');
    const holder = node.open({ commands: 'hold.bin wait', interactive: true });
    holder.run();
    signalProcess(node.kernel, node.kernel.state.processes[0], FaultStatus.blast);
    expect(mustRun(node, `look.bin ${holder.output.trim()}`).output).toBe('0\n');
    mustRun(node, 'aqdev /dev/fb');
    expectNothingHeld(node);
  });
});

const RANDOM_CALLS = `
  static char *names[] = { "/dev/a", "/dev/b", "/dev/c" };
  short units[3];
  ec2_$ptr_t ec = 0;
  srand(atoi(argv[1]));
  for (n = 0; n < 3; n++) units[n] = atoi(argv[2 + n]);
  for (n = 0; n < 400; n++) {
    short which = rand() % 3, u = units[which], channel = rand() % 8;
    long length = (rand() % 6 + 1) * K - rand() % 2 * 300;
    char *buffer = pages + rand() % 12 * K + rand() % 4 / 3 * 77;
    switch (rand() % 16) {
      case 0: case 1: acquire(names[which]); break;
      case 2: if (rand() % 4 == 0) pbu_$release(u, true, &st); break;
      case 3: case 4: pbu2_$wire(u, buffer, length, &st); break;
      case 5: pbu2_$unwire(u, buffer, length, true, &st); break;
      case 6: pbu2_$allocate_map(u, length * 2, false, 0, &st); break;
      case 7: pbu2_$map(u, buffer, 1, rand() % 20 * K, &st); break;
      case 8: rand() % 2 ? pbu2_$unmap(u, buffer, 1, rand() % 20 * K, &st) : pbu_$free_map(u, &st); break;
      case 9: pbu_$wire_special(u, rand() % 3, buffer, length, list, 64, &word, &st); break;
      case 10: pbu2_$map_controller(u, rand() % 2 ? 0x380000 + which * 8 * K : 0x900000 * (u == 15), length, &st); break;
      case 11: rand() % 2 ? pbu2_$unmap_controller(u, buffer, 1, &st) : pbu_$release_ec(u, ec, &st); break;
      case 12: ec = pbu_$allocate_ec(u, &st); break;
      case 13: pbu_$dma_start(u, channel, 0, buffer, 100, rand() % 5, &st); break;
      case 14: pbu_$dma_stop(u, channel, &st); break;
      case 15: pbu_$wait(u, rand() % 2, true, &st); break;
    }
  }`;

describe.each([
  [
    'dn570',
    ['-unit 2 -csr_page 400', '-20_bit_addressing -unit 4 -interrupt_routine 5', '-vme -unit 8'],
    '2 5 8',
    'pbu2_$map',
  ],
  [
    'dn3000',
    ['-at -unit 4 -csr_page 3F8', '-at -unit 7 -multiple', '-at -unit 15 -multiple'],
    '4 7 15',
    'pbu_$dma_start',
  ],
])('random calls and killed processes on a %s', (model, ddfs, units, rarestCall) => {
  it('never leak a page, a map entry, a channel or an eventcount', () => {
    const node = probeNode({ model });
    const { kernel } = node;
    node.write('random.c', cProgram(RANDOM_CALLS));
    mustRun(
      node,
      `cc random; ${ddfs.map((options, index) => probeDdf('abc'[index], `${options} -cleanup_routine cleanup`)).join('; ')}`,
    );
    const succeeded = new Set();
    kernel.events.on('callFinished', ({ routine, call }) => call.status === 0 && succeeded.add(routine.name));
    for (let seed = 1; seed <= 8; seed++) {
      const random = seededRandom(seed);
      const shells = [0, 1, 2].map((index) => node.open({ commands: `random.bin ${seed * 3 + index} ${units}` }));
      for (let blow = 0; blow < 3; blow++) {
        shells[0].run(random.between(1, 2000) / 1000);
        const victim = random.pick(kernel.state.processes);
        if (victim) signalProcess(kernel, victim, random.pick([FaultStatus.blast, FaultStatus.stop, FaultStatus.quit]));
      }
      for (const shell of shells) shell.finish();
      expectNothingHeld(node);
    }
    expect([...succeeded]).toEqual(
      expect.arrayContaining(['pbu2_$wire', 'pbu_$wire_special', 'pbu_$allocate_ec', rarestCall]),
    );
  });
});
