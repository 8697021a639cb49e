// The scripts that build a skeleton driver and describe its device.
import { optionsOf } from '../../../../os/gpio/ddf/edit.ts';
import { busProblems, ddfForCard } from '../../../../os/gpio/ddf/rules.ts';
import { complaint } from '../../../../os/status/status.ts';
import type { Plan } from './plan.ts';
import { textOf } from './wording.ts';

function libraryScript({ stem }: Plan, compiler: string, interfaceFile: string): string {
  return textOf(
    '#!/com/sh',
    '# Builds the driver into /lib, and its test program. Run it from this directory.',
    '',
    `${compiler} ${stem}_int_lib -pic -dbs`,
    `${compiler} ${stem}_lib -pic -dbs`,
    `${compiler} ${stem}_test -dbs`,
    '',
    `bind -b /lib/${stem}.int.lib -sys -allmark ${stem}_int_lib.bin /lib/pbu_int_lib`,
    `bind -b /lib/${stem}.lib -noundefined -allmark ${stem}_lib.bin`,
    `bind -b ${stem}_test ${stem}_test.bin -noundefined`,
    `dlf ${stem}_int_lib.bin ${stem}_lib.bin ${stem}_test.bin`,
    '',
    "# The E comments become a message file, so that the driver's statuses print in words.",
    `extract ${interfaceFile} -messages ${stem}`,
  );
}

function ddfScript({ card, stem, prefix, routines }: Plan, node: number): string {
  const ddf = ddfForCard(card, node);
  const [problem] = busProblems(ddf);
  if (problem) throw complaint(`no DDF can describe it where it is: ${problem.option} ${problem.message}`, card.name);
  const hardware = optionsOf(ddf, node).filter(([option]) => !['-node', '-interrupt_routine'].includes(option));
  return textOf(
    '#!/com/sh',
    `# Describes the card and its driver in /dev/${card.name}. If the card is moved, lcard gives the new options.`,
    '',
    `crddf /dev/${card.name} - <<!`,
    hardware.map((words) => words.join(' ')),
    '-node *',
    `-call_library /lib/${stem}.lib`,
    `-interrupt_library /lib/${stem}.int.lib`,
    `-initialization_routine ${prefix}init`,
    `-cleanup_routine ${prefix}cleanup`,
    routines.map(({ name }, line) => `-interrupt_routine ${card.setup.unit + line} ${name}`),
    '-check',
    '-end',
    '!',
  );
}

export const buildScripts = (plan: Plan, compiler: string, interfaceFile: string, node: number) => ({
  'build_lib.sh': libraryScript(plan, compiler, interfaceFile),
  'build_ddf.sh': ddfScript(plan, node),
});
