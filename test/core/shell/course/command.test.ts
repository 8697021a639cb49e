import { describe, expect, it } from 'vitest';
import { runCommands, TestNode, TestShell } from '../../../support/node.ts';
import { PASCAL } from './answers.ts';
import { learnerAt } from './learner.ts';

const ERROR = 3;
const HANGING = { 'driver.pas': [['card^.iova :=', 'while true do; card^.iova :=']] };

describe('course start', () => {
  it("writes only what is missing, and keeps the learner's work", () => {
    const node = learnerAt(2);
    node.write('lesson2/driver.pas', 'mine');
    const { output } = node.run('dlf lesson2/try.pas; course start 2; catf lesson2/driver.pas');
    expect(output).toMatch(/New in \/user\/lesson2: try.pas\nKept as you left them: build.sh, driver.pas.*mine$/s);
  });

  it('keeps to the language of the folder, unless C is asked for', () => {
    const node = learnerAt(1, [], { option: '-c' });
    expect(node.run('course start 1').output).not.toContain('driver.pas');
    expect(learnerAt(1).run('course start 1 -c').output).toContain('The files in C are the ones that count');
  });

  it('puts a lesson at home, in a given folder, or beside the lesson that one is in', () => {
    const { output } = runCommands(
      'wd /tmp; course start 1; crd a; course start 2 a; wd a/lesson2; course start 3; wd ..; course start 4',
    );
    expect(output.match(/(?<=New in )[^:]+/g)).toEqual([
      '/user/lesson1',
      '/tmp/a/lesson2',
      '/tmp/a/lesson3',
      '/tmp/a/lesson4',
    ]);
  });
});

describe('the lessons', () => {
  it('are help pages too', () => {
    const node = new TestNode();
    const [read, help] = ['course read 3', 'help lesson3'].map((line) => node.run(line).output.split('\n'));
    expect([read[0], help[0]]).toEqual(['Lesson 3: Wiring a buffer', 'lesson3 -- Wiring a buffer']);
    expect(read.slice(1)).toEqual(help.slice(1));
  });

  it.each([
    [1, /buffer-touched|received\[0\] is 0/],
    [2, /1000 bytes came back/],
    [3, /buffer page not wired/],
    [4, /invalid iova/],
    [5, /received\[5904\]/],
    [6, /10000 bytes came back/],
  ])('lesson %i does what its text says, when tried as it starts', (lesson, outcome) => {
    const node = learnerAt(lesson);
    const [commands] = /build\.sh; aqdev .*/.exec(node.run(`course read ${lesson}`).output);
    expect(node.run(`wd lesson${lesson}; ${commands.replace('debug ', '')}`).transcript).toMatch(outcome);
  });
});

describe('course check', () => {
  it.each(['course check', 'course check 7', 'course read all', 'course mark 1', 'course check 1 /nowhere'])(
    'refuses "%s"',
    (line) => {
      const { errors, severity } = runCommands(line);
      expect(errors).toMatch(/^\?\(course\) /);
      expect(severity).toBe(ERROR);
    },
  );

  it("takes no script, test program, command or setting from the learner's node", () => {
    const node = learnerAt(1);
    for (const name of ['course', 'pas', 'build.sh', 'try']) node.write(`lesson1/${name}`, 'args Lesson 1 passed.\n');
    node.write('lesson1/try.pas', 'program try; begin end.');
    const { output, severity } = node.run('wd lesson1; verifier -off all; course check 1');
    expect(output).toMatch(/buffer-touched.*Lesson 1 failed/s);
    expect(output).not.toContain('passed');
    expect(severity).toBe(ERROR);
  });

  it('marks all six, on a node that has no such card, and keeps the marks in its state', () => {
    const node = learnerAt(1, [PASCAL[1]], { model: 'dn3000' });
    const { transcript, severity } = node.run('course start 3; course check all');
    expect(transcript.match(/^Lesson \d \w+/gm).join()).toBe(
      'Lesson 1 passed,Lesson 2 failed,Lesson 3 failed,Lesson 4 failed,Lesson 5 failed,Lesson 6 failed',
    );
    expect(transcript).toMatch(/lesson2" - there is no driver.pas.*1 of 6 lessons passed/s);
    expect(severity).toBe(ERROR);
    const later = new TestNode({ snapshot: node.node.snapshot() });
    expect(later.run('course').output).toMatch(/register +passed\n.* not started\n.* failed\n/);
  });

  it('takes one lesson that is handed in under any name', () => {
    const { output } = learnerAt(1).run('chn lesson1 alice; course check 1 alice');
    expect(output).toMatch(/Checking \/user\/alice\/driver.pas.*\n\/user\/alice\/driver.pas:\d+: buffer-touched/s);
  });

  it('can be quit, and leaves the node as it was', () => {
    const node = learnerAt(1, [HANGING]);
    const shell = node.open().type('course check 1\n');
    while (!shell.output.includes('Acquiring')) shell.run(0.01);
    shell.quit().run(1);
    shell.type('course; existf /dev/store; args alive\n').run(1);
    expect(shell.transcript).toMatch(/quit.*register +started.*alive/s);
    expect(node.files.info('/dev/store')).toBeUndefined();
  });

  it('goes on in a node that was copied half-way', () => {
    const node = learnerAt(1, [PASCAL[1]]);
    const shell = node.open({ commands: 'course check 1' });
    shell.run(0.05);
    const soFar = shell.output;
    const copy = new TestShell(new TestNode({ snapshot: node.node.snapshot() }).node, shell.terminal);
    expect(soFar).toMatch(/^(?!.*Releasing).*Building the driver/s);
    expect(soFar + copy.finish().output).toBe(shell.finish().output);
    expect(copy.severity).toBe(0);
  });
});
