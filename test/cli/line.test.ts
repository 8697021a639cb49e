import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder } from '../support/outside.ts';
import { backplane } from './backplane.ts';

const UART_EXAMPLE = '/domain_examples/gpio_examples/uart_example';

const TALK = `#include <stdio.h>
#include "${UART_EXAMPLE}/uart.h"

int main(void)
{
    status_$t status;
    char letter = 0;

    uart_$write(4, "6 * 7\\n", 6, &status);
    while (letter != '!' && uart_$read(4, &letter, 1, 30000, &status) == 1) putchar(letter);
    return 0;
}
`;

it("a driver talks to a host program on its uart's line", async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'talk.c'), TALK);
  const commands = `cc talk.c; wd ${UART_EXAMPLE}; build_lib.sh; build_ddf.sh; aqdev /dev/uart0 -c /host/talk.bin`;
  const line = 'uart0=read sum; echo "it is $(($sum))!"; sleep 60';
  const words = ['run', '--model', 'dn3000', '--mount', folder, '--line', line, '-c', commands];
  const { status, output, errors } = await backplane(words, { env: { SHELL: '/bin/sh' } });
  expect({ status, errors }).toEqual({ status: 0, errors: '' });
  expect(output).toContain('it is 42!');
});
