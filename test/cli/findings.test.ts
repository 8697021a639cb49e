// Findings in `backplane run`: standard error, the exit status and the report files.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { driverFiles, RUN, START, WAIT, WIRE_AND_MAP } from '../core/debug/verifier/drivers.ts';
import { scratchFolder } from '../support/outside.ts';
import { backplane } from './backplane.ts';

const BUILD_AND_RUN = `wd 'my driver'; sh build.sh >/dev/null; ${RUN}`;

/** The driver is in a folder of the mounted one. It never unmaps or unwires. */
function faultyDriver() {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'my driver'));
  const files = driverFiles({
    call: [WIRE_AND_MAP, START, 'csr->count = 1;', WAIT, 'if (st.all)', 'puts("failed");'].join('\n'),
  });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, 'my driver', name), text);
  const run = (...words) => backplane(['run', '--mount', folder, ...words], { cwd: folder });
  return { run, read: (name) => readFileSync(join(folder, name), 'utf8') };
}

it('exits with 3 even after a failure, and names files by their paths in the mounted folder', async () => {
  const { run, read } = faultyDriver();
  const files = ['--report', 'report.json', '--sarif', 'report.sarif', '--coverage', 'lcov.info'];
  const { status, output, errors } = await run(...files, '-c', `${BUILD_AND_RUN}; no_such_command`);
  expect({ status, output }).toEqual({ status: 3, output: 'Device 2 acquired.\nDevice 2 released.\n' });
  expect(errors).toMatch(/^my driver\/lib.c:20: csr-busy: .*\n {2}my driver\/lib.c:19: the operation began here\n/);
  expect(JSON.parse(read('report.json')).findings).toMatchObject([
    { rule: 'csr-busy', file: 'my driver/lib.c', line: 20, message: expect.stringContaining('count register') },
    { rule: 'leak-wired', file: 'my driver/lib.c', line: 18 },
  ]);
  const { version, runs } = JSON.parse(read('report.sarif'));
  expect(version).toBe('2.1.0');
  expect(runs[0].tool.driver.rules.map(({ id }) => id)).toEqual(['csr-busy', 'leak-wired']);
  expect(runs[0].results[1]).toMatchObject({
    ruleId: 'leak-wired',
    ruleIndex: 1,
    locations: [{ physicalLocation: { artifactLocation: { uri: 'my%20driver/lib.c' }, region: { startLine: 18 } } }],
  });
  expect(read('lcov.info')).toMatch(/SF:my driver\/int.c\n.*SF:my driver\/lib.c\n.*DA:22,1\nDA:23,0\n/s);
});

it('exits with 0 and an empty report when the rules are switched off', async () => {
  const { run, read } = faultyDriver();
  const ended = await run('--disable', 'csr-busy,leak-wired', '--report', 'report.json', '-c', BUILD_AND_RUN);
  expect(ended).toMatchObject({ status: 0, errors: '' });
  expect(JSON.parse(read('report.json'))).toEqual({ findings: [] });
});

it('stops on a finding, and the saved run goes on to the next', async () => {
  const { run } = faultyDriver();
  const first = await run('--save', 'stopped.dnode', '-c', `verifier -stop; ${BUILD_AND_RUN}`);
  expect(first).toMatchObject({ status: 3, output: 'Device 2 acquired.\n' });
  expect(first.errors.match(/^\S.*?: [\w-]+:/gm)).toEqual(['my driver/lib.c:20: csr-busy:']);
  const second = await run('stopped.dnode');
  expect(second.status).toBe(3);
  expect(second.errors.match(/^\S.*?: [\w-]+:/gm)).toEqual(['my driver/lib.c:18: leak-wired:']);
});

it.each([
  [['--disable', 'csr-bussy'], 'There is no rule "csr-bussy"'],
  [['--report', 'nowhere/report.json'], 'nowhere/report.json: no such file or directory'],
])('refuses %j before it runs anything', async (words, message) => {
  const { status, output, errors } = await backplane(['run', ...words, '-c', 'args ran'], { cwd: scratchFolder() });
  expect({ status, output }).toEqual({ status: 2, output: '' });
  expect(errors).toContain(message);
});
