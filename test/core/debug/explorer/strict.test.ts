// What only `--strict` finds, mostly in spoilt copies of the frame buffer's driver.
import { describe, expect, it } from 'vitest';
import { EXAMPLES, mustRun, sampleNode } from '../../../support/gpio.ts';
import { openLaboratory, runNormally, toyNode } from './exploring.ts';
import { TEST_TOY } from './toy-driver.ts';

const FOLDER = `${EXAMPLES}/fb_example`;
const LIBRARY = `${FOLDER}/fb_lib.pas`;
const PROGRAM = `program one;
%include '/sys/ins/base.ins.pas';
%include 'fb.ins.pas';
var status: status_$t;
begin fb_$fill(0, 0, 1, 200, 0, status); writeln(status.all) end.`;

function spoilt(from, to) {
  const node = sampleNode('fb_example');
  const source = node.files.readText(LIBRARY);
  expect(source).toContain(from);
  node.write(
    LIBRARY,
    source.replace(from, () => to),
  );
  node.write(`${FOLDER}/one.pas`, PROGRAM);
  mustRun(node, `wd ${FOLDER}; pas fb_lib -pic -dbs; pas one; bind -b /lib/fb.lib -allmark fb_lib.bin`);
  return runNormally(node, `aqdev /dev/fb -c ${FOLDER}/one.bin`);
}

/** What the faults of one kind draw, strictly and otherwise. */
function findingsOf(words, { origin }) {
  const [strictly, otherwise] = [true, false].map((strict) => {
    const { laboratory } = openLaboratory(origin, { strict });
    const chances = laboratory.chances().chances.filter(({ fault }) => [fault.kind, fault.name].includes(words));
    const accounts = chances.map(({ fault, since }) => laboratory.tell({ since, moves: [], fault }));
    return accounts.flatMap(({ findings }) => findings.map(({ finding }) => `${finding.rule}: ${finding.message}`));
  });
  return { strictly, otherwise };
}

describe('explore --strict', () => {
  it.each([
    [
      'a driver that does not probe for its card',
      [
        'bus-timeout',
        'pbu_$write_csr(unit, csr^.command, ord(reset_cmd), false, status);',
        'csr^.command := reset_cmd; status.all := 0;',
      ],
      /^run-failed: The run faulted .*bus time-out/,
    ],
    [
      'an unread status of a call that seldom fails',
      ['pbu_$get_ec', 'if status.all = status_$ok then time_$get_ec', 'time_$get_ec'],
      /^status-ignored: pbu_\$get_ec failed/,
    ],
    [
      'a request that fails and leaves the controller at work',
      ['hang', 'if status.all <> status_$ok then csr^.command := reset_cmd;', ''],
      /^run-failed: The driver reported an error but left the controller busy/,
    ],
    [
      'a wait that holds a quit back',
      ['quit', '1000, true', '1000, false'],
      /^run-hung: The wait could not be quit for up to 1000 ms/,
    ],
  ])('alone finds %s', (_, [words, from, to], finding) => {
    expect(findingsOf(words, spoilt(from, to))).toEqual({ strictly: [expect.stringMatching(finding)], otherwise: [] });
  });

  it('alone finds an unmap that comes just before the reset', () => {
    const run = `START(WRITE);
      if (pbu_$wait(cb.unit, 250, true, &st) == 0) return 0;
      pbu_$unmap(cb.unit, buffer, sizeof buffer, cb.iova, &st);
      cb.csr->command = 0;
      pbu_$map(cb.unit, buffer, sizeof buffer, cb.iova & -1024, &st);
      return -1;`;
    expect(findingsOf('slow-transfer', runNormally(toyNode({ run }), TEST_TOY))).toEqual({
      strictly: [expect.stringMatching(/^run-failed: The driver unmapped a buffer that bm0 was still transferring/)],
      otherwise: [],
    });
  });
});
