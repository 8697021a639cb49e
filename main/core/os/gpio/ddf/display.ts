// What `crddf -display` prints.
import { BUSES } from '../../../machine/bus/buses.ts';
import { hex } from '../../../support/text.ts';
import { busOf, type Ddf, levelCountOf, uidHighOf } from './ddf.ts';

const ifGiven = (value: number | undefined) => (value === undefined ? undefined : hex(value));

export function displayDdf(ddf: Ddf): string {
  const { unit, node, csrPage, csrHigh } = ddf;
  const identity = `(unit ${unit ?? '[none]'}, node ${ifGiven(node) ?? '[none]'})`;
  const flags = (['share', 'multiple', 'debug'] as const).filter((flag) => ddf[flag]);
  const levels = ddf.levels.slice(0, levelCountOf(ddf.version));
  const rows: [label: string, value: string | number | undefined][] = [
    ['ddf version', ddf.version],
    ['device uid', `${hex(uidHighOf(ddf), 8)} ${hex(node ?? 0, 8)} ${identity}`],
    ['bus', ddf.at || ddf.vme ? BUSES[busOf(ddf)].title : undefined],
    ['addressing', ddf.large ? '20-bit' : undefined],
    ['csr page iova', [ifGiven(csrPage) ?? '[none]', ifGiven(csrHigh)].filter(Boolean).join('-')],
    ['csr offset', ifGiven(ddf.csrOffset)],
    ['memory base', ifGiven(ddf.memoryBase)],
    ['memory size', ifGiven(ddf.memorySize)],
    ['dma channel', ddf.dmaChannel],
    ['flags', flags.join(', ') || undefined],
    ['type', ddf.type],
    ['call library', ddf.callLibrary],
    ['interrupt library', ddf.interruptLibrary],
    ['initialization entry point', ddf.initRoutine],
    ['cleanup entry point', ddf.cleanupRoutine],
    ['interrupt stack size', ddf.stackSize],
    ['interrupt routines', ''],
    ...levels.map((routine, level): [string, string] => [
      `  level ${level}`,
      routine === null ? '[unused]' : routine || '[no routine]',
    ]),
    ['serial number', ddf.serialNumber],
    ['revision', ddf.revision],
    ['user info', ddf.userInfo],
  ];
  return rows.map(([label, value]) => (value === undefined ? '' : `${`${label}: ${value}`.trimEnd()}\n`)).join('');
}
