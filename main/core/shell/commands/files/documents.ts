// opendoc: what a double click on a document does in the file browser.
import { callFrame } from '../../../os/process/task.ts';
import { Severity } from '../../../os/status/severity.ts';
import { complaint } from '../../../os/status/status.ts';
import { applicationFor, finderInfoOf } from '../../../os/ucsd/documents.ts';
import { defineCommand } from '../../command.ts';
import { shellFrame } from '../../interpreter/shell-task.ts';
import { matchOption } from '../../options.ts';

export const opendoc = defineCommand<{ started: boolean }>({
  name: 'opendoc',
  help: {
    longName: 'open_document',
    summary: "Starts the program that has a document's signature.",
    usage: 'path [-i]',
    description:
      'A file that a UCSD program creates has a type and a signature. Opening it, here or in the file browser, starts ' +
      'the program that was bound with -bundle and that signature, with the pathname as its argument.',
    options: [['-i[nfo]', 'Only shows the type, the signature and the program.']],
    examples: ['bind memo.bin -signature MEMO -bundle -b memo', 'opendoc letter'],
    seeAlso: ['ucsd', 'bind'],
  },
  run(context) {
    const { files, memo, outcome } = context;
    if (memo.started) return outcome?.failure ? context.report(outcome.failure) : Number(outcome?.value ?? Severity.ok);
    const names = context.arguments.filter((word) => !matchOption(word, '-i[nfo]'));
    if (names.length !== 1) throw complaint('name one document: opendoc path [-i]');
    const { path } = files.locate(names[0]);
    const info = finderInfoOf(files, path);
    if (!info) throw complaint('this file has no signature', names[0]);
    const application = applicationFor(files, path);
    if (names.length < context.arguments.length) {
      context.print(
        `type ${info.type}, signature ${info.signature}${application ? `, opened by ${application.path}` : ''}\n`,
      );
      return Severity.ok;
    }
    if (!application)
      throw complaint(`no bundled program opens documents with the signature ${info.signature}`, names[0]);
    memo.started = true;
    return callFrame(shellFrame({ words: [application.path, path] }));
  },
});
