import { expect, it } from 'vitest';
import { parseCommands } from '../../../../main/core/shell/syntax/parser.ts';
import { ShellSyntaxError } from '../../../../main/core/shell/syntax/scanner.ts';
import { runCommands, TestNode } from '../../../support/node.ts';
import { seededRandom } from '../../../support/random.ts';

it.each([
  ['if true then\nargs a', 2, '"if" has no "endif"'],
  ['while true\nargs a', 2, '"while" has no "do"'],
  ['if true then\nfor i := 1 args a endif', 3, 'expected "endfor", found "endif"'],
  ['if then args a endif', 2, 'expected a condition, found "then"'],
  ['for i := 1 to 2 do args a endfor', 2, '"do" belongs to no "while"'],
  ['for i 1', 2, 'expected ":=" or "in", found "1"'],
  ['select a args b endselect', 2, 'expected "case", found "args"'],
  ["args 'a\nb", 2, "the quote ' is never closed"],
  ['catf <<END\na', 2, 'the here-document has no closing line "END"'],
  ['args a >', 2, 'expected a pathname after ">", found the end of the line'],
  ['args a |', 2, 'no command follows "|"'],
  ['| args a', 2, 'expected a command, found "|"'],
  ['args (( 1 + ))', 2, 'expected a value, found "))"'],
  ['args (( 4294967296 ))', 2, '4294967296 does not fit in 32 bits'],
  ['x := 1 + 2', 2, '":=" takes one value'],
  ['true && true', 2, 'there is no "&&"'],
  ['ld 2>&1', 2, '">?" redirects error output'],
  ['args “a”', 2, '“ is a curly double quote'],
  ['ld –a', 2, '– is a long dash'],
  ['ld\u00a0-a', 2, 'is a no-break space'],
  ['( '.repeat(5000), 2, 'nest at most 64 deep'],
  ['not '.repeat(5000), 2, 'nest at most 64 deep'],
  [`(( ${'-'.repeat(50000)}1 ))`, 2, 'at most 500 operators'],
])('names the line and the cause of bad input %#', (text, line, message) => {
  const { output, errors, severity } = runCommands('s', { files: { s: `args first\n${text}` } });
  expect(errors).toContain(`?(sh) "s" - syntax error in line ${line}: `);
  expect(errors).toContain(message);
  expect([output, severity]).toEqual(['first\n', 3]);
});

it('takes long lines and long here-documents', () => {
  const commands = `args ${'word '.repeat(5000)} | flen -l; flen -l <<!\n${'line\n'.repeat(20000)}!`;
  expect(runCommands(commands).transcript).toBe('5000\n20000\n');
});

const PIECES = [
  ...'if then else endif while do enddo for in to by endfor select case otherwise endselect not exit next return'.split(
    ' ',
  ),
  ...'; | & ( ) (( )) < > >> >? <? << <<? ! !1 !* ^ ^1 ^* ^x ^" \' " @ # := + - ** / = , x 1 -1 ?* {?} [ ... *'.split(
    ' ',
  ),
  ...'args eqs true eon catf ld crd crf crl cpf cpt mvf chn dlf dlt fpat chpat sh source read help wd f .. -r -p'.split(
    ' ',
  ),
  ...['\n', '\n', '\n', ';', ';', 'é', '\0', '\ud800', "''"],
];

function randomText(seed) {
  const random = seededRandom(seed);
  const piece = () => random.pick(PIECES) + (random.chance(0.8) ? ' ' : '');
  return `${Array.from({ length: random.between(1, 10) }, piece).join('')}\n`;
}

it('parses random text or refuses it with a syntax error, and runs what it parses without an internal error', () => {
  let node = new TestNode();
  let parsed = 0;
  for (let seed = 1; seed <= 3000; seed++) {
    const text = randomText(seed);
    try {
      parseCommands(text, ['s', 'a; (', '!1']);
    } catch (error) {
      expect(error, `seed ${seed}`).toBeInstanceOf(ShellSyntaxError);
      continue;
    }
    if (++parsed % 100 === 0) node = new TestNode();
    const shell = node.open({ commands: text }).endOfFile(true);
    expect(() => shell.run(0.02), `seed ${seed}: ${text}`).not.toThrow();
    node.node.input({ kind: 'signal', terminal: shell.terminal });
  }
  expect(parsed).toBeGreaterThan(500);
});
