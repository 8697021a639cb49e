// `?`: the next level of the last message.
import { lastMessage } from '../../../os/status/last-message.ts';
import { Severity } from '../../../os/status/severity.ts';
import { defineUtility } from '../../options.ts';

export const more = defineUtility({
  name: '?',
  internal: true,
  help: {
    longName: 'next_level',
    summary: 'Tell more about the last error.',
    usage: '[-a]',
    description:
      "A driver's message may have up to eight levels, of which the briefest is shown first. Each ? shows the next. " +
      'The severity is false when there is none.',
    options: [['-a[ll]', 'Show all the levels that are left.']],
    seeAlso: ['commentary', 'extract', 'stcode'],
  },
  names: [0, 0],
  run(context, options) {
    const { unshown } = lastMessage.of(context.process);
    const levels = unshown.splice(0, options.has('-a') ? unshown.length : 1);
    context.print(`${levels.join('\n') || 'There is no more to tell.'}\n`);
    return levels.length > 0 ? Severity.ok : Severity.false;
  },
});
