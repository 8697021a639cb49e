// Finds the file that a command name stands for, and has a word of advice when there is none.

import type { Files } from '../../os/files/files.ts';
import { PLAIN_FILE } from '../../os/files/volume.ts';
import { ShellStatus } from '../../os/status/codes.ts';
import { attempt, StatusError } from '../../os/status/status.ts';
import { decodeLatin1, isTextFile } from '../../support/text.ts';
import { isObjectFile } from '../../toolchain/elf/read-object.ts';

/** The type of the files in /com. Each holds the name of a command and a zero byte. */
export const COMMAND_FILE = 'command';

const AEGIS_NAMES = new Map(
  Object.entries({
    ls: 'ld',
    dir: 'ld',
    cd: 'wd',
    pwd: 'wd',
    cat: 'catf',
    more: 'catf',
    less: 'catf',
    type: 'catf',
    echo: 'args',
    printf: 'args',
    cp: 'cpf',
    copy: 'cpf',
    mv: 'mvf',
    rm: 'dlf',
    del: 'dlf',
    rmdir: 'dlt',
    mkdir: 'crd',
    touch: 'crf',
    ln: 'crl',
    grep: 'fpat',
    sed: 'chpat',
    sort: 'srf',
    wc: 'flen',
    cut: 'exfld',
    diff: 'cmf',
    cmp: 'cmf',
    od: 'dmpf',
    hexdump: 'dmpf',
    xxd: 'dmpf',
    ps: 'pst',
    kill: 'sigp',
    df: 'lvolfs',
    uname: 'bldt',
    man: 'help',
    bash: 'sh',
    gcc: 'cc',
    gdb: 'debug',
    ar: 'lbr',
    env: 'lvar',
    unset: 'dlvar',
    test: 'eqs or existf',
    break: 'exit',
    continue: 'next',
    quit: 'exit',
  }),
);

export const aegisNameFor = (unixName: string): string | undefined => AEGIS_NAMES.get(unixName.toLowerCase());

export const isPathname = (name: string): boolean => /[/\\]|^[~`]/.test(name);

/** A pathname for the file. An exact name anywhere on the search rules comes before one in another letter case. */
export function findCommandFile(files: Files, searchRules: readonly string[], name: string): string | undefined {
  if (isPathname(name)) return files.locate(name).path;
  for (const exact of [true, false]) {
    for (const directory of searchRules) {
      const found = attempt(() => files.resolve(`${directory.replace(/\/$/, '')}/${name}`, { exact }));
      if (!found.failure && found.value.info?.kind === 'file') return found.value.path;
    }
  }
  return undefined;
}

export type Executable = { kind: 'command'; name: string } | { kind: 'object' } | { kind: 'script' };

/** `name` is what the user typed. */
export function classify(files: Files, path: string, name: string): Executable {
  const info = files.info(path);
  if (info?.kind === 'file' && (info.type === COMMAND_FILE || info.type === PLAIN_FILE)) {
    const bytes = files.read(path);
    if (info.type === COMMAND_FILE) return { kind: 'command', name: decodeLatin1(bytes.subarray(0, -1)) };
    if (isObjectFile(bytes)) return { kind: 'object' };
    if (isTextFile(bytes)) return { kind: 'script' };
  }
  throw new StatusError(ShellStatus.wrongFileType, { subject: name });
}

/** What somebody who typed this unknown name may have meant. */
export function hintFor(files: Files, name: string): string | undefined {
  const aegisName = aegisNameFor(name);
  if (aegisName) return `In Aegis, ${name} is ${aegisName}.`;
  if (/^\w+=/.test(name)) return 'To set a variable, write name := value.';
  if (name === '$') return 'The $ is the prompt; type only what follows it.';
  if (name.startsWith('^')) return 'Outside (( )), variables need "eon" first.';
  if (files.info(name)?.kind === 'directory') return `It is a directory; "wd ${name}" goes there.`;
  if (files.info(`${name}.bin`)) return `There is a file ${name}.bin; type its whole name to run it.`;
  return undefined;
}
