// The `debug` command and the debugger area, through the worker's contract.
import { describe, expect, it } from 'vitest';
import { startNode } from './in-thread.ts';

const PATIENTLY = { timeout: 15_000 };
const ADD = `program add;
var a, b: integer;
begin
  a := 1;
  readln(b);
  a := a + b;
  writeln('sum ', a:1);
  while a = 99 do;
  a := 100 div (a - 50);
end.
`;
const BUILD = 'pas add -dba >/dev/null';

async function startWithSource(setup = {}) {
  const worker = await startNode(setup);
  if (!setup.image) await worker.call.writeFile({ pathname: 'add.pas', bytes: new TextEncoder().encode(ADD) });
  return worker;
}

/** As `backplane run` does with its standard input on a pipe. */
async function runPiped(input, commands = undefined, setup = {}) {
  const { call, on } = await startWithSource(setup);
  const pieces = [new TextEncoder().encode(input)];
  let text = '';
  on('output', ({ bytes }) => {
    text += new TextDecoder().decode(bytes);
  });
  on('inputNeeded', () => call.supplyInput({ bytes: pieces.shift() }));
  const outcome = await call.run({ commands, interactive: false });
  return { outcome, text, call };
}

async function openPad(setup = {}) {
  const worker = await startWithSource(setup);
  const pad = { text: '', prompt: '', stops: [] };
  worker.on('terminalChanged', (update) => Object.assign(pad, update, { text: pad.text + update.text }));
  worker.on('stopped', (state) => pad.stops.push(state));
  await worker.call.attachWindow();
  const see = (pattern) => expect.poll(() => pad.text + pad.prompt, PATIENTLY).toMatch(pattern);
  await see(/\$ $/);
  return { ...worker, pad, see, type: (text) => worker.call.type({ terminal: pad.terminal, text }) };
}

describe('the debug command', () => {
  it('shares a pipe with the program and the shell, and shows no output twice', async () => {
    const lines = [
      BUILD,
      'debug add.bin',
      'b 8',
      'run',
      '41',
      'p a',
      'rn 2',
      'p a',
      'frob',
      'c',
      'c',
      'q',
      'args after',
    ];
    const { outcome, text } = await runPiped(`${lines.join('\n')}\n`);
    expect(text.split('\n').map((line) => line.trim())).toEqual([
      'Loaded /user/add.bin.',
      'Breakpoint 1 at add.pas:8',
      'sum 42',
      ...['Breakpoint 1.', 'add at add.pas:8', '8    while a = 99 do;'],
      'a = 42',
      ...['add at add.pas:7', "7    writeln('sum ', a:1);", 'add at add.pas:6', '6    a := a + b;'],
      'a = 1',
      '?(debug) there is no command "frob"; help lists them',
      ...['Breakpoint 1.', 'add at add.pas:8', '8    while a = 99 do;'],
      'The program has ended with severity ok.',
      'after',
      '',
    ]);
    expect(outcome).toBe('finished');
  });

  it('reads a here-document, writes where it is told to, and ends the program with its input', async () => {
    const { outcome, text } = await runPiped(
      '',
      `${BUILD}\ndebug add.bin >log <<!\nnext 2\nprint a\n!\nargs log:; catf log`,
    );
    expect(text).toMatch(/^log:\nLoaded .*\nadd at add.pas:4\n.*\nadd at add.pas:5\n.*\na = 1\n$/);
    expect(outcome).toBe('finished');
  });

  it('stops at a fault, and fails as the program does', async () => {
    const { outcome, text } = await runPiped('c\n49\nbt\n', `${BUILD}; debug add.bin`);
    expect(text).toMatch(/sum 50\nFault: .*zero.*\nadd at add.pas:9\n.*\n#0 {2}add at add.pas:9\n\?\(sh\) "add.bin"/);
    expect(outcome).toBe('failed');
  });

  it.each([
    ['debug', /give the program to debug/],
    ['debug absent', /"absent" - name not found/],
    ['debug debug args', /already in use/],
  ])('says what is wrong with `%s`', async (commands, message) => {
    const { outcome, text } = await runPiped('', commands);
    expect([outcome, text]).toEqual(['failed', expect.stringMatching(message)]);
  });

  it('prompts in a pad, pauses at a quit, and starts a new future at a change', async () => {
    const { call, see, type, pad } = await openPad();
    await type(`${BUILD}; debug add.bin\nc\n`);
    await see(/\(debug\) c\n$/);
    await type('98\n');
    await see(/98\nsum 99\n$/);
    await call.signal({ terminal: 1 });
    await see(/Paused.\nadd at add.pas:8\n.*\n\(debug\) $/);
    await type('who a\nrn\nset b := 4\nnext\n\n');
    await see(/\*\*\* Changed in the past.*\n(.*\n)+sum 5\nadd at add.pas:8\n.*\n\(debug\) $/);
    await type('detach\nargs back\n');
    await see(/\$ args back\nback\n\$ $/);
    expect(pad.text.match(/sum 99/g)).toHaveLength(1);
  });
});

describe('the debugger area', () => {
  it('keeps breakpoints in an image, where they stop a window and not a plain run', async () => {
    const first = await runPiped('b add.pas:7 if a > 2\nq\n', `${BUILD}; debug add.bin`);
    const { bytes: image } = await first.call.takeImage();
    expect(await runPiped('5\n', 'add.bin', { image })).toMatchObject({ outcome: 'finished', text: 'sum 6\n' });

    const { call, pad, type, see } = await openPad({ image });
    await type('add.bin\n1\nadd.bin\n2\n');
    await expect.poll(() => pad.stops.length, PATIENTLY).toBe(1);
    expect(pad.stops[0]).toMatchObject({ reason: 'breakpoint', frames: [{ file: '/user/add.pas', line: 7 }] });
    const { place } = await call.evaluate({ expression: 'a' });
    expect((await call.viewAsType({ address: place.address, type: 'integer' })).text).toBe('3');
    await call.pokeMemory({ space: place.space, address: place.address, bytes: Uint8Array.of(1, 0) });
    await expect(call.pokeMemory({ space: place.space, address: 4, bytes: Uint8Array.of(1) })).rejects.toThrow(
      'no memory at 4',
    );
    await call.move({ movement: 'continue' });
    await see(/sum 2\n(.*\n)*sum 256\n/);
  });

  it('lets a fault go by unless somebody is debugging', async () => {
    const { call, pad, type, see } = await openPad();
    await call.debuggerState();
    await type(`${BUILD}; add.bin\n49\n`);
    await see(/In routine "add" line 9.\n\$ $/);
    expect(pad.stops).toEqual([]);
    await call.setDebugging({ active: true });
    await type('add.bin\n49\n');
    await expect.poll(() => pad.stops.at(0), PATIENTLY).toMatchObject({ reason: 'fault', frames: [{ line: 9 }] });
  });

  it("pokes a card's register, which a replay repeats", async () => {
    const { call, type, see } = await openPad();
    await type('args ready\n');
    await see(/ready\n\$ $/);
    await expect(call.pokeCardRegister({ card: 'bm', register: 'status', value: 1 })).rejects.toThrow('read-only');
    await call.pokeCardRegister({ card: 'bm', register: 'count', value: 0x1234 });
    await call.goTo({ time: 0 });
    await call.move({ movement: 'continue' });
    await expect.poll(async () => (await call.debuggerState()).time, PATIENTLY).toBeGreaterThan(0);
    await type('lcard bm -r\n');
    await see(/count .*1234/);
  });
});
