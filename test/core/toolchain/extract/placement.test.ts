// The rules of extract -check that look at the code.
import { describe, expect, it } from 'vitest';
import { runCommands } from '../../../support/node.ts';

/** `line: detail` for each note that matches. */
function notes(name, lines, pattern) {
  const { errors } = runCommands(`extract ${name} -check`, { files: { [name]: `${lines.join('\n')}\n` } });
  return [...errors.matchAll(/:(\d+): note: .*?: (.*)/g)]
    .filter((found) => pattern.test(found[2]))
    .map(([, line, detail]) => `${line}: ${detail}`);
}

describe('an E comment', () => {
  const filler = Array(6).fill('n = n + 1;');
  const misplaced = (name, lines) => notes(name, lines, /first use/).map((note) => note.replace(/: .* line /, '->'));

  it.each([
    ['a.c', '#define FULL 3', '/*E* ERROR: FULL  MESSAGE: It is full. */', 'status = FULL;'],
    ['a.pas', 'const x_$full = 3;', '{*E* ERROR: x_$full  MESSAGE: It is full. }', 'status := X_$FULL;'],
    ['a', '/**/ %EQU E$FULL=3;', '/*E* ERROR: FMA-%E$FULL-3  MESSAGE: It is full. */', 'CODE = %E$FULL;'],
  ])('belongs at the first use in %s, before it or after', (name, definition, comment, use) => {
    expect(misplaced(name, [definition, ...filler, comment, use, ...filler, use])).toEqual([]);
    expect(misplaced(name, [definition, ...filler, use, comment])).toEqual([]);
    expect(misplaced(name, [definition, ...filler, comment])).toEqual([]);
    expect(misplaced(name, [definition, comment, ...filler, use])).toEqual(['2->9']);
    expect(misplaced(name, [definition, use, ...filler, comment, use])).toEqual(['9->2']);
  });
});

describe('external data', () => {
  const lacking = (name, lines) => notes(name, lines, /\*B\*/).map((note) => note.replace(/ is external.*/, ''));

  it('needs a B comment for each field in Pascal', () => {
    const lines = [
      'type block_t = packed record',
      '  head, tail: integer;',
      '  {*B* block.head - The first. }',
      '  case boolean of true: (inner: record deep: char end); false: () end;',
      'private_t = record secret: char end;',
      'var block: extern block_t; own: private_t;',
      '  count: define integer;',
    ];
    expect(lacking('a.pas', lines)).toEqual(['2: tail', '4: inner', '4: deep', '7: count']);
  });

  it('in C', () => {
    const lines = [
      'typedef struct {',
      '  short head, tail[4];',
      '  /*B* head - The first. */',
      '  unsigned busy : 1;',
      '} block_t;',
      'extern block_t block;',
      'extern unsigned long count; extern int routine(); static int own;',
    ];
    expect(lacking('a.h', lines)).toEqual(['2: tail', '4: busy', '7: count']);
  });

  it('in PL-6', () => {
    const lines = [
      '/*M* a - A file. */',
      'DCL 1 QUEUE SYMDEF,',
      '      2 HEAD PTR,',
      '      /*B* HEAD - The first. */',
      '      2 * BIT(9),',
      '      2 TAIL PTR;',
      'DCL LOCAL SBIN; DCL OTHER ENTRY(1) EXT;',
      'DCL COUNT SBIN SYMREF;',
    ];
    expect(lacking('a', lines)).toEqual(['6: TAIL', '8: COUNT']);
  });
});
