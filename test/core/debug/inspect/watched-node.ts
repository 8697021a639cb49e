// A node with the inspector's instruments, asked as a window asks: every answer must fit the contract.
import * as z from 'zod/mini';
import { attachInspector } from '../../../../main/host/worker/inspector/attach.ts';
import { inspectorHandlers } from '../../../../main/host/worker/inspector/handlers.ts';
import { inspectorArea } from '../../../../preload/contract/areas/inspector.ts';
import { cProgram, EXAMPLES, mustRun, probeDdf, probeNode, sampleNode } from '../../../support/gpio.ts';

export function inspect(node) {
  const { workbench } = node.node;
  attachInspector(workbench);
  const calls = Object.entries(inspectorHandlers(workbench)).map(([name, handler]) => {
    const { input, result } = inspectorArea.calls[name];
    return [name, (question = {}) => z.parse(result, handler(z.parse(input, question)))];
  });
  return Object.fromEntries(calls);
}

export const SAMPLES = {
  bm: { folder: 'bm_example', device: '/dev/bm' },
  disk: { folder: 'disk_example', device: '/dev/disk' },
  adc: { folder: 'adc_example', device: '/dev/adc' },
};

export const builtSample = (name) => sampleNode(SAMPLES[name].folder);

export const sampleCommand = (name) =>
  `wd ${EXAMPLES}/${SAMPLES[name].folder}; aqdev ${SAMPLES[name].device} -c ${name}_test`;

/** Runs a shell to the end of the step in which an event first passes the test. */
export function runUntil(shell, events, name, passes = () => true) {
  const stopListening = events.on(name, (payload) => passes(payload) && shell.node.kernel.pause());
  const result = shell.run();
  stopListening();
  if (result !== 'paused' || shell.severity !== undefined) throw new Error(`No ${name} came:\n${shell.transcript}`);
}

const DDFS = {
  bm: '-unit 2 -csr_page 400',
  disk: '-vme -unit 8 -csr_page C000',
  adc: '-at -unit 15 -csr_page 180 18F -dma_channel 5',
};

const DECLARATIONS = `
extern char *csr;
#define BYTE(offset) (*(volatile unsigned char *)(csr + (offset)))
#define WORD(offset) (*(volatile unsigned short *)(csr + (offset)))
#define LONG(offset) (*(volatile unsigned long *)(csr + (offset)))
#define REST printf("resting\\n"); fflush(stdout); getchar()
`;

/** A C program that drives a card itself, built as probe.bin. `REST` makes it wait for a typed line. */
export function probeProgram(card, body) {
  const node = probeNode({ model: card === 'adc' ? 'dn3000' : 'dn570' });
  const source = cProgram(body, DECLARATIONS);
  node.write('probe.c', source);
  mustRun(node, `cc probe -nwarn >/dev/null; ${probeDdf('probe', DDFS[card])}`);
  return {
    node,
    look: inspect(node),
    command: 'aqdev /dev/probe -c probe.bin',
    lineOf: (text) => lineOf(source, text),
  };
}

export function lineOf(source, text) {
  const index = source.split('\n').findIndex((line) => line.includes(text));
  if (index < 0) throw new Error(`The source has no "${text}".`);
  return index + 1;
}
