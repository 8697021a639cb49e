// crdrv: writes a driver for any card, from the card's declaration.
import type { Files } from '../../../../os/files/files.ts';
import { cardNamed } from '../../../../os/gpio/card-inputs.ts';
import { Severity } from '../../../../os/status/severity.ts';
import { complaint } from '../../../../os/status/status.ts';
import { KEYWORDS } from '../../../../toolchain/c/parse/keywords.ts';
import { isReservedWord } from '../../../../toolchain/pascal/syntax/tokens.ts';
import { defineUtility } from '../../../options.ts';
import { cSources } from './c.ts';
import { pascalSources } from './pascal.ts';
import { planFor } from './plan.ts';
import { buildScripts } from './scripts.ts';

const LANGUAGES = {
  pascal: { compiler: 'pas', sourcesOf: pascalSources },
  c: { compiler: 'cc', sourcesOf: cSources },
};

/** Prefixes that have no insert file of their own. */
const SYSTEM_PREFIXES = ['status', 'uid', 'xoid', 'stream', 'std', 'pbu2', 'pas', 'c'];

/** Both languages get the same names, so that a program in one can use a driver in the other. */
const isReserved = (name: string) => isReservedWord(name) || KEYWORDS.has(name);

/** A card called `time` must not define `time_$wait`, nor have a `time.h`. */
function stemFor(files: Files, type: string): string {
  const isTaken =
    SYSTEM_PREFIXES.includes(type) || files.info(`/sys/ins/${type}.ins.pas`) || files.info(`/usr/include/${type}.h`);
  return isTaken ? `${type}_card` : type;
}

export const crdrv = defineUtility({
  name: 'crdrv',
  names: [1, 2],
  help: {
    longName: 'create_driver',
    summary: 'Write a skeleton driver for a card, ready to build and acquire.',
    usage: 'card [directory] [-c] [-r[eplace]]',
    description:
      "It has a record of the card's registers, constants for their fields and values, a call side, an interrupt side, " +
      'a test program, build_lib.sh and build_ddf.sh. Comments say where your own code goes. The files go into the ' +
      'working directory, or into the one named, which is created if need be. If any of them exists, none is written.',
    options: [
      ['-c', 'Writes C rather than Pascal.'],
      ['-r[eplace]', 'Replaces files that exist.'],
    ],
    examples: ['crdrv bm', 'crdrv uart1 serial -c'],
    seeAlso: ['controllers', 'crcard', 'lcard', 'aqdev'],
  },
  run(context, options) {
    const { kernel, files } = context;
    const [name, directory = '.'] = options.names;
    const card = cardNamed(kernel, name);
    const { compiler, sourcesOf } = LANGUAGES[options.has('-c') ? 'c' : 'pascal'];
    const plan = planFor(card, stemFor(files, card.setup.type), isReserved);
    const sources = sourcesOf(plan);
    const texts = { ...sources, ...buildScripts(plan, compiler, Object.keys(sources)[0], kernel.state.nodeId) };
    if (!files.info(directory)) files.createDirectory(directory);
    const folder = files.locateDirectory(directory).replace(/\/$/, '');
    const existing = Object.keys(texts).filter((leaf) => files.info(`${folder}/${leaf}`, { link: true }));
    if (existing.length > 0 && !options.has('-r')) {
      throw complaint('these exist already; name another directory, or give -replace', existing.join(' '));
    }
    for (const [leaf, text] of Object.entries(texts)) files.write(`${folder}/${leaf}`, text);
    const first = directory === '.' ? '' : `wd ${directory}; `;
    context.print(`Wrote ${Object.keys(texts).join(' ')}\n`);
    context.print(`Next:  ${first}build_lib.sh; build_ddf.sh; aqdev /dev/${card.name} -c ${plan.stem}_test\n`);
    return Severity.ok;
  },
});
