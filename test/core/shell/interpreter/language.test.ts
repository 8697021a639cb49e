// Expected values follow the Aegis shell's rules for words, parameters, expressions and control structures.
import { describe, expect, it } from 'vitest';
import { runCommands } from '../../../support/node.ts';

/** What the commands print, with `|` for each line end. */
const printed = (commands, options = {}) => runCommands(commands, options).transcript.replaceAll('\n', '|');

describe('words', () => {
  it.each([
    ['args a  b;args c', 'a|b|c|'],
    ['args \'a  b\' "c;d" e\'f g\'"h"', 'a  b|c;d|ef gh|'],
    ["args '' x", '|x|'],
    ['args bm_$init \\up `node_data ?* 16#400', 'bm_$init|\\up|`node_data|?*|16#400|'],
    ['args a@;b @^1 @@ a@ b @1 @n', 'a;b|^1|@|a b|@1|@n|'],
    ['args "say @"hi@"" \'@;\'', 'say "hi"|@;|'],
    ['args a @\n  b', 'a|b|'],
    ["#!/com/sh\nargs a # it's a comment\n\n# args b", 'a|'],
    ['ARGS a; If EQS a a THEN args b ENDIF', 'a|b|'],
    ['args what to do if all else fails', 'what|to|do|if|all|else|fails|'],
    ['args (a b).pas', '(a b).pas|'],
    ["args 'two\nlines'", 'two|lines|'],
    ['args é ’s', `?(sh) syntax error in line 1: ’ is a curly single quote; type ' instead|`],
  ])('%j', (commands, expected) => expect(printed(commands)).toBe(expected));
});

describe('parameters', () => {
  it.each([
    ['args ^0 ^1.bin ^3 ^2', "s a 'b c'", 's|a.bin|b c|'],
    ['args ^* "<^*>" \'^1\'', "s a 'b c'", 'a|b c|<a b c>|^1|'],
    ['args !1', "s 'a b; args c'", 'a|b|c|'],
    ['!*', 's args a b', 'a|b|'],
    ['args !1', "s '!1'", '!1|'],
    ["if eqs ^2 '-c' then args yes else args no endif", 's a', 'no|'],
    ["if eqs ^1 '-help' then args yes else args no endif", 's', 'no|'],
    ['if eqs ^1 then args none endif', 's', 'none|'],
    ['args (( ^1 + ^2 )) (( "^1" + ^2 ))', 's 1 2', '3|12|'],
    ['catf <<!\n^1 @^1 p^.next ^node\n!', 's a', 'a ^1 p^.next ^node|'],
    ["catf <<'!'\n^1\n!", 's a', '^1|'],
    ['if (( ^1 > 0 )) then args ^1; s (( ^1 - 1 )) endif', 's 3', '3|2|1|'],
  ])('%j run as %j', (script, commands, expected) => {
    expect(printed(commands, { files: { s: script } })).toBe(expected);
  });
});

describe('expressions', () => {
  it.each([
    ['1 + 2 * 3', '7'],
    ['(1 + 2) * 3', '9'],
    ['-2 ** 2', '4'],
    ['2 ** 3 ** 2', '512'],
    ['-7 / 2', '-3'],
    ['-7 mod 2', '-1'],
    ['10 - 3 - 2', '5'],
    ['2147483647 + 1', '-2147483648'],
    ['65536 * 65537', '65536'],
    ['16#FF', '255'],
    ["'ab' + 'cd'", 'abcd'],
    ["'a.pas.pas' - '.pas'", 'a.pas'],
    ["'abc' < 'abd' and 9 < 10", 'true'],
    ["'9' < '10'", 'false'],
    ['not 1 = 2', 'true'],
    ['true or false and false', 'true'],
    ['false and 1 / 0 = 1', 'false'],
    ['1 <> 1', 'false'],
    ['(x := 4) * ^x', '16'],
    ['^"args 20" + 1', '21'],
  ])('%s is %s', (expression, value) => expect(printed(`args ((${expression}))`)).toBe(`${value}|`));

  it.each([
    ['1 / 0', 'division by zero'],
    ["'a' * 2", '"a" - not an integer'],
    ['^nosuch', '"nosuch" - no such variable'],
    ['not 3', '"3" - not true or false'],
  ])('%s is refused', (expression, message) => {
    expect(runCommands(`args ((${expression})); args more`)).toMatchObject({
      transcript: `?(sh) ${message}\n`,
      severity: 3,
    });
  });

  it('limits a string that doubles for ever', () => {
    expect(printed('s := x; while true do s := (( ^s + ^s )) enddo')).toContain('a string holds at most');
  });
});

describe('variables', () => {
  it.each([
    ['x := 5; args ^x (( ^x )); eon; args ^x "^x!" \'^x\'; eoff; args ^x', '^x|5|5|5!|^x|^x|'],
    ["a := 1; b:='1'; c := true; d := 007; lvar", 'integer a = 1|string  b = 1|boolean c = true|string  d = 007|'],
    ['args ^"wd"; eon; here := ^"wd"; args ^here "in ^\'wd\'"', '^"wd"|//node_2f/user|in //node_2f/user|'],
    ['n := 0; args (( (n := ^n + 1) + ^"args 1" + ^"args 2" )) (( ^n ))', '4|1|'],
    ['x := 1; existvar x; dlvar x; if not existvar x then args gone endif', 'gone|'],
    ['__proto__ := 2; constructor := 3; args (( ^__proto__ * ^constructor ))', '6|'],
    ["x := 1; sh -c 'eon; args ^x; x := 2'; args ^x (( ^x ))", '1|^x|1|'],
    ["sh -c 'D := /com; export D'; crl l $(D)/ld; ld -ent l/", 'l/|'],
    ['read a b <<!\n1 two three \n!\nlvar', 'integer a = 1|string  b = two three|'],
    ['while readln l do args (( "<" + ^l )) enddo <<!\n a b\n2\n!', '< a b|<2|'],
    ['readc a b <<!\nxy\n!\nargs (( ^b + ^a ))', 'yx|'],
    ['read -type int n <<!\nten\n!', '?(read) "ten" - not an integer|'],
    ['eon; catf <<!\np: ^node; ^"args x"\n!', 'p: ^node; x|'],
  ])('%j', (commands, expected) => expect(printed(commands)).toBe(expected));

  it('keeps what a sourced script sets', () => {
    const files = { s: 'x := ^1; eon; return; args never' };
    expect(printed('source s 7; args ^x ^1', { files })).toBe('7|');
  });

  it('stops at an active function that fails', () => {
    expect(runCommands('eon; args ^"catf nosuch"')).toMatchObject({ output: '', severity: 3 });
  });
});

describe('control structures', () => {
  it.each([
    ['if (( 1 > 2 )) then args a else args b endif', 'b|'],
    ['ok := true; if ^ok then args a endif; ok := false; if ^ok then args b endif', 'a|'],
    ['if\n eqs a a\nthen\n if false then args 1 else args 2 endif\nendif', '2|'],
    ['for i := 1 to 3 args ((^i)) endfor', '1|2|3|'],
    ['n := 1; for i := 5 to ^n by -2 args ((^i)) endfor', '5|3|1|'],
    ['for i := 2 to 1 args x endfor', ''],
    ['for i := 2147483646 to 2147483647 args x endfor', 'x|x|'],
    ['for i := 1 if (( ^i = 2 )) then next endif; if (( ^i > 3 )) then exit endif; args ((^i)) endfor', '1|3|'],
    ['for i := 1 to 2 for j := 1 args ((^i)); exit endfor endfor', '1|2|'],
    ['eon; for w in "a  b" args ^w endfor; for c in xy by char args ^c endfor', 'a|b|x|y|'],
    ['eon; for l in ^"args \'a b\' c" by line args ^l endfor', 'a b|c|'],
    ['i := 0; while (( ^i < 2 )) do (( i := ^i + 1 )); args ((^i)) enddo', '1|2|'],
    ['select b case a args 1 case b case c args 2 case b args 3 otherwise args 4 endselect', '2|'],
    ['select 10 allof\ncase 2 to 11\n args 1\ncase 3\ncase 10\n args 2\notherwise\n args 3\nendselect', '1|2|'],
    ['select z case a to m args 1 otherwise args 2 endselect', '2|'],
    ['select 3\ncase 3\ncase 4\n args 4\nendselect', ''],
    ['for i := 1 to 2 args ((^i)) endfor | srf -r', '2|1|'],
    ['args a; exit; args b', 'a|'],
    ['while true do logout enddo; args b', ''],
    ['next', '?(sh) "next" is not in a loop|'],
  ])('%j', (commands, expected) => expect(printed(commands)).toBe(expected));
});

describe('severities', () => {
  const files = { fails: 'args in; return -error; args never', warns: 'return -w', lax: 'abtsev -max; fails; args on' };

  it.each([
    ['eqs a b', '', 1],
    ['warns; args on', 'on\n', 0],
    ['fails; args never', 'in\n', 3],
    ['abtsev -w; abtsev; warns; args never', 'warning\n', 2],
    ['lax; abtsev; fails; args never', 'in\non\nerror\nin\n', 3],
    ['if fails then args a else args b endif', 'in\nb\n', 0],
    ['not fails; not true', 'in\n', 1],
    ['while true do fails enddo; args never', 'in\n', 3],
    ['fails | catf; args never', 'in\n', 3],
    ['exit 1; args never', '', 3],
    ['exit 0', '', 0],
  ])('%j', (commands, output, severity) =>
    expect(runCommands(commands, { files })).toMatchObject({ output, severity }),
  );

  it.each(['s', 'source s'])('limits a script that runs %j for ever', (line) => {
    const { errors, severity } = runCommands(line, { files: { s: line } });
    expect(errors).toMatch(/^\?\(sh\) "s" - .*nest.*\n$/);
    expect(severity).toBe(3);
  });
});
