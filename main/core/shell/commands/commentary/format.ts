// format: the copyright notice, and the layout of commentary.

import { Severity } from '../../../os/status/severity.ts';
import { complaint } from '../../../os/status/status.ts';
import { decodeFile, ENCODING_NAMES, encodeFile, findMisfit } from '../../../support/text-format.ts';
import { formatCommentary } from '../../../toolchain/extract/formatter.ts';
import { defineUtility } from '../../options.ts';
import { calendarOf } from '../calendar.ts';
import { readSources, reportProblems } from './sources.ts';

function inSameFormat(text: string, oldBytes: Uint8Array, name: string): Uint8Array {
  const { format } = decodeFile(oldBytes);
  const misfit = findMisfit(text, format);
  if (misfit) throw complaint(`it is in ${ENCODING_NAMES[format.encoding]}, which has no "${misfit.character}"`, name);
  return encodeFile(text, format, oldBytes);
}

export const format = defineUtility({
  name: 'format',
  help: {
    longName: 'format_commentary',
    summary: 'Put the copyright notice in sources, and lay out their typed comments.',
    usage: 'pathname... [-notice line...] [-nnotice] [-list]',
    description:
      'The notice goes at an empty T comment, or else after the M comment. Keywords are aligned and long lines are ' +
      'broken, as the latest X comment says: WIDTH=n is the last column, TEXT=n is how far text starts after its ' +
      'keyword, FILL joins short lines, and NOFORMAT leaves comments alone. Code is never changed. The old file is ' +
      'kept as NAME.bak.',
    options: [
      ['-notice line...', 'The lines of the notice. They replace a notice that is there.'],
      ['-nnotice', 'Put in no notice.'],
      ['-l[ist]', 'Write the result to standard output, and leave the file as it is.'],
    ],
    examples: ["format bm_lib.pas -notice 'Copyright (c) 1988 Example Devices'"],
    seeAlso: ['commentary', 'extract'],
  },
  names: [1],
  run(context, options) {
    const { files, kernel } = context;
    const given = options.values('-notice');
    const unfit = given.find((line) => /[{}\n]|\*[/)]|[/(]\*/.test(line));
    if (unfit) throw complaint('a line of the notice cannot hold the delimiters of a comment', unfit);
    const lines =
      given.length > 0 ? given : [`Copyright (c) ${calendarOf(kernel.calendarTime).year}. All rights reserved.`];
    const notice = options.has('-nnotice') ? undefined : { lines, replace: given.length > 0 };
    let worst: number = Severity.ok;
    for (const { name, text } of readSources(files, options.names)) {
      const formatted = formatCommentary(name, text, notice);
      const severity = reportProblems(context, formatted.problems);
      worst = Math.max(worst, severity);
      if (severity >= Severity.error) continue;
      if (options.has('-l')) {
        context.print(formatted.text);
      } else if (formatted.text !== text) {
        const { path } = files.locate(name);
        const bytes = inSameFormat(formatted.text, files.read(path), name);
        files.write(`${path}.bak`, files.readContent(path));
        files.write(path, bytes);
      }
    }
    return worst;
  },
});
