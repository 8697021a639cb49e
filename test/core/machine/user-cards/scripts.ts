// Users' controllers for the tests: the built-in cards as users' files, and a small one to put mistakes in.
import { build } from 'vite';
import { Verifier } from '../../../../main/core/debug/verifier/verifier.ts';
import { TestNode } from '../../../support/node.ts';

const DECLARATION_MODULES = /controller\/(controller|registers)\.ts$/;

/** A built-in card's own source, with its types removed and its imports gathered into one file. */
export async function builtInAsScript(name) {
  const entry = `export { ${name} as default } from '${process.cwd()}/main/core/machine/cards/${name}.ts';`;
  const plugin = {
    name: 'as-users-file',
    enforce: 'pre',
    resolveId: (id) =>
      DECLARATION_MODULES.test(id) ? { id: 'backplane', external: true } : id === '\0entry' ? id : null,
    load: (id) => (id === '\0entry' ? entry : null),
  };
  const { output } = await build({
    configFile: false,
    logLevel: 'silent',
    plugins: [plugin],
    build: { ssr: true, write: false, minify: false, rolldownOptions: { input: '\0entry' } },
  });
  return output[0].code;
}

/** Each part stands on a line of its own, so a mistake's line is known from its text. */
export const toyScript = ({
  top = '',
  description = '',
  registers = '',
  state = '{ count: 0 }',
  go = '',
  behaviour = '',
} = {}) => `
import { bit, bits, byte, defineController, long, word } from 'backplane';
${top}
export default defineController({
  name: 'toy', title: 'Toy', sections: {}, bus: 'multibus', addressBits: 16,
  defaults: { csr: 0x2000, unit: 4 }, interrupts: ['Asked for.'], failures: { stall: 'It stalls.' },
  events: { tick: { summary: 'A tick:', least: 0, usual: 10, most: 20 } }, storage: { size: 1024 },
  registers: {
    go: byte(0, 'write-only', 'Runs the handler.'),
    status: byte(1, 'read-only', 'Flags.', { fields: { done: bit(0, 'read-only', 'Done') } }),
    result: long(4, 'read-only', 'What the handler left.'),
    ${registers}
  },
  state: ${state},
  ${description}
}).behaviour({
  onWrite: {
    go({ registers, state, options }, board, written) {
      ${go}
    },
  },
  onEvent: {},
  ${behaviour}
});
`;

export const lineOf = (source, text) => source.slice(0, source.lastIndexOf(text)).split('\n').length;

/** A small node with a verifier, on which `toy.js` is plugged in. */
export function toyNode(parts) {
  const source = toyScript(parts);
  const node = new TestNode({ memoryMegabytes: 1, files: { 'toy.js': source } });
  const verifier = node.node.workbench.use(Verifier);
  return Object.assign(node, { source, verifier, plugged: node.run('crcard toy.js') });
}

export const go = ({ node }, value = 1) =>
  node.input({ kind: 'poke', target: 'card-register', card: 'toy', register: 'go', value });

export const resultOf = ({ node }) => node.machine.findCard('toy').state.registers.result;
