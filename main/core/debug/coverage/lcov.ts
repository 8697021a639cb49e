// Coverage as an lcov trace file. A line that ran counts once, however often it did.

import { hostPathOf } from '../../os/files/host-volume.ts';
import { showControls } from '../../support/terminal-text.ts';
import type { FileCoverage } from './coverage.ts';

function record({ path, ran, missed }: FileCoverage): string[] {
  const counts = [...ran.map((line) => [line, 1]), ...missed.map((line) => [line, 0])];
  counts.sort(([left], [right]) => left - right);
  return [
    'TN:',
    `SF:${showControls(hostPathOf(path))}`,
    ...counts.map(([line, count]) => `DA:${line},${count}`),
    `LF:${counts.length}`,
    `LH:${ran.length}`,
    'end_of_record',
  ];
}

export const lcovReport = (files: readonly FileCoverage[]): string =>
  files
    .flatMap(record)
    .map((line) => `${line}\n`)
    .join('');
