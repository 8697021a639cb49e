import { describe, expect, it } from 'vitest';
import { allCommands } from '../../../../main/core/shell/commands/all-commands.ts';
import { assets } from '../../../../main/host/assets.ts';
import { runCommands, TestNode } from '../../../support/node.ts';

it('tells the date', () => {
  const node = new TestNode();
  node.node.input({ kind: 'set-calendar', time: Date.parse('1988-06-14T16:20:15Z') });
  expect(node.run('date; date -y; date -md -t; date -d').output).toBe(
    'Tuesday, June 14, 1988   4:20:15 pm (UTC)\n1988\nJune 14 4:20:15 pm\nTuesday\n',
  );
});

it.each([
  ['stcode 120011 800E0007', /^access violation \(OS\/fault handler\)\nname not found \(OS\/naming server\)\n$/],
  ['stcode 7F010003', /^status 7F010003\n$/],
  ['stcode', /^\?\(stcode\) /],
  ['stcode xyz', /^\?\(stcode\) "xyz"/],
  ['lcnode', /^ The node ID of this node is 2F\.\n No other nodes responded\.\n.*\n {3}2F .*\/\/node_2f\n$/],
  ['lcnode -b -id', /^2F {2}\/\/node_2f\n$/],
  ['bldt -n //node_2f', /Node 2F.*\n.*dn570 with 4 MB/],
  ['pst -n 30', /node is unavailable/],
  ['pst -un -uid', / 1 +0 +00000001\.0000002F +process_1/],
  ['sigp -uid 1.2F; args never', /^\?\(sh\) "sigp" - process quit/],
  ['sigp nosuch', /^\?\(sigp\) "nosuch" - process not found/],
  ['llkob; crf f; llkob < f >> g; catf g', /^No objects.*\n.*\n R +process_1 +\/user\/f\n W +process_1 +\/user\/g\n$/],
  ['tb', /^There is no traceback/],
  ['crf f; inlib f', /^\?\(inlib\) "f" - file is not an object module/],
])('%j', (commands, pattern) => expect(runCommands(commands).transcript).toMatch(pattern));

describe('help', () => {
  const node = new TestNode();

  it('has a page for every command, which each also prints itself', () => {
    for (const { name } of allCommands()) {
      const page = node.run(`help ${name}`).transcript;
      const [version] = page.split('\n');
      expect(version).toContain(`;${name} (`);
      expect(page).toContain(node.run(`${name} -help`).transcript);
      expect(node.run(`${name} -version`).transcript).toBe(`${version}\n`);
      expect(node.run(`${name} -USAGE`).transcript.split(/\s/, 2)).toEqual(['usage:', name]);
    }
  });

  it('has a page for everything that a page refers to', () => {
    const topics = Object.entries(assets.system).filter(([path]) => /^\/sys\/help\/\w+\.hlp$/.test(path));
    const references = [
      ...allCommands().flatMap(({ help }) => help.seeAlso ?? []),
      ...topics.flatMap(([, text]) => /SEE ALSO\n(.*)/s.exec(text)?.[1].match(/[\w$]+/g) ?? []),
    ];
    expect(references).toContain('wildcards');
    expect([...new Set(references)].filter((topic) => node.run(`help ${topic}`).severity !== 0)).toEqual([]);
  });

  it.each([
    ['help', 'aqdev /dev/bm -c bm_test'],
    ['help commands', 'Copy a file.'],
    ['help commands cpf', 'usage: cpf'],
    ["help 'if'", 'usage: if'],
    ['HELP ENDFOR', 'usage: for'],
    ['help calls', 'error'],
    ['help ERROR_$PRINT', 'error_$print'],
    ['help calls pgm_$exit', 'pgm_$exit'],
    ['crd /sys/help/mine; args text > /sys/help/mine/page.hlp; help page', 'text'],
    ['help mine', '\npage\n'],
  ])('%j', (commands, text) => expect(node.run(commands).output).toContain(text));

  it.each([
    ['help grep', 'in Aegis, grep is fpat'],
    ['help wildc', 'try wildcards'],
    ['help calls cpf', 'there is no such page'],
  ])('%j has no page', (commands, text) => expect(node.run(commands).errors).toContain(text));
});
