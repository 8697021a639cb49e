import { describe, expect, it } from 'vitest';
import { runCommands, TestNode } from '../../../support/node.ts';

describe('redirection', () => {
  it.each([
    ['args a > f; args b >>f; catf <f', 'a\nb\n'],
    ['args long > f; args s > f; catf f', 's\n'],
    ['args -err a >? f; args -err b >>?f; catf f', 'a\nb\n'],
    ['if catf nosuch >?/dev/null then args a endif', ''],
    ['>f args a; > g; catf f g', 'a\n'],
    ['( args a; args b ) > f; args c; catf f', 'c\na\nb\n'],
    ['(args a)|(catf;args b)', 'a\nb\n'],
    ['catf <<A; catf << B\n1\nA\n2\n  B \nargs 3', '1\n2\n3\n'],
    ['catf <<! | srf\nb\na\n!', 'a\nb\n'],
    ["if true then\n  catf <<~!\n    endif # '\n  !\nendif", "endif # '\n"],
    ['args b a c |\n srf | tee f | flen -l; catf f', '3\na\nb\nc\n'],
    ['crf a b; dlf ? <<?! >? asked\nn\ny\n!\nld -c -nhd; catf asked', 'a\nasked\na ? b ? '],
    ['crf a b; args n y > ans; (dlf ? >?/dev/null) <? ans; ld -c -nhd', 'a\nans\n'],
  ])('%j', (commands, transcript) => expect(runCommands(commands)).toMatchObject({ transcript, severity: 0 }));

  it('puts every stream back when one cannot be opened', () => {
    const node = new TestNode();
    const { output, errors } = node.run('abtsev -max; args a > f < nosuch; args b; catf <? nosuch; args -err c');
    expect(output).toBe('b\n');
    expect(errors).toBe(`${'?(sh) "nosuch" - name not found (OS/naming server)\n'.repeat(2)}c\n`);
  });

  it('leaks no stream in a loop', () => {
    const loop = 'eon; for i := 1 to 140 args ^"args a" | catf >f <?f >?g; not catf nosuch >?g endfor; catf f';
    expect(runCommands(loop)).toMatchObject({ transcript: 'a\n', severity: 0 });
  });

  it('stops an endless producer, whatever the abort level', () => {
    const files = { big: 'x'.repeat(1 << 20) };
    const { errors, output, severity } = runCommands('abtsev -max; while true do catf big enddo | flen', { files });
    expect(errors).toContain('a pipe holds at most 16 MB');
    expect([output, severity]).toEqual(['', 6]);
  });

  it("gives a script's commands the standard input of the process", () => {
    expect(runCommands('readln a\ncatf\nargs ((^a))', { input: '1\n2\n' }).output).toBe('2\n1\n');
  });
});

describe('background processes', () => {
  const wait = 'while not existf done do enddo';

  it('drops their output unless bon is in force', () => {
    expect(runCommands(`(args a; crf done) & ${wait}`).transcript).toBe('');
    expect(runCommands(`bon; x := 1; (catf; args ((^x)); crf done) & ${wait}`, { input: 'no\n' }).transcript).toBe(
      '1\n',
    );
  });

  it.each([
    ['-q', 'quit'],
    ['-s', 'stopped'],
    ['-b', 'blasted'],
    ['-c 120003', 'signalled'],
  ])('ends one with sigp %s', (option, deed) => {
    const node = new TestNode();
    const { output } = node.run(`(crf done; while true do date enddo) & ${wait}; pst; sigp process_2 ${option} -l`);
    expect(output).toMatch(/<active> +Ready +process_1 \(pst\)\n.* Ready +process_2/);
    expect(output).toContain(`"process_2" ${deed}.\n`);
    expect(node.node.run(node.kernel.now + 1_000_000)).not.toBe('reached');
    expect(node.kernel.state.processes).toEqual([]);
    expect(node.kernel.state.streams).toEqual({});
  });

  it('refuses more than the process table holds', () => {
    const { errors, severity } = runCommands('for i := 1 to 70 pst -r 100 & endfor');
    expect(errors).toContain('at most 64 processes');
    expect(severity).toBe(3);
  });
});

describe('finding commands', () => {
  const files = {
    'build.sh': 'args built',
    'com/mine': 'args mine',
    'bin/other': 'args other',
    'prog.bin': new Uint8Array(9),
  };

  it.each([
    ['build.sh; ./build.sh; sh build.sh; BUILD.SH', 'built\n'.repeat(4)],
    ['wd /; mine; ~/bin/other; ~bin/other', 'mine\nother\nother\n'],
    ['csr; csr -a ~/bin; other; csr /com; csr', '. ~/com /com /usr/apollo/bin\nother\n/com\n'],
    ["args 'args upper' > WD; wd; /COM/WD; WD", '//node_2f/user\n//node_2f/user\nupper\n'],
    ['crd wd; wd', '//node_2f/user\n'],
    ['cpf /com/wd here; crl there /com/wd; here; there', '//node_2f/user\n'.repeat(2)],
    ["args 'wd /com' > go; go; wd", '//node_2f/com\n'],
    ['foo', '?(sh) "foo" - name not found (OS/naming server)\n'],
    ['ls -l', '?(sh) "ls" - name not found (OS/naming server)\nIn Aegis, ls is ld.\n'],
    ['prog.bin', '?(sh) "prog.bin" - wrong file type - can only execute object and text files (US/shell)\n'],
    ['/com', '?(sh) "/com" - wrong file type - can only execute object and text files (US/shell)\n'],
  ])('%j', (commands, transcript) => expect(runCommands(commands, { files }).transcript).toBe(transcript));
});

describe('sh', () => {
  it.each([
    ["sh -c args 'a b' c", 'a b\nc\n'],
    ['sh -x -e -c "n := 1; args @^n"; args ^n', 'args 1\n1\n^n\n'],
    ['xon; sh -xoff -c args a', 'sh -xoff -c args a\na\n'],
    ['von\nargs  a # b', 'args  a # b\na\n'],
    ['sh -s x <<!\nargs @^1\n!', 'x\n'],
    ['sh -n <<!\nargs a\nendif\n!', '?(sh) syntax error in line 2: "endif" belongs to no "if"\n'],
    ["sh -i -p1 '% ' -p2 '+ ' <<!\nargs @\na\n!", '% + a\n% '],
    ['sh -f -c args a <<!\nargs b\n!', 'a\nb\n'],
    ["args 'x := 4' > rc; sh -start rc -c 'args ((^x))'", '4\n'],
  ])('%j', (commands, transcript) => expect(runCommands(commands).transcript).toBe(transcript));
});
