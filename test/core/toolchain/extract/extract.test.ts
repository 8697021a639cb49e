// Expected behaviour is that of the CP-6 Programmer Guide, section 5, and of EXTRACT's help.
import { describe, expect, it } from 'vitest';
import { Severity } from '../../../../main/core/os/status/severity.ts';
import { EXAMPLES, mustRun, sampleNode } from '../../../support/gpio.ts';
import { TestNode } from '../../../support/node.ts';
import { DebugSession } from '../../debug/source/session.ts';
import { compiled, lines, pascal } from '../../os/guest.ts';
import { PAYROLL } from './samples.ts';

const nodeWith = (files) => new TestNode({ files, memoryMegabytes: 1 });
const onPayroll = (commands) => nodeWith({ payroll: PAYROLL }).run(commands);
const namesIn = ({ output }) =>
  [...output.matchAll(/^\*(\w)\* (.*) {2}\(/gm)].map(([, letter, name]) => `${letter} ${name}`).join(', ');

describe('the report', () => {
  it('has every type, by name, with T, W and X on request', () => {
    const shell = onPayroll('extract payroll -what');
    expect(namesIn(shell)).toBe(
      'M PAYROLL, P PAYROLL, F PAY, D PAY, D REPAY, D REPAY, I ROUND, E FMA-E$EOF-3, S FOF-S$LOST, B RATE, K OVERTIME, O Mount the cheques, N BONUS',
    );
    expect(shell).toMatchObject({ errors: '', output: expect.stringMatching(/\n - 13 Records Found.\n$/) });
    expect(onPayroll('extract payroll -type twx').output).toMatch(
      / {4}Copyright Example\n[\s\S]*DMR,PLM=5,IND=5\n[\s\S]*This is slow.\n\n - 3 /,
    );
  });

  it('strips margins of blanks and asterisks', () => {
    expect(onPayroll('extract payroll -type F').output).toBe(
      lines(
        '*F* PAY  (payroll:12)',
        '    NAME:        PAY',
        '    PURPOSE:     Pays one person.',
        '    DESCRIPTION: First line,',
        '                 note: second line.',
        '',
        ' - 1 Record Found.',
      ),
    );
  });

  it("strips no further than the text's first column, and nothing after ::", () => {
    const { output } = nodeWith({ 'a.c': '/*W* One\n   * two\n       * three::\n   * four * */' }).run(
      'extract a.c -t w',
    );
    expect(output).toContain(lines('    One', '    two', '      * three::', '       * four *'));
  });

  it('copies to a later entry point what it does not say itself', () => {
    expect(onPayroll('extract payroll -type D -name REPAY -line 28').output).toContain(
      lines(
        '    NAME:      REPAY',
        '    ENTRY:     PAY',
        '    CALL:      CALL REPAY (WHO);',
        '    INPUTS:    WHO - a number',
        '    ALTRETURN: If nobody has it.',
      ),
    );
  });

  it('supplies REPORTED BY', () => {
    expect(onPayroll('extract payroll -type S').output).toMatch(/REPORTED BY: +payroll\n/);
  });

  it.each([
    ['-type MFKB', 'M PAYROLL, F PAY, B RATE, K OVERTIME'],
    ['-type fi -name pay', 'F PAY'],
    ['-type MFIB -name PAY?', 'M PAYROLL, F PAY'],
    ['-type FIBKN -name OVERTIME - RATE', 'F PAY, B RATE, K OVERTIME'],
    ['-type FIBKN -name b-o?,round', 'I ROUND, K OVERTIME, N BONUS'],
    ['-name FMA-E$EOF-3', 'E FMA-E$EOF-3'],
    ['-line 25 - 26', 'B RATE, K OVERTIME'],
    ['-module q-z', ''],
    ['-module pay? -type I', 'I ROUND'],
  ])('is narrowed by %s', (options, names) => {
    expect(namesIn(onPayroll(`extract payroll ${options}`))).toBe(names);
  });

  it.each([
    ['FORTRAN', 'C*'],
    ['BASIC', 'REM *'],
    ['BASIC', '10 !*'],
    ['a command file', '"*'],
    ['TEXT', '.*'],
    ['IDL', '--*'],
    ['an assembler', '*'],
    ['the shell', '#*'],
  ])('follows the lines of %s: %s', (_, mark) => {
    const source = [
      `${mark}D* NAME: A`,
      `${mark},* CALL: one`,
      '  code',
      `${mark}D* two`,
      `${mark}D* NAME: B`,
      `${mark}D* NAME: C`,
      `${mark},* more`,
    ];
    const shell = nodeWith({ source: lines(...source) }).run('extract source');
    expect(namesIn(shell)).toBe('D A, D B, D C');
    expect(shell.output).toMatch(/CALL: one\n +two\n[\s\S]*NAME: C\n +more\n/);
  });

  it('reads both comments of Pascal and of C, and none inside a string, a comment or a line', () => {
    const node = nodeWith({
      'a.pas': lines(
        '{*K* a - one }',
        '(*K* b - two *)',
        '{ plain',
        '(*K* no - x *) }',
        "s := '{*K* no - x }'; {*K* no - x }",
        '{*F* NAME: f}',
        '{*F* PURPOSE: goes on *}',
      ),
      'b.c': lines('/*K* c - three */', '//*K* d - four', 's = "\\"/*"; t = \'"\';', '/*K* e - five */'),
    });
    const shell = node.run('extract a.pas b.c');
    expect(namesIn(shell)).toBe('F f, K a, K b, K c, K d, K e');
    expect(shell.output).toContain('PURPOSE: goes on\n');
  });

  it.each([
    ['extract', 'an argument is missing'],
    ['extract absent', 'name not found'],
    ['extract payroll -type Z', 'not a comment type'],
    ['extract payroll -line x', 'not a range of lines'],
    ['extract /lib/pbu_int_lib', 'not a text file'],
    ['extract payroll -manual payroll', 'would be overwritten'],
  ])('refuses %s', (command, message) => {
    expect(onPayroll(command)).toMatchObject({ severity: Severity.error, errors: expect.stringContaining(message) });
  });
});

describe('the check', () => {
  it('passes a file that keeps the rules', () => {
    expect(onPayroll('extract payroll -check')).toMatchObject({ transcript: '', severity: Severity.ok });
  });

  const M = '/*M* a - A file. */';
  const error = (text) => `/*E* ERROR: ${text} */`;

  it.each([
    [['int x;'], '1: warning: Missing Comment'],
    [['int x;', M], '2: error: Misplaced Comment'],
    [[M, 'int x;', M], '3: error: Misplaced Comment'],
    [['/*M* a - A', 'file. */'], '1: warning: Malformed Comment'],
    [[M, '/*W* w */', '/*T* */'], '3: warning: Misplaced Comment'],
    [[M, '/*Z* what */'], '2: error: Unrecognized Comment Type'],
    [[M, '/*W* never closed'], '2: error: Unclosed Comment'],
    [[M, 'int x; /*B* x - late */'], '2: warning: Misplaced Comment'],
    [[M, '/*B* x - early */', 'int x;'], '2: error: Misplaced Comment'],
    [[M, '/*K* just words */'], '2: warning: Malformed Comment'],
    [[M, '/*F* PURPOSE: None. */'], '2: error: Missing Keyword'],
    [[M, '/*O* ACTIONS: None. */'], '2: error: Missing Keyword'],
    [[M, 'int f;', '/*I* PURPOSE: None.', 'NAME: f */'], '4: error: Misplaced Keyword'],
    [[M, 'int f;', '/*F* NAME: f', 'PURPOSE   None. */'], '4: warning: Malformed Keyword'],
    [[M, '/*F* NAME: gone */'], '2: warning: Malformed Name'],
    [[M, '/*P* NAME: other */'], '2: warning: Malformed Name'],
    [[M, 'int f, g;', '/*D* NAME: f */', '/*D* NAME: g  ENTRY: h */'], '4: error: Malformed Name'],
    [[M, 'int f(void)'], '2: note: Missing Comment'],
    [[M, '/*W* ALL OF THE TEXT SHOUTS */'], '2: note: Upper Case'],
    [[M, '/*X* WIDTH=3 */'], '2: error: Malformed Control'],
    [[M, error('1')], '2: error: Missing Keyword'],
    [[M, error('1  MESSAGE: a  MESSAGE0: b')], '2: error: Mixed Messages'],
    [[M, error('1  MESSAGE: a  MESSAGE1: b')], '2: warning: Mixed Messages'],
    [[M, error('1  MESSAGE0: a')], '2: warning: Mixed Messages'],
    [[M, error('1  MESSAGE: a\nMESSAGE8: b')], '3: error: Mixed Messages'],
    [[M, error('unknown  MESSAGE: a')], '2: warning: Malformed Name'],
    [[M, error('ABC-1-0  MESSAGE: a'), error('ABC-1-2  MESSAGE: b')], '3: error: Duplicate Message'],
    [[M, '/*S* SCREECH_CODE: 1  TYPE: Loud  MESSAGE: a */'], '2: error: Malformed Keyword'],
  ])('finds in %j: %s', (source, finding) => {
    const { errors, severity } = nodeWith({ 'a.c': lines(...source) }).run('extract a.c -check');
    expect(errors.split('\n').map((line) => line.split(': ').slice(0, 3).join(': '))).toEqual([
      `*** a.c:${finding}`,
      '',
    ]);
    expect(severity).toBe(
      { error: Severity.error, warning: Severity.warning, note: Severity.ok }[finding.split(': ')[1]],
    );
  });

  it('finds no error or warning in the sample drivers', () => {
    const files = `${EXAMPLES}/?*/?*_lib.(pas c) ${EXAMPLES}/?*/?*.h ${EXAMPLES}/?*/?*.ins.pas /domain_examples/ctos_example/?*`;
    const { output, errors } = nodeWith({}).run(
      `extract ${files} -what -type E; extract ${files} -check -type MPFDI`.replace(/\S*\(pas c\)/g, "'$&'"),
    );
    expect(output).toContain('*E* fb_$timeout');
    expect(errors.split('\n').filter((line) => !line.includes(': note: '))).toEqual(['']);
  });
});

describe('the manual', () => {
  it('has the routines and the three kinds of appendix', () => {
    const { output } = onPayroll("extract payroll -manual p.md -title 'Pay Guide'; catf p.md");
    expect(output.match(/^##? .*/gm)).toEqual([
      '# Pay Guide',
      '## `payroll`',
      '## Appendix: errors by number',
      '## Appendix: errors in full',
      '## Appendix: errors by name',
      '## Appendix: screech codes',
      '## Appendix: operator messages',
    ]);
    expect(output).toContain('### `PAY`\n\n**Purpose:** Pays one person.');
    expect(output).toContain('| `FMA-00006-3` | `FMA-E$EOF-3` | End of file');
    expect(output).toContain('| `OVERTIME` | hours past forty |');
    expect(output).toMatch(
      /### `FOF-M00009-0`[\s\S]*Reported by:\*\* payroll[\s\S]*### Mount the cheques\n\n\*\*Actions:\*\* Mount them./,
    );
    expect(output).not.toContain('For programmers only');
  });
});

describe('messages', () => {
  it('give a level at each ?, and never the description', () => {
    expect(onPayroll('extract payroll -messages; stcode FMA-00006-0 -u Ada; ?; ?; ?').output).toBe(
      lines(
        'FMA-00006-0 End of file',
        'There are no more records, Ada .',
        'It was 100% read.',
        'There is no more to tell.',
      ),
    );
  });

  it('come at the level of the severity, or a briefer one, or as the default for the number', () => {
    const node = nodeWith({ payroll: PAYROLL, 'any.c': '/*E* ERROR: -4-4  MESSAGE: Anybody, 5% sure */' });
    const commands =
      'extract payroll -messages all; extract any.c -messages all -into; stcode FMA-M00006-3 FMA-00006-7 ZWF-00004-0';
    expect(node.run(commands).output).toBe(
      lines('FMA-M00006-3 There are no more records.', 'FMA-00006-7 It was 100% read.', 'ZWF-00004-0 Anybody, 5% sure'),
    );
    expect(node.run('extract any.c -messages all; stcode FMA-00006-0').errors).toContain(
      'no message file has this code',
    );
  });

  it.each([
    ['SCH-E$TH_PAR_ERR-0', '', 'SCH-00100-0'],
    ['DEG-DEG$EMPTY#-2', '-monitor', 'DEG-M16383-2'],
    ['FMA_E$TH_PAR_ERR_3', '', 'FMA-00100-3'],
    ['FMA-%NEXT-1', '', 'FMA-00101-1'],
    ['NEXT', '', '101'],
    ['FMA-E$TH_PAR_ERR_3', '', undefined],
    ['FMA-16384-0', '', undefined],
    ['FMA-1-8', '', undefined],
    ['LOOP', '', undefined],
  ])('take the code %s', (name, option, printed) => {
    const node = nodeWith({
      source: `/*E* ERROR: ${name}  MESSAGE: text */`,
      subs: '; codes\n%EQU E$TH_PAR_ERR=100;\n%SUB DEG$EMPTY#=16383;\n%SET NEXT=%E$TH_PAR_ERR+1;\n%EQU LOOP=LOOP+1;',
    });
    const { output, errors } = node.run(`extract source -definitions subs -messages out.msg ${option}; catf out.msg`);
    expect([/^error\t(\S+)/m.exec(output)?.[1], errors.includes('Malformed Name')]).toEqual([printed, !printed]);
  });

  it("take three of the caller's texts, and drop a phrase whose field is missing", () => {
    const node = nodeWith({ 'a.c': '/*E* ERROR: ABC-1-0  MESSAGE: %U1 %U2 %U3% on %DC%% of %SN% */\n' });
    expect(node.run('extract a.c -messages; stcode ABC-00001-0 -u one -u two -u three').output).toContain(
      'one two three\n',
    );
  });

  it("put a driver's statuses in words for error_$, a fault and the debugger", () => {
    const source = pascal(
      "%include 'codes.ins.pas';\n{*E* ERROR: x_$jam  MESSAGE0: paper jam% in %FN%\nMESSAGE1: Open the lid. }",
      "st.all := x_$jam; error_$print(st); error_$print_name(st, 'lp', 2);\npfm_$error_trap(st)",
    );
    const node = new TestNode({
      files: { 'p.pas': source, 'codes.ins.pas': 'const x_$base = 16#7F010000; x_$jam = x_$base + 2;' },
    });
    expect(node.run('pas p -dba -nmsgs; p.bin').errors).toContain('status 7F010002');
    expect(node.run('abtsev -max; extract p.pas -messages lp; p.bin; ? -all; stcode FF010002').transcript).toBe(
      lines(
        'paper jam (lp/p)',
        '"lp" - paper jam in lp (lp/p)',
        '?(sh) "p.bin" - paper jam in p.bin (lp/p)',
        'In routine "p" line 6.',
        'Open the lid.',
        'paper jam (lp/p)',
      ),
    );
    const session = new DebugSession(node, 'p.bin');
    session.move();
    expect(session.control.current.message).toBe('Fault: paper jam (lp/p)');
    expect(session.print('st')).toContain('paper jam');
  });

  it('cannot change the words of the system, and ? forgets an older message', () => {
    const node = compiled({
      'a.c':
        '/*E* ERROR: 0x000E0007  MESSAGE0: mine  MESSAGE1: more */\n/*E* ERROR: 0x7F000001  MESSAGE0: a  MESSAGE1: b */ int x;',
    });
    expect(node.run('abtsev -p; extract a.c -messages; stcode 7F000001; catf absent; ?').transcript).toBe(
      lines('a (a)', '?(catf) "absent" - name not found (OS/naming server)', 'There is no more to tell.'),
    );
  });

  it("are made by bm_example's build, so that aqdev says what is wrong", () => {
    const node = sampleNode('bm_example');
    mustRun(node, 'crddf /dev/bm -update -csr_page 800');
    expect(node.run('abtsev -p; aqdev /dev/bm; ?').transcript).toMatch(
      /- no controller \(bm\): .*\nNothing answered at the DDF's CSR page.\n$/,
    );
  });
});
