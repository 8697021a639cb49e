// What glibc cannot be the oracle for: severities, faults, waiting for the keyboard, and sharing a process with the shell.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { TICKS_PER_SECOND } from '../../../../main/core/machine/clock.ts';
import { Severity } from '../../../../main/core/os/status/severity.ts';
import { TestNode, TestShell } from '../../../support/node.ts';
import { projectRoot } from '../../../support/outside.ts';
import { compiled } from '../guest.ts';

const INCLUDE_FOLDER = join(projectRoot, 'assets/system/usr/include');
const HEADERS = readdirSync(INCLUDE_FOLDER, { recursive: true }).filter((name) => name.endsWith('.h'));
const INCLUDES = HEADERS.filter((name) => name !== 'varargs.h')
  .map((name) => `#include <${name}>\n`)
  .join('');

/** The body starts on line 2. */
const program = (body, before = '') =>
  `${INCLUDES}#line 1\n${before} int main(argc, argv) char **argv; {\n${body}\n}\n`;
const nodeWith = (body, before) => compiled({ 'p.c': program(body, before) });
const run = (body, commands = 'p.bin') => nodeWith(body).run(commands);

/** Types each text in turn into an interactive shell, letting the node fall idle in between. */
function converse(shell, ...texts) {
  for (const text of texts) shell.type(text).run();
  return shell;
}

describe('a C program', () => {
  it('has every routine and variable that the headers declare, in ANSI and in K&R mode', () => {
    const text = HEADERS.map((name) => readFileSync(join(INCLUDE_FOLDER, name), 'latin1')).join('');
    const names = [...text.matchAll(/^extern .*?(\w+)(?: __P|[;[])/gm)].map(([, name]) => name);
    expect(names.length).toBeGreaterThan(170);
    const source = program('puts("linked");', `char *all[] = {${names.map((name) => `(char *) &${name}`)}};`);
    for (const flags of ['', '-nansi'])
      expect(compiled({ 'p.c': source }, { flags }).run('p.bin').transcript).toBe('linked\n');
  });

  it('gets its arguments and its environment', () => {
    const body =
      'while (*argv) printf("[%s]", *argv++); printf("%d %s %d\\n", argc, getenv("TONE"), !getenv("constructor"));';
    expect(run(body, "TONE := low; export TONE; p.bin 'a b' c").transcript).toBe('[p.bin][a b][c]3 low 1\n');
  });

  it('ends with severity ok for 0, and error for anything else', () => {
    const node = nodeWith(
      "int n = atoi(argv[2]); if (*argv[1] == 'r') return n; if (*argv[1] == 'e') exit(n); _exit(n);",
    );
    for (const way of ['return', 'exit', '_exit']) {
      const severities = [0, 1, 2, 256, -1].map((value) => node.run(`p.bin ${way} ${value}`).severity);
      expect(severities).toEqual([Severity.ok, ...Array(4).fill(Severity.error)]);
    }
  });

  it("keeps its output in order with vfmt_$'s, and loses none in a fault", () => {
    const body =
      'printf("a"); vfmt_$write2("b%$", 0, 0); putchar(\'c\'); write(1, "d", 1); fputs("e", fopen("log", "w")); *(int *) 0 = 1;';
    const node = nodeWith(body, 'std_$call void vfmt_$write2();');
    expect(node.run('p.bin')).toMatchObject({ output: 'abcd', errors: expect.stringContaining('access violation') });
    expect(node.files.readText('log')).toBe('e');
  });

  it('takes varargs.h, and the habits of 1988', () => {
    const source = `#include <stdio.h>
      #include <varargs.h>
      extern int errno, sys_nerr; extern char *sys_errlist[]; char *malloc(), *strcpy(); double atof();
      FILE *log = stdout;
      say(va_alist) va_dcl { va_list list; char *format; va_start(list); format = va_arg(list, char *);
        printf("%g ", va_arg(list, double)); vfprintf(log, format, list); va_end(list); }
      main() { if (open("absent", 0) < 0 && errno < sys_nerr) say("%s %D %s\\n", atof("2.5"), sys_errlist[errno], 7L, strcpy(malloc(3), "ok")); perror("p"); }`;
    const { output, errors } = compiled({ 'p.c': source }, { flags: '-nansi' }).run('p.bin');
    expect([output, errors]).toEqual(['2.5 No such file or directory 7 ok\n', 'p: No such file or directory\n']);
  });

  it('keeps the zeros of %#g when rounding carries, as the standard says', () => {
    expect(run('printf("%#g", 999999.5);').output).toBe('1.00000e+06');
  });

  it('faults at the line of a bad call, and says why', () => {
    const faults = [
      ['strlen((char *) 0)', 'reading address 0'],
      ['strcpy((char *) main, "x")', 'writing address'],
      ['memset(text, 0, -1)', 'writing address'],
      ['memcpy(text, block, -1)', 'reading address'],
      ['printf("%s", (char *) 4)', 'reading address 4'],
      ['sscanf("1", "%d", 8)', 'writing address 8'],
      ['qsort(text, 0x7fffffff, 4, 0)', 'reading address'],
      ['fgetc((FILE *) 0)', 'the FILE pointer is NULL'],
      ['fclose(file), fclose(file)', 'is not an open FILE'],
      ['free(block + 1)', 'which is not a block from malloc'],
      ['free(block), free(block)', 'which is already free'],
      ['realloc(text, 9)', 'realloc of address'],
      ['longjmp((long *) text, 1)', 'setjmp did not fill this jmp_buf'],
      ['deep(40), longjmp(escape, 1)', 'the routine that called setjmp has returned'],
      ['div(1, 0)', 'divide by zero'],
      ['assert(argc == 9)', 'assertion failed: argc == 9, file p.c, line 19'],
      ['abort()', 'IOT instruction fault (UNIX/signal)'],
      ['raise(SIGTERM)', 'software termination fault'],
    ];
    const cases = faults.map(([call], index) => `case ${index}: ${call}; break;`).join('\n');
    const body = `char *block = malloc(8); FILE *file = tmpfile();\nswitch (atoi(argv[1])) {\n${cases} }`;
    const node = nodeWith(
      body,
      'char text[200]; jmp_buf escape; deep(n) { return n ? deep(n - 1) + 1 : setjmp(escape); }',
    );
    for (const [index, [call, cause]] of faults.entries()) {
      const { errors } = node.run(`p.bin ${index}`);
      expect(errors, call).toContain(cause);
      expect(errors, call).toContain(`In routine "main" line ${index + 4}.`);
    }
  });

  it('ends when a handler returns from a fault, or faults again and again', () => {
    const before = 'void note(n) { printf("signal %d", n); } void again(n) { *(int *) 0 = n; }';
    const node = nodeWith('signal(SIGSEGV, argc > 1 ? again : note); *(int *) 0 = 1;', before);
    expect(node.run('p.bin')).toMatchObject({ output: 'signal 11', errors: expect.stringContaining('"main" line 2') });
    expect(node.run('p.bin again').errors).toContain('access violation');
  });

  it('may catch a quit, but not two in a row', () => {
    const node = nodeWith('signal(SIGINT, note); for (;;) getchar();', 'void note(n) { printf("caught %d\\n", n); }');
    const shell = converse(node.open(), 'p.bin\n');
    shell.quit().run();
    converse(shell, 'x\n').quit().run();
    expect(shell.transcript).toMatch(/caught 2\ncaught 2\n$/);
    shell.quit().run();
    expect(shell.errors).toContain('process quit');
  });

  it('waits for input in the middle of scanf, fgets and fread, and leaves the rest for the shell', () => {
    const node = nodeWith(`int a, b; char line[20], block[6];
      scanf("%d %d ,", &a, &b); fgets(line, 20, stdin); fread(block, 5, 1, stdin);
      printf("%d %d %s%.5s %d|", a, b, line, block, scanf("%d", &a));`);
    const shell = converse(node.open(), 'p.bin\n', '1', '2\n', '\n3', '4 ,li', 'ne\nbl', 'ock');
    converse(shell.endOfFile(), 'args next\n');
    expect(shell.output).toMatch(/12 34 line\nblock -1\|.*next\n/);
  });

  it('carries on alike in a copy of the node, wherever it is copied', () => {
    const before = 'order(a, b) int *a, *b; { return *a - *b; } void bye() { puts("bye"); }';
    const node = nodeWith(
      `int v[30], i; FILE *f = tmpfile(); atexit(bye);
      for (i = 0; i < 30; i++) fprintf(f, "%d ", rand() % 99);
      rewind(f); for (i = 0; i < 30; i++) fscanf(f, "%d", v + i);
      qsort(v, 30, 4, order); for (i = 0; i < 30; i++) printf("%d ", v[i]);`,
      before,
    );
    const whole = node.run('p.bin').output;
    const shell = node.open({ commands: 'p.bin' });
    let copies = 0;
    for (; shell.run(0.0007) === 'reached'; copies++) {
      const rest = new TestShell(new TestNode({ snapshot: node.node.snapshot() }).node, shell.terminal).finish();
      expect(shell.output + rest.output).toBe(whole);
    }
    expect(copies).toBeGreaterThan(3);
  });

  it("leaves the shell's streams, and the next program's variables, as it found them", () => {
    const body = `int fd; printf("%d %d ", errno, optind); getopt(argc, argv, "x"); fopen("absent", "r");
      for (fd = 3; fd < 130; fd++) close(fd);
      freopen("log", "a", stdout); printf("hidden"); fclose(stdin); close(2);`;
    const node = nodeWith(body);
    expect(node.run('p.bin -x >first; p.bin -x; args shown; catf first; catf absent').transcript).toMatch(
      /^0 1 shown\n0 1 \?\(catf\)/,
    );
    expect(node.files.readText('log')).toBe('hiddenhidden');
  });

  it('runs a shell command with system', () => {
    expect(run('printf("%d\\n", system("args one; args two")); printf("%d\\n", system("catf absent"));').output).toBe(
      'one\ntwo\n0\n256\n',
    );
  });

  it('keeps its place in strtok while another C program runs', () => {
    const body = `char list[20], *word;
      if (argc > 1) return !puts(strtok(argv[1], "."));
      for (word = strtok(strcpy(list, "p.bin a.1,p.bin b.2"), ","); word; word = strtok(NULL, ",")) system(word);`;
    expect(run(body).transcript).toBe('a\nb\n');
  });

  it('sleeps in emulated time, which is not processor time', () => {
    const node = nodeWith(`long before = time(NULL); volatile int i; sleep(90); for (i = 0; i < 100000; i++);
      printf("%ld %d", time(NULL) - before, clock() > CLOCKS_PER_SEC / 50 && clock() < CLOCKS_PER_SEC);`);
    const start = node.kernel.now;
    expect(node.run('p.bin').output).toBe('90 1');
    expect(Math.floor((node.kernel.now - start) / TICKS_PER_SECOND)).toBe(90);
  });
});
