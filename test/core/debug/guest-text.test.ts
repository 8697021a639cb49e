// What a guest has written stays text in every report.
import fc from 'fast-check';
import { marked } from 'marked';
import { describe, expect, it } from 'vitest';
import { lcovReport } from '../../../main/core/debug/coverage/lcov.ts';
import { jsonReport } from '../../../main/core/debug/verifier/finding.ts';
import { sarifReport } from '../../../main/core/debug/verifier/sarif.ts';
import { startNode } from '../../host/in-thread.ts';
import { TestNode } from '../../support/node.ts';

const AWKWARD = '"},{"a":"\\\n\x1b]8;;x\x07 <b> [here](target) {0}';
const finding = (file) => ({ rule: 'wired-leak', message: AWKWARD, file, line: 1, related: [], fix: '', time: 0 });

it('the JSON report gives it back as it was', () => {
  const report = jsonReport([finding(AWKWARD)]);
  expect(JSON.parse(report).findings).toMatchObject([{ message: AWKWARD, file: AWKWARD }]);
  expect(report).not.toContain('\x1b');
});

it('SARIF gets no link, placeholder or foreign address from it', () => {
  const files = ['//server/a.c', 'scheme:a b#c', 'half\ud800.c'];
  const { results } = JSON.parse(sarifReport(files.map(finding), '1')).runs[0];
  expect(results[0].message.text).toContain('[here] (target) {{0}}');
  const uris = results.map(({ locations }) => locations[0].physicalLocation.artifactLocation.uri);
  expect(uris).toEqual(['/server/a.c', 'scheme%3Aa%20b%23c', 'half%EF%BF%BD.c']);
});

it("a file's name adds no record to lcov", () => {
  const report = lcovReport([{ path: '/a\nend_of_record\rSF:b', ran: [1], missed: [] }]);
  expect(report).toBe('TN:\nSF:/a^Jend_of_record^MSF:b\nDA:1,1\nLF:1\nLH:1\nend_of_record\n');
});

it('an exported trace is JSON, whatever a program is called', async () => {
  const { call, pad } = await startNode();
  const name = 'a"}]<b>';
  await call.writeFile({ pathname: 'a.pas', bytes: Buffer.from("program a; begin writeln('ran') end.") });
  await call.attachWindow();
  await call.type({ terminal: 1, text: `pas a; bind a.bin -b b; cpf b '${name}'; './${name}'\n` });
  await expect.poll(() => pad.text, { timeout: 60_000 }).toContain('ran\n');
  const { json } = await call.exportTimeline({ filter: {} });
  const { traceEvents } = JSON.parse(Buffer.from(json).toString());
  expect(traceEvents.some((event) => `${event.name} ${event.args.name} ${event.args.text}`.includes(name))).toBe(true);
});

describe("extract's manual", () => {
  const node = new TestNode();
  function htmlFor(lines, indented = 'x') {
    const [first, ...rest] = lines;
    const source = [
      `/*M* a - ${first} */`,
      `/*W* ${lines.join('\n     ')} */`,
      `/*W* x\n         ${indented} */`,
      `/*K* ${first.replaceAll(' ', '')} - ${rest.join(' ')} */`,
      `/*D* NAME: f\n     PURPOSE: ${lines.join('\n              ')} */`,
    ];
    node.write('a.c', `${source.join('\n')}\n`);
    const { output } = node.run('extract a.c -manual');
    expect(output).toContain('### Warnings');
    return marked.parse(output);
  }

  it('shows markup as it was typed', () => {
    const html = htmlFor(['<b>a</b> &amp; [b](c) ~~d~~', 'see https://example.com/a']);
    expect(html).toContain('&lt;b&gt;a&lt;/b&gt; &amp;amp; [b](c) ~~d~~');
    expect(html).toContain('<code>https://example.com/a</code>');
  });

  it('has no element but its own, whatever the comments hold', () => {
    const markup = ['<b>', '<img src=x>', '[a](b)', '![a](b)', '[a]: b', '`', '\\', '~~~', '- ', '1. ', '> ', '=', '|'];
    const piece = fc.constantFrom(...markup, 'a_b', '$', 'a', ' ', '\t', '\x1b', 'http://a.b', 'www.a.b', 'a@b.cd');
    const line = fc.array(piece, { minLength: 1, maxLength: 5 }).map((pieces) => pieces.join(''));
    const staysText = (lines, indented) => {
      const html = htmlFor(lines, indented);
      const own = /^<(h[1-3]|p|code|pre|strong|table|thead|tbody|tr|th|td)$/;
      expect(html.match(/<\w+/g).filter((tag) => !own.test(tag))).toEqual([]);
      expect(html).not.toContain('\x1b');
    };
    fc.assert(fc.property(fc.array(line, { minLength: 1, maxLength: 3 }), line, staysText), { seed: 1, numRuns: 200 });
  });
});
