// verifier: lists findings and switches rules; and the help page of each rule.

import { EXAMPLES, type Example, FAULT_MARK, versionOf } from '../../../debug/verifier/examples.ts';
import { formatFinding } from '../../../debug/verifier/finding.ts';
import { RULE_NAMES, RULES, type RuleName } from '../../../debug/verifier/rule-names.ts';
import { changeSettings, verifierSettings } from '../../../debug/verifier/settings.ts';
import { Verifier } from '../../../debug/verifier/verifier.ts';
import { workbenchOf } from '../../../debug/workbench.ts';
import type { SystemFile } from '../../../os/files/system-files.ts';
import type { Kernel } from '../../../os/kernel.ts';
import { Severity } from '../../../os/status/severity.ts';
import { fill } from '../../../support/wording.ts';
import { definitions, HELP_DIRECTORY } from '../../help-pages.ts';
import { defineUtility } from '../../options.ts';

const PART_TITLES = {
  declarations: 'Declarations',
  call: 'On the call side',
  interrupt: 'In the interrupt routine',
  cleanup: 'In the cleanup routine',
  crddf: 'For crddf',
};

function listFindings(kernel: Kernel): string {
  const { findings } = workbenchOf(kernel).use(Verifier);
  return findings.length === 0 ? 'No findings.\n' : findings.map(formatFinding).join('');
}

function listRules(kernel: Kernel): string {
  const { off, stops } = verifierSettings(kernel);
  const rules = RULE_NAMES.map((name) => [`${off.includes(name) ? 'off' : 'on '} ${name}`, RULES[name].when] as const);
  return `${definitions(rules)}\nA finding ${stops ? 'stops' : 'does not stop'} the run.\n`;
}

export const verifier = defineUtility({
  name: 'verifier',
  names: [0, 0],
  help: {
    longName: 'verifier',
    summary: 'List the mistakes that drivers have made, and switch the rules that find them.',
    usage: '[-r[ules]] [-off rule ...] [-on rule ...] [-stop | -nstop] [-cl[ear]]',
    description:
      'The verifier watches every driver, and reports each mistake once for each place, also on a run where the ' +
      'driver gets away with it. With no option this command lists the findings so far. The node keeps its ' +
      `settings. "help verifier RULE" shows a wrong and a right way for each of the rules:\n\n${RULE_NAMES.join(', ')}`,
    options: [
      ['-r[ules]', 'Lists the rules, and which are on.'],
      ['-off rule...', 'Switches rules off, by name or as "all".'],
      ['-on rule...', 'Switches rules on again. It is applied after -off.'],
      ['-stop', 'A finding stops the node in the debugger, or ends "backplane run".'],
      ['-nstop', 'The run goes on after a finding, as it does at first.'],
      ['-cl[ear]', 'Forgets the findings, so that each is reported again when it next happens.'],
    ],
    examples: ['verifier', 'verifier -off csr-not-device -stop', 'help verifier dma-overrun'],
    seeAlso: ['aqdev', 'trace'],
  },
  run(context, options) {
    const { kernel } = context;
    const stopping = options.choice('-stop', '-nstop');
    if (stopping || options.has('-off') || options.has('-on')) {
      const stops = stopping && stopping === '-stop';
      changeSettings(kernel, { off: options.values('-off'), on: options.values('-on'), stops });
    }
    if (options.has('-cl')) workbenchOf(kernel).find(Verifier)?.clear();
    if (options.has('-r')) context.print(listRules(kernel));
    if (context.arguments.length === 0) context.print(kernel.door.ask(() => listFindings(kernel)));
    return Severity.ok;
  },
});

function showExample({ card: _card, ...parts }: Example, version: 'wrong' | 'right'): string {
  const shown = Object.entries(parts).map(([part, text]) => {
    return `  ${PART_TITLES[part as keyof typeof parts]}:\n${versionOf(text, version).replace(/^/gm, '    ')}\n`;
  });
  return shown.join('');
}

function rulePage(name: RuleName): string {
  const { when, fix } = RULES[name];
  const note = `The examples drive the ${EXAMPLES[name].card ?? 'bm'} card, and leave out tests of st that have no part in the mistake. ${FAULT_MARK} marks the line of the finding.`;
  return [
    `${fill(`${name} -- Reported when ${when}.`, '')}\n`,
    `FIX\n${fill(fix, '  ')}\n`,
    `WRONG\n${showExample(EXAMPLES[name], 'wrong')}`,
    `RIGHT\n${showExample(EXAMPLES[name], 'right')}`,
    `${fill(note, '')}\n`,
  ].join('\n');
}

export const rulePages = (): SystemFile[] =>
  RULE_NAMES.map((name) => ({ path: `${HELP_DIRECTORY}/verifier/${name}.hlp`, make: () => rulePage(name) }));
