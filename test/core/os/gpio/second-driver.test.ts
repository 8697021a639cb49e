import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { MountedFolder } from '../../../../main/host/mounted-folder.ts';
import { expectNothingHeld, mustRun } from '../../../support/gpio.ts';
import { TestNode } from '../../../support/node.ts';
import { scratchFolder } from '../../../support/outside.ts';

it('a driver that shares no source with the sample runs from a host folder, and a nil pointer only ends its program', () => {
  const folder = scratchFolder();
  cpSync(join(import.meta.dirname, 'second-driver'), folder, { recursive: true });
  const node = new TestNode({ model: 'dn660', memoryMegabytes: 1 });
  node.node.mount(new MountedFolder(folder));
  mustRun(node, 'wd /host; build.sh');
  for (let time = 0; time < 2; time++) {
    const shell = node.run('wd /host; client.bin');
    expect(shell.output).toBe(
      `revision B, routine STORE_$INT, level 1 -1\nunit 2, status 0, sum ${(30000 * 30001) / 2}\n`,
    );
    expect(shell.errors).toMatch(/access violation.*\nIn routine "\S+" line 22\./);
    expectNothingHeld(node);
  }
});
