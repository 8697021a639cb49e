import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import '../../../../main/core/node.ts';
import { allStatuses } from '../../../../main/core/os/status/status.ts';
import { hex } from '../../../../main/core/support/text.ts';
import { describeWith, sharedPath } from '../../../support/outside.ts';

describeWith({ shared: ['data/status-codes.tsv'] }, 'the table of statuses', () => {
  it("agrees with Domain/OS's database in number, subsystem, module and text", () => {
    const database = new Set(readFileSync(sharedPath('data/status-codes.tsv'), 'utf8').split('\n'));
    const rows = allStatuses().map(({ status, subsystem, module, text }) =>
      [hex(status, 8), subsystem, module, text].join('\t'),
    );
    expect(rows.length).toBeGreaterThan(100);
    expect(rows.filter((row) => !database.has(row))).toEqual([]);
  });
});
