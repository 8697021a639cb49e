import { beforeAll, describe, expect, it } from 'vitest';
import { EXAMPLES, mustRun } from '../../../support/gpio.ts';
import { builtSample, inspect, lineOf, probeProgram, sampleCommand } from '../inspect/watched-node.ts';

const linesOf = (node, options) => mustRun(node, `trace ${options}`).output.split('\n').filter(Boolean);

describe('trace, after the bulk memory sample has run and its driver has been deleted', () => {
  let [node] = [];
  const at = (file, text) => `[${file}:${lineOf(node.files.readText(`${EXAMPLES}/bm_example/${file}`), text)}]`;

  beforeAll(() => {
    node = builtSample('bm');
    inspect(node);
    mustRun(node, `${sampleCommand('bm')}; dlf /lib/bm.lib /lib/bm.int.lib`);
  });

  it('gives each call its arguments, its status and its line', () => {
    const unwires = linesOf(node, 'unwire');
    // The test writes 102400 bytes and then reads them, and only a read modifies the buffer.
    expect(
      unwires.map(
        (line) => /pbu2_\$unwire\(unit=2, buffer=16#\w+, length=102400, modify=(\w+)\) -> ok/.exec(line)?.[1],
      ),
    ).toEqual(['false', 'true']);
    expect(unwires[0]).toContain(at('bm_lib.pas', 'pbu2_$unwire('));
    expect(linesOf(node, 'read_csr')[0]).toContain('word_flag=false) -> value=192, ok');
  });

  it('shows the pieces of 32 KB as the interrupt side starts them', () => {
    const counts = linesOf(node, '-csr count');
    expect(counts.map((line) => /write count <- (\w+)/.exec(line)[1]).join()).toBe(
      '8000,8000,8000,1000,8000,8000,8000,1000',
    );
    expect(counts[0]).toContain(at('bm_int_lib.pas', '^.count :='));
    const maps = linesOf(node, '-calls pbu_$map').map((line) => /calls +(\w+)/.exec(line)[1]);
    expect(maps.slice(0, 4)).toEqual(['process', 'interrupt', 'interrupt', 'interrupt']);
    const results = linesOf(node, '-int bm_$int').map((line) => /-> (\[.*?\])/.exec(line)[1]);
    expect(results.slice(0, 4)).toEqual(['[enable]', '[enable]', '[enable]', '[advance]']);
  });

  it('accounts for every byte in bursts, folded or not', () => {
    const total = (lines) =>
      lines.reduce((sum, line) => sum + Number((/and on: (\d+)/.exec(line) ?? /burst (\d+)/.exec(line))[1]), 0);
    const [folded, every] = [linesOf(node, 'burst'), linesOf(node, 'burst -every')];
    expect([total(folded), total(every)]).toEqual([204800, 204800]);
    expect(folded.length).toBeLessThan(every.length / 3);
  });

  it('lists all lanes in time order, and the end of a wait after the interrupts within it', () => {
    const lines = linesOf(node, '');
    const times = lines.map((line) => Number.parseFloat(line));
    expect(times).toEqual([...times].sort((left, right) => left - right));
    const lanes = new Set(lines.map((line) => line.trim().split(/ +/)[1]));
    expect([...lanes].sort()).toEqual(['calls', 'csr', 'dma', 'interrupts', 'paging', 'processes']);
    const order = ['pbu_$wait(unit=2, timeout=5000', 'bm_$int -> [advance]', '... pbu_$wait -> 0, ok'];
    const places = order.map((text) => lines.findIndex((line) => line.includes(text)));
    expect(places[0] > 0 && places[0] < places[1] && places[1] < places[2]).toBe(true);
    expect(linesOf(node, '-processes').join('\n')).toContain('runs bm_test');
    expect(linesOf(node, '-calls -last 1')).toEqual([expect.stringContaining('pbu_$free_map(unit=2) -> ok')]);
    expect(linesOf(node, '-errors')).toEqual([]);
  });

  it('writes the Trace Event Format, with named threads whose slices nest', () => {
    expect(mustRun(node, 'trace -json bm.json').transcript).toBe('');
    const { traceEvents } = JSON.parse(node.files.readText('/user/bm.json'));
    const threads = traceEvents.filter(({ name }) => name === 'thread_name').map(({ pid, tid }) => `${pid} ${tid}`);
    const events = traceEvents.filter(({ ph }) => ph !== 'M');
    expect(new Set(events.map(({ pid, tid }) => `${pid} ${tid}`))).toEqual(new Set(threads));
    const open = {};
    for (const { tid, ts, dur } of events.filter(({ ph }) => ph === 'X')) {
      open[tid] = (open[tid] ?? []).filter((end) => end > ts);
      expect(ts + dur).toBeLessThanOrEqual(Math.min(...open[tid]));
      open[tid].push(ts + dur);
    }
    // The data sheet: 250 microseconds before each burst of up to 256 bytes. An unaligned 32 KB takes 129.
    expect(events.find(({ name }) => name === 'transfer').dur).toBe(129 * 250);
  });

  it('refuses what it cannot do, and forgets on request', () => {
    expect(node.run('trace -last many').errors).toMatch(/^\?\(trace\) "many"/);
    expect(node.run('trace -json /nowhere/x').errors).toMatch(/^\?\(trace\) .*not found/);
    expect(node.run('trace -clear wire').errors).toContain('-clear takes nothing else');
    expect(mustRun(node, 'trace -clear; trace').output).toBe('');
  });
});

it('blames no line for what a card does by itself', () => {
  const node = builtSample('disk');
  inspect(node);
  mustRun(node, sampleCommand('disk'));
  // The disk controller starts on each page after a seek or after the page before, never as its command is written.
  const transfers = linesOf(node, '-dma transfer');
  expect(transfers.length).toBeGreaterThan(10);
  expect(transfers.filter((line) => line.includes('.pas:'))).toEqual([]);
});

describe('trace, on a program that goes wrong', () => {
  let [probe] = [];

  beforeAll(() => {
    probe = probeProgram(
      'bm',
      `acquire("/dev/absent");
      pbu_$unwire(2, pages, 100, false, &st);
      pbu_$control(2, 1 | 8, &word, 0, &st);
      for (n = 0; n < 500; n++) word = BYTE(1);
      pbu_$read_csr(2, csr + 100, &word, true, &st);
      WORD(2) = 0x1234; WORD(4) = 16;
      BYTE(0) = 1;
      while (BYTE(1) == 0x10) ;
      pbu_$free_map(*(pbu_$unit_t *)4, &st);`,
    );
    probe.node.run(probe.command);
  });

  it('lists just the failures', () => {
    const lines = linesOf(probe.node, '-errors');
    for (const wanted of [
      /pbu_\$acquire\(pathname='\/dev\/absent', namelen=11, debug=false\) -> status .*name not found/,
      /pbu_\$unwire\(.*length=100.*pbu_\$not_wired/,
      /MULTIBUS +read 464: nothing answers/,
      /refused 16 bytes to memory at 1234: the I\/O map entry is not valid/,
      new RegExp(`pbu_\\$free_map\\(unit=\\?\\).*probe.c:${probe.lineOf('pbu_$free_map')}`),
      /pbu_\$free_map.* -> did not return/,
      new RegExp(`fault in process.*probe.c:${probe.lineOf('pbu_$free_map')}`),
    ]) {
      expect(lines).toContainEqual(expect.stringMatching(wanted));
    }
    expect(lines.join()).not.toContain('pbu_$control');
  });

  it('names the members of sets, and folds a polling loop', () => {
    expect(linesOf(probe.node, 'control')[0]).toContain(
      'opts=[pbu_map_r, pbu_swap_words], reserved=0) -> old_opts=[pbu_map_rw, pbu_swap_off], ok',
    );
    expect(linesOf(probe.node, '-csr status')[0]).toMatch(/read status -> C0 \(ready\), 500 times/);
  });
});
