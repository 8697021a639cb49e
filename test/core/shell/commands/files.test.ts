// The file commands, and through them the kernel's names, links and disk.
import { describe, expect, it } from 'vitest';
import { runCommands, TestNode } from '../../../support/node.ts';

const files = { 'a.pas': 'A\n', 'b.pas': 'B\n', 'b.ins.pas': 'I\n', 'd/c.pas': 'C\n', 'd/e/f.bak': 'F\n' };
const names = 'ld -c -nhd';

/** Each case is commands and what they print, with blanks for line ends. */
function cases(table) {
  it.each(table)('%j', (commands, expected) => {
    const { output, errors } = runCommands(commands, { files });
    expect([errors, output.trim().replaceAll('\n', ' ')]).toEqual(['', expected]);
  });
}

describe('pathnames', () => {
  cases([
    ['wd d/e; catf ../c.pas \\c.pas \\\\a.pas ~/a.pas //node_2f/user/b.pas /../user/./b.pas', 'C C A A B B'],
    ['catf /USER/D/C.PAS; wd D; wd', 'C //node_2f/user/d'],
    ['nd d; nd; catf ~c.pas; wd `node_data; wd; wd /; wd', '//node_2f/user/d C //node_2f/sys/node_data //node_2f'],
    ['args upper > A.PAS; catf A.PAS a.pas; not existf A.pas', 'upper A'],
    ['crl l d/e; crl m l/f.bak; catf m l/../c.pas; crl l d -r; catf l/c.pas; dll l m; not existf l', 'F C C'],
    ['crl l new; args x > l; catf new', 'x'],
    [
      `crd n; wd n; crd __proto__; args x > __proto__/constructor; cpt __proto__ toString; catf ?*/?*; ${names}`,
      'x x __proto__ toString',
    ],
    [`crd n; wd n; crf 'a b' 50@% é; cpf 'a b' 'x (1)'; dlf 'x (1)' 50%; ${names}`, 'a b é'],
    ['args mine > /sys/help/cl.hlp; help cl; dlf /sys/help/cl.hlp; help cl | fpat -c %cl', 'mine 1'],
  ]);
});

describe('wildcards', () => {
  cases([
    [`${names} ?*.pas`, 'a.pas b.ins.pas b.pas'],
    [`${names} %.pas`, 'a.pas b.pas'],
    [`${names} [~a].pas [A].PAS`, 'b.pas a.pas'],
    [`${names} .../?.pas /user/.../?*.bak`, 'a.pas b.pas d/c.pas /user/d/e/f.bak'],
    ['catf (b a).pas', 'B A'],
    ['args b.pas a.pas > list; catf *list; catf * < list', 'B A B A'],
    [`cpf ?.pas =.old; ${names} ?*.old`, 'a.pas.old b.pas.old'],
    [`chn {?}.{pas} @2.@1; ${names} pas?*`, 'pas.a pas.b'],
    ['cpf (a b).pas (x y); catf y x', 'B A'],
    [`dlf ?*; ${names}`, 'd'],
    ['existf ?*.pas d; not existf ?*.c', ''],
  ]);
});

describe('copying, moving and deleting', () => {
  cases([
    ['cpf a.pas x; args more >> x; catf a.pas x', 'A A more'],
    ['cpf ?.pas d; wd d/e; cpf ../a.pas; catf a.pas ../b.pas', 'A B'],
    ['cpf a.pas b.pas -r -ldl -lf; catf b.pas', '(file) "b.pas" deleted. (file) "a.pas" copied to "b.pas". A'],
    ['cpf a.pas b.pas -chn; cpf d/c.pas b.pas -chn; catf b.pas b.pas.06.14 b.pas.06.14.1', 'C B A'],
    ['cpf a.pas x b.pas y -p; catf x y', 'A B'],
    ['mvf a.pas d; mvf b.pas d/c.pas -r; mvf d/e; catf d/?.pas e/f.bak; not existf a.pas; not existf b.pas', 'A B F'],
    [
      `chn d/c.pas z -s; chn a.pas -y; chn b.pas b.ins.pas -u; ${names} a?* b?*`,
      '(file) "d/c.pas" changed to "z". a.pas.88.06.14 b.ins.pas b.ins.pas.1',
    ],
    ['crl d/l ../a.pas; cpt d x; dlt d; catf x/e/f.bak x/l; not existf d', 'F A'],
    [
      'cpt d x; args X > x/c.pas; crf x/g; dlt x/e; cpt d x -md; catf x/c.pas x/e/f.bak; cpt d x -ms; catf x/c.pas x/g',
      'X F C',
    ],
    [`cpt d x; crf x/g; cpt d x -r; ${names} x`, 'c.pas e'],
    ['crl l d; dlt l; dlt d/e -l; catf d/c.pas', '(file) "/user/d/e/f.bak" deleted. (dir) "/user/d/e" deleted. C'],
    [`dlt ...; ${names}`, ''],
  ]);

  it.each([
    ['cpf nosuch x', '?(cpf) "nosuch" - name not found (OS/naming server)'],
    ['cpf a.pas b.pas', '"b.pas" - name already exists'],
    ['cpf a.pas . -r', "can't copy a file or tree to itself"],
    ['mvf a.pas a.pas -r', "can't copy a file or tree to itself"],
    ['mvf ?.pas b.ins.pas -r', 'several files need a directory'],
    ['mvf d d/e', 'cannot move into itself'],
    ['mvf /com/ld a.pas -chn', 'part of the system'],
    ['cpf a.pas b.pas d', 'one source and one target'],
    ['cpf a.pas nosuch/', 'directory not found'],
    ['cpf a.pas x -z', '"-z" - Unrecognized or redundant keyword (US/cl)'],
    ['cpf', 'usage: cpf source'],
    ['cpt d d/e/x', 'destination directory is contained within source directory'],
    ['cpt d/e d -r', 'source directory is contained within destination directory'],
    ['chn a.pas d/x', 'invalid leaf'],
    ['chn a.pas', 'Missing required derived name'],
    ['chn ?.pas @1', 'there is no tag 1'],
    ['dlf d', 'name is not a file'],
    ['dlf *.pas', 'the wildcard is ?*.pas'],
    ['dlf ?*.c', '"?*.c" - No match for wildcard (US/cl)'],
    ['dlf [a', 'invalid wildcard name'],
    ['dlf /com/ld', 'insufficient rights'],
    ['dlf nosuch a.pas -ae', 'name not found'],
    ['dll a.pas', 'not a link'],
    ['dlt /', 'insufficient rights'],
    ['crf a.pas', 'name already exists'],
    ['crd a.pas/x', 'branch is not a directory'],
    [`crf ${'x'.repeat(256)}`, 'invalid leaf'],
    ['crl /tmp/l l; catf /tmp/l', 'the links form a loop'],
    ['wd a.pas', 'branch is not a directory'],
    ['ld //other', 'name not found'],
    ['args x > d', 'name is not a file'],
  ])('refuses %j and changes nothing', (commands, message) => {
    const node = new TestNode({ files });
    const { errors, severity } = node.run(commands);
    expect(errors).toContain(message);
    expect(severity).toBe(3);
    expect(node.run('catf .../?*').output).toBe('A\nI\nB\nC\nF\n');
  });

  it('goes on to the next name after an error', () => {
    expect(runCommands('catf a.pas nosuch b.pas', { files })).toMatchObject({ output: 'A\nB\n', severity: 3 });
  });

  it('reports a full disk, and gets the space back', () => {
    const node = new TestNode({ files: { big: new Uint8Array(60 << 20) } });
    const before = node.run('lvolfs').output;
    expect(node.run('crd d; for i := 1 to 9 cpf big (( "d/" + ^i )) endfor').errors).toMatch(/"d\/4" - disk is full/);
    expect(node.run('catf big > d/more').errors).toContain('disk is full');
    expect(node.run('dlt d; lvolfs').output).toBe(before);
  });
});

describe('ld', () => {
  const listing = (commands) => runCommands(commands, { files }).transcript;

  it('lists in columns between a heading and a count', () => {
    expect(listing('ld')).toBe('Directory "//node_2f/user":\n\na.pas       b.ins.pas   b.pas       d\n\n4 entries.\n');
    expect(listing('crd n; ld n')).toBe('Directory "//node_2f/user/n":\n\n0 entries.\n');
  });

  it('shows attributes', () => {
    expect(listing('crl d/l /com; ld d -a').split('\n').slice(2)).toEqual([
      'sys   type      blocks   current',
      'type  uid         used    length  attr  rights   name',
      'file  unstruct       1         2  P     prwx-    c.pas',
      'dir   nil            1      1024  P     prwx-    e',
      'link  nil            0         0  P     prwx-    l  "/com"',
      '',
      '3 entries, 2 blocks used.',
      '',
    ]);
    expect(listing('ld a.pas -len -dtm -nhd')).toBe('       2  1988/06/14 09:00:00  a.pas\n');
  });

  cases([[`crl l d; ${names} -ld; ${names} -ll -lt; ${names} d -lf; ${names} d -ent`, 'd l  "d" c.pas d']]);
});
