import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { TestNode } from '../../../support/node.ts';
import { describeWith, scratchFolder } from '../../../support/outside.ts';
import { compiled, lines } from '../guest.ts';

const { families } = new TestNode().kernel.catalogue;
const types = families.flatMap((family) => family.types ?? []);
const sizes = lines(...types.map(({ name, size }) => `${name} ${size}`));

const includeAll = (form) => families.map(({ name }) => form(name)).join('\n');
const header = (name) => `#include <apollo/${name}.h>`;
const cSizes = types.map(({ name }) => `printf("${name} %d\\n", (int)sizeof(${name}));`).join('\n');

describe('the insert files', () => {
  it('each compile alone, and twice, without a message', () => {
    const files = {};
    for (const { name } of families) {
      files[`${name}_p.pas`] = `module m;\n${`%include '/sys/ins/${name}.ins.pas';\n`.repeat(2)}`;
      files[`${name}_i.c`] = `#include "/sys/ins/${name}.ins.c"\n`.repeat(2);
      files[`${name}_h.c`] = `${header(name)}\n`.repeat(2);
    }
    const commands = Object.keys(files).map((file) => `${file.endsWith('.c') ? 'cc' : 'pas'} ${file} -nb -nmsgs`);
    expect(new TestNode({ files }).run(commands.join('\n')).transcript).toBe('');
  });

  it('give every type, in Pascal and both C styles, the size that the system takes it to have', () => {
    const pascalSizes = types.map(({ name }) => `writeln('${name} ', sizeof(${name}):1);`).join('\n');
    const node = compiled({
      'p.pas': `program p;\n${includeAll((name) => `%include '/sys/ins/${name}.ins.pas';`)}\nbegin\n${pascalSizes}\nend.`,
      'i.c': `${includeAll((name) => `#include "/sys/ins/${name}.ins.c"`)}\nmain() {\n${cSizes}\n}`,
      'h.c': `${includeAll(header)}\nmain() {\n${cSizes}\n}`,
    });
    for (const program of ['p.bin', 'i.bin', 'h.bin']) expect(node.run(program).transcript).toBe(sizes);
  });

  const MESSAGE = '3 4 -2 1\nlate 7\n';
  const FIELDS = `st.all = 0x8304FFFE; printf("%d %d %d %d\\n", st.s.subsys, st.s.modc, st.s.code, st.s.fail);`;
  const VARIABLES = 'status_$t st; time_$clock_t c, d; long n;';

  it('call the system in the std_$call style', () => {
    const source = `${includeAll((name) => `#include "/sys/ins/${name}.ins.c"`)}
      main() { ${VARIABLES} ${FIELDS}
        time_$clock(d); cal_$sec_to_clock(7L, c); time_$wait(time_$relative, c, st);
        time_$clock(c); cal_$sub_clock(c, d); n = cal_$clock_to_sec(c);
        vfmt_$write5("%a %d%.", "late", (short)4, n, 0, 0); }`;
    expect(compiled({ 'p.c': source }).run('p.bin').transcript).toBe(MESSAGE);
  });

  it('call the system in the prototype style', () => {
    const source = `${includeAll(header)}
      main() { ${VARIABLES} ${FIELDS}
        time_$clock(&d); cal_$sec_to_clock(7, &c); time_$wait(time_$relative, c, &st);
        time_$clock(&c); cal_$sub_clock(&c, d); n = cal_$clock_to_sec(c);
        vfmt_$write5("%a %d%.", "late", 4, n, 0, 0); }`;
    expect(compiled({ 'p.c': source }).run('p.bin').transcript).toBe(MESSAGE);
  });

  describeWith({ tools: ['m68k-linux-gnu-gcc'] }, 'under GCC', () => {
    it('have the same sizes, and call the system by address', () => {
      const folder = scratchFolder();
      const node = new TestNode();
      mkdirSync(join(folder, 'apollo'));
      for (const { name } of families) {
        writeFileSync(join(folder, 'apollo', `${name}.h`), node.files.read(`/usr/include/apollo/${name}.h`));
      }
      const source = `${includeAll(header)}
        int printf(const char *, ...);
        int main(void) { ${VARIABLES} linteger seven = 7; time_$rel_abs_t how = time_$relative; short four = 4;
          ${cSizes} ${FIELDS}
          time_$clock(&d); cal_$sec_to_clock(&seven, &c); time_$wait(&how, &c, &st);
          time_$clock(&c); cal_$sub_clock(&c, &d); n = cal_$clock_to_sec(&c);
          vfmt_$write("%a %d%.", "late", &four, &n); return 0; }`;
      writeFileSync(join(folder, 'p.c'), source);
      const flags = ['-m68020', '-O2', '-Wall', '-Werror', '-fdollars-in-identifiers', '-I.', '-c', 'p.c'];
      execFileSync('m68k-linux-gnu-gcc', flags, { cwd: folder });
      node.write('p.o', new Uint8Array(readFileSync(join(folder, 'p.o'))));
      expect(node.run('p.o').transcript).toBe(sizes + MESSAGE);
    });
  });
});

describe('help', () => {
  it('has a page with both headings for every call', () => {
    const node = new TestNode();
    for (const { name } of families.flatMap(({ calls }) => calls)) {
      const page = node.run(`help calls ${name}`).output;
      expect(page.split(name).length, name).toBeGreaterThan(3);
    }
  });
});
