import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder } from '../support/outside.ts';
import { backplane } from './backplane.ts';

it('a crash ends a run with status 1, and the saved node can be inspected and rebooted', async () => {
  const folder = scratchFolder();
  const image = join(folder, 'crashed.dnode');
  writeFileSync(join(folder, 'p.c'), '#include <ctos.h>\nmain() { Crash(301); }\n');
  const crashed = await backplane([
    'run',
    '--mount',
    folder,
    '--save',
    image,
    '-c',
    'cc p -b /user/p -nmsgs; /user/p.bin; args never',
  ]);
  expect(crashed).toMatchObject({ status: 1, output: '' });
  expect(crashed.errors).toMatch(/^Crash: erc 301, I\/O error\n[\s\S]*backplane: the node has crashed\n$/);

  const inspected = await backplane(['run', image, '-c', 'tb 1']);
  expect(inspected).toMatchObject({ status: 1, output: expect.stringContaining('"main" line 2') });
  const rebooted = await backplane(['run', image, '-c', 'reboot; existf p.bin; plog']);
  expect(rebooted).toMatchObject({
    status: 0,
    output: expect.stringMatching(/Crash: erc 301.*\n.*restarted after a crash\n$/),
  });
});
