// The parts of the renderer that need no screen.

import { describe, expect, it } from 'vitest';
import { withCard } from '../../renderer/ddf/words.ts';
import { overlap, tiles } from '../../renderer/desk/geometry.ts';
import { decodeLayout } from '../../renderer/desk/layout.ts';
import { parseDm, withAnswers } from '../../renderer/dm/syntax.ts';
import { findAddress, parseBytes } from '../../renderer/inspector/memory/typed-input.ts';
import { Valve } from '../../renderer/process/valve.ts';

describe('a layout', () => {
  const box = { left: 0.25, top: 0, width: 0.5, height: 1 };
  const window = { id: 1, kind: 'from-the-future', state: { a: [1] }, box, colour: 2, shown: 'icon', maximised: false };
  const decode = (layout) => decodeLayout(JSON.stringify(layout));

  it('of version 1 keeps unknown kinds, drops damaged windows, and brings strays onto the desk', () => {
    const stray = { ...window, id: 2, box: { ...box, left: 40 }, colour: 99 };
    expect(decode({ version: 1, theme: 'mono', windows: [window, null, { id: 3 }, stray] })).toEqual({
      theme: 'mono',
      windows: [window, { ...stray, box: { ...box, left: 0.5 }, colour: 0 }],
    });
  });

  it('is ignored if it is newer, or is no layout', () => {
    expect(decode({ version: 2, windows: [window] })).toBeUndefined();
    for (const text of [undefined, '', '{', 'null', '[]']) expect(decodeLayout(text)).toBeUndefined();
  });

  it.each([1, 2, 3, 5, 7, 11])('tiles %i windows over the whole desk', (count) => {
    const boxes = tiles(count);
    expect(boxes).toHaveLength(count);
    expect(boxes.reduce((area, { width, height }) => area + width * height, 0)).toBeCloseTo(1);
    expect(boxes.filter((one) => boxes.some((other) => other !== one && overlap(one, other)))).toEqual([]);
  });
});

describe("the Display Manager's language", () => {
  const named = (name, ...words) => ({ kind: 'named', name, words });

  it.each([
    ['(0,0)dr;(500,300) cp /com/sh', [{ x: 0, y: 0 }, named('dr'), { x: 500, y: 300 }, named('cp', '/com/sh')]],
    ['12;[12,5];+3;-3', [{ line: 12 }, { line: 12, column: 5 }, { count: 3 }, { count: -3 }]],
    ["ES 'a; b@'@n' # why\npp -.5", [named('es', "a; b'\n"), named('pp', '-.5')]],
    [
      '/a;@/b/\\c\\',
      [
        { pattern: 'a;@/b', backward: false },
        { pattern: 'c', backward: true },
      ],
    ],
    ['so/a/&b/;sc -on', [{ pattern: 'a', replacement: '&b', once: true }, named('sc', '-on')]],
    ["kd f1 es 'ke';cv @&'File: ' ke;=", [{ key: 'f1', definition: "es 'ke';cv &'File: '" }, named('=')]],
    ['kd f1 kd f2 wp ke ke', [{ key: 'f1', definition: 'kd f2 wp ke' }]],
    ['kd f1 ke; kd f1', [{ definition: '' }, { kind: 'key', key: 'f1' }]],
  ])('reads %s', (text, commands) => {
    expect(parseDm(text)).toMatchObject(commands);
  });

  it.each(["es 'open", 'kd f1 wp', '(1,', '!'])('refuses %s', (text) => {
    expect(() => parseDm(text)).toThrow('Command syntax error');
  });

  it.each([
    ['es ‘a’', 'a curly single quote'],
    ['wc –q', 'a long dash'],
    ['–3', 'a long dash'],
    ['wp;\u00a0wi', 'a no-break space'],
    ['cv\u00a0a', 'a no-break space'],
    ['cv ﬁle', 'a ligature'],
  ])('names what was pasted in %s', (text, name) => expect(() => parseDm(text)).toThrow(name));

  it("takes a pasted file's marks, line ends, tabs and form feeds, and typography within quotes", () => {
    const commands = [named('es', '“a”'), named('pp', '1'), named('wp')];
    expect(parseDm("\ufeffES\t'“a”'\f\r\n\f\rPP\f1\rwp\x1a")).toEqual(commands);
  });

  it('asks the questions of a definition, but not those in quotes', async () => {
    expect(await withAnswers(`cv &'File: ';es "&'no'"`, async (prompt) => `<${prompt}>`)).toBe(
      `cv <File: >;es "&'no'"`,
    );
    expect(await withAnswers("cv &'File: '", async () => undefined)).toBeUndefined();
  });
});

describe('the memory inspector', () => {
  it.each(['1a0', '0x1A0', '16#1a0'])('goes to %s, and to a name plus that', (number) => {
    expect([number, `a+${number}`].map((typed) => findAddress(typed, [{ name: 'a', address: 1 }]))).toEqual([416, 417]);
  });

  it.each(['01 a0', '0x1A0', '16#1a0', '0x1 16#A0'])('writes %s as two bytes', (typed) => {
    expect([...parseBytes(typed)]).toEqual([0x01, 0xa0]);
  });

  it('names a curly quote', () => expect(() => parseBytes('‘a’')).toThrow('a curly single quote'));
});

describe('autohold', () => {
  it('stops after a windowful or a form feed, and loses nothing', () => {
    const pages = [''];
    const valve = new Valve({
      write: (text) => pages.push(pages.pop() + text),
      rows: () => 3,
      onAutohold: () => pages.push(''),
    });
    valve.set({ autohold: true });
    for (const text of ['1\n', '2\n3\f', '4\n']) valve.draw(text, () => {});
    expect(pages).toEqual(['1\n2\n', '']);
    valve.set({ autohold: true });
    valve.set({});
    expect(pages).toEqual(['1\n2\n', '3\f', '4\n']);
  });
});

describe('filling in a DDF from a card', () => {
  it('reads units in any spelling', () => {
    const words = [
      ['-unit', '16#4'],
      ['-interrupt_routine', '0x4', 'a'],
    ];
    expect(withCard(words, [['-unit', '2']]).at(-1)).toEqual(['-interrupt_routine', '2', 'a']);
  });

  it("replaces the device, keeps the driver, and moves the driver's routine to the new unit", () => {
    const words = [['-at'], ['-unit', '4'], ['-call_library', '/lib/a'], ['-interrupt_routine', '4', 'a_$int']];
    expect(withCard(words, [['-unit', '2']])).toEqual([
      ['-call_library', '/lib/a'],
      ['-unit', '2'],
      ['-interrupt_routine', '2', 'a_$int'],
    ]);
  });
});
