import { expect, it } from 'vitest';
import { TestNode } from '../../../support/node.ts';

const NAPPER = `#include <apollo/time.h>
#include <stdio.h>
int main(void) {
  static time_$clock_t second = { 3, 53392 }; /* 250,000 units of 4 microseconds */
  status_$t status;
  time_$wait(time_$relative, second, &status);
  puts("awake");
  return 0;
}`;

function suspendedNapper() {
  const node = new TestNode({ files: { 'nap.c': NAPPER } });
  node.run('cc nap.c');
  const shell = node.open({ commands: 'nap.bin' });
  const suspend = (suspended) => node.node.input({ kind: 'suspend', terminal: shell.terminal, suspended });
  shell.run(0.5);
  suspend(true);
  return { shell, suspend };
}

it('a suspended process stands still, and then goes on with its wait', () => {
  const { shell, suspend } = suspendedNapper();
  expect([shell.run(5), shell.output]).toEqual(['idle', '']);
  suspend(false);
  shell.run(0.4);
  expect(shell.output).toBe('');
  expect(shell.finish(0.2).output).toBe('awake\n');
});

it('a suspended process can be quit', () => {
  expect(suspendedNapper().shell.quit().finish().errors).toContain('quit');
});
