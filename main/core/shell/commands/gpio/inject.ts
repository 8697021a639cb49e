// inject: makes a card, a call or the system misbehave once, to see what a driver does about it.
import { applyInjection, possibleFaults, waitingFaults } from '../../../debug/faults/inject.ts';
import { FAULT_KINDS, faultWords } from '../../../debug/faults/plan.ts';
import { Severity } from '../../../os/status/severity.ts';
import { complaint } from '../../../os/status/status.ts';
import { defineUtility } from '../../options.ts';

export const inject = defineUtility({
  name: 'inject',
  names: [0, 3],
  help: {
    longName: 'inject_fault',
    summary: 'Inject a fault, which strikes once at its next chance.',
    usage: '[fault [card] [name]] [-after count] [-c[ancel]] [-l[ist]]',
    description: [
      'With no arguments it shows the faults that have yet to strike.',
      ...Object.entries(FAULT_KINDS).map(([kind, summary]) => `${kind}: ${summary}`),
    ].join('\n\n'),
    options: [
      ['-after count', 'Lets that many chances pass first.'],
      ['-c[ancel]', 'Forgets the faults that have yet to strike, and any timing from the explorer.'],
      ['-l[ist]', 'Shows every fault that this node allows.'],
    ],
    examples: ['inject device-error bm hang', 'inject lost-interrupt bm -after 2', "inject failed-call 'pbu2_$wire'"],
    seeAlso: ['chcard', 'verifier'],
  },
  run(context, options) {
    const { kernel } = context;
    const { names: words } = options;
    const after = options.value('-after') ?? '0';
    if (!/^\d{1,9}$/.test(after)) throw complaint(`-after takes a count, not "${after}"`);
    if (options.has('-after') && words.length === 0) throw complaint('-after needs a fault; "inject -list" shows them');
    if (options.has('-c')) applyInjection(kernel, { kind: 'inject', action: 'cancel' });
    if (words.length > 0) applyInjection(kernel, { kind: 'inject', action: 'add', words, after: Number(after) });
    if (options.has('-l')) for (const fault of possibleFaults(kernel)) context.print(`${faultWords(fault)}\n`);
    if (context.arguments.length > 0) return Severity.ok;
    const waiting = waitingFaults(kernel).map(
      (fault) => `${fault.words}${fault.after ? ` -after ${fault.after}` : ''}`,
    );
    context.print(`${waiting.join('\n') || 'No fault is waiting.'}\n`);
    return Severity.ok;
  },
});
