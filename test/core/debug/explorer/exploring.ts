// Runs a search in the test's own thread, on a copy of a node.
import { expect } from 'vitest';
import { Laboratory } from '../../../../main/core/debug/explorer/laboratory.ts';
import { NormalRun } from '../../../../main/core/debug/explorer/normal-run.ts';
import { Crew } from '../../../../main/core/debug/explorer/search/crew.ts';
import { Search } from '../../../../main/core/debug/explorer/search/search.ts';
import { Verifier } from '../../../../main/core/debug/verifier/verifier.ts';
import { decodeImage, encodeImage } from '../../../../main/core/image/image.ts';
import { mustRun } from '../../../support/gpio.ts';
import { inThisThread } from '../../../support/laboratory.ts';
import { TestNode, TestShell } from '../../../support/node.ts';
import { BUILD_TOY, toyFiles } from './toy-driver.ts';

export function toyNode(parts) {
  const node = new TestNode({ files: toyFiles(parts), memoryMegabytes: 1 });
  mustRun(node, BUILD_TOY);
  return node;
}

/** `ending` is the normal run's; `seconds` limits it. */
export function runNormally(built, commands, seconds = 600) {
  const node = new TestNode({ snapshot: built.node.snapshot() });
  const shell = node.open({ commands });
  const run = new NormalRun(node.node.workbench, shell.terminal, node.kernel.now + seconds * 4e6);
  let ending = 'running';
  while (ending === 'running') ending = run.advance(1e9);
  return { ending, shell, findings: run.verifier.findings, origin: run.origin };
}

export function openLaboratory({ state, notes }, standards = {}) {
  const { node } = new TestNode({ snapshot: state });
  return { node, laboratory: new Laboratory(node.workbench, notes, { patience: 5e5, ...standards }) };
}

export const search = (laboratories, options = {}) =>
  new Search(new Crew(laboratories.map(inThisThread)), {
    depth: 1,
    seed: 1,
    shard: { index: 1, count: 1 },
    faults: false,
    ...options,
  }).run();

/** The commands must pass, with no finding, under normal timing. */
export async function explore(
  built,
  commands,
  { laboratories = 1, ignoredOutput = undefined, strict = false, ...options } = {},
) {
  const normal = runNormally(built, commands);
  expect([normal.ending, normal.findings], normal.shell.transcript).toEqual(['finished', []]);
  const opened = Array.from({ length: laboratories }, () => openLaboratory(normal.origin, { ignoredOutput, strict }));
  const result = await search(
    opened.map(({ laboratory }) => laboratory),
    options,
  );
  const imageOf = ({ trial, imageTime }) => {
    opened[0].laboratory.goTo(trial, imageTime);
    return encodeImage({ state: opened[0].node.snapshot(), window: {} });
  };
  return { ...result, normal, imageOf, findings: result.failures.map(({ finding }) => finding) };
}

/** Goes on from an image with no explorer present. */
export function replay(image, terminal, seconds) {
  const { node } = new TestNode({ snapshot: decodeImage(image).state });
  const verifier = node.workbench.use(Verifier);
  const shell = new TestShell(node, terminal);
  shell.run(seconds);
  return { shell, rules: verifier.findings.map(({ rule }) => rule) };
}
