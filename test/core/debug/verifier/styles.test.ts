// Whole drivers in styles other than the samples', built in several ways, and spoilt in one place at a time.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { formatFinding } from '../../../../main/core/debug/verifier/finding.ts';
import { explore } from '../explorer/exploring.ts';
import { CARDS, expectFindings, RUN, watchedNode } from './drivers.ts';

/** A small sample keeps the suite quick. */
const BUDGET = 6;

/** A mistake is its rule and some changes: a file, a text in it, and what takes that text's place. */
const DRIVERS = {
  'polled-disk': {
    language: 'pas',
    place: '-vme -unit 8 -csr_page C000',
    prints: 'got x',
    mistakes: [
      ['buffer-touched', ['lib', 'tries := 0;', 'tries := 0; data[9] := chr(tries); { <-- }']],
      ['csr-access', ['lib', 'tries := 0;', 'tries := 0; registers^.error := false; { <-- }']],
    ],
  },
  'counted-bm': {
    language: 'pas',
    place: CARDS.bm.place,
    prints: 'got 0\ngot 0',
    mistakes: [
      [
        'lost-update',
        ['lib', 'set_outstanding(before + 1);', 'set_outstanding(1); outstanding(before);'],
        [
          'lib',
          '  repeat',
          '  if pbu_$wait(me, 500, true, status) = 0 then set_outstanding(before + 1);\n  return;\n  repeat',
        ],
        ['int', '{ the setter }', '{ <-- }'],
      ],
      [
        'dma-dead-buffer',
        ['lib', '  repeat', '  spare := block; dispose(spare); { <-- }\n  repeat'],
        ['lib', '  block: ^', '  block, spare: ^'],
        ['lib', '  dispose(block);', ''],
        ['prog', '  request;\n', ''],
      ],
    ],
  },
  'old-adc': {
    language: 'c',
    model: 'dn3000',
    place: CARDS.adc.place,
    // Three blocks of the ramp from 0 to 15.
    prints: 'got 360',
    mistakes: [
      ['csr-not-device', ['int', 'OUT(1, 7);', '*(char *)&port[1] = 7; /* <-- */']],
      ['interrupt-pageable', ['int', 'fresh.blocks++;', 'fresh.blocks++; halves[-1] = 0; /* <-- */']],
    ],
  },
};

function built(name, options, changes = []) {
  const { language, model, place } = DRIVERS[name];
  const paths = Object.entries({ int: '-interrupt', lib: '', prog: '-program' })
    .map(([part, suffix]) => [part, join(import.meta.dirname, 'styles', `${name}${suffix}.${language}`)])
    .filter(([, path]) => existsSync(path));
  const files = Object.fromEntries(paths.map(([part, path]) => [`${part}.${language}`, readFileSync(path, 'utf8')]));
  for (const [part, from, to] of changes) {
    expect(files[`${part}.${language}`]).toContain(from);
    files[`${part}.${language}`] = files[`${part}.${language}`].replace(from, () => to);
  }
  const compiler = language === 'c' ? 'cc' : 'pas';
  const hasInterruptSide = paths.length === 3;
  const build = [
    ...paths.map(([part]) => `${compiler} ${part} -pic -nwarn ${options}`),
    hasInterruptSide ? 'bind -b int.lib -allmark int.bin /lib/pbu_int_lib' : '',
    'bind -b call.lib -allmark lib.bin -noundefined',
    `crddf /dev/it ${place} -node * -call_library call.lib -initialization_routine init -cleanup_routine cleanup ${hasInterruptSide ? '-interrupt_library int.lib' : ''}`,
  ];
  return watchedNode(files, { model, build: build.join('\n') });
}

describe.each(Object.entries(DRIVERS))('the driver %s', (name, { prints, mistakes }) => {
  it.each(['-opt 0 -dbs', '-opt 3 -ndb'])('is clean with %s', (options) => {
    expect(expectFindings(built(name, options), []).output).toContain(prints);
  });

  it('is clean under other timings and faults', async () => {
    const { findings, faults } = await explore(built(name, ''), RUN, { faults: true, budget: BUDGET });
    expect(findings.map(formatFinding)).toEqual([]);
    expect(faults.tried).toBeGreaterThan(0);
  });

  it.each(mistakes)('draws %s when it is spoilt', (rule, ...changes) => {
    expectFindings(built(name, '', changes), [rule]);
  });
});
