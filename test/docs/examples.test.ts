import { describe, expect, it } from 'vitest';
import { allPages } from '../../scripts/docs/pages.js';
import { describeWith } from '../support/outside.ts';
import { blocksIn, blocksOf } from './blocks.ts';
import { followBlocks } from './examples.ts';

const OUTSIDE_TOOLS = ['gdb-multiarch', 'unzip'];

for (const page of allPages()) {
  const blocks = blocksOf(page);
  if (blocks.length === 0) continue;
  const tools = OUTSIDE_TOOLS.filter((tool) => blocks.some(({ text }) => text.includes(tool)));
  describeWith({ tools }, page, () => it('has examples that work', () => followBlocks(blocks)));
}

describe('an example is caught', () => {
  it.each([
    ['with no label', '', 'args hello', 'needs one of the labels'],
    ['with a setting that nothing knows', 'aegis skip', 'args hello', 'cannot have "skip"'],
    ['that poses as text', 'text', 'aqdev /dev/bm', 'would never run'],
    ['whose first command fails', 'aegis', 'catf absent\nargs hello', 'whether a command failed'],
    ['that should fail and does not', 'aegis fails', 'args hello', 'whether a command failed'],
    ['that prints something else', 'aegis', '$ args hello\ngoodbye', '"goodbye" is not in'],
    ['whose first host command fails', 'sh', 'backplane run --nonesuch\ntrue', 'the status of'],
    ['that names no script', 'sh', 'npm run nonesuch', 'has no script'],
  ])('%s', async (_, label, text, complaint) => {
    await expect(followBlocks(blocksIn(`\`\`\`${label}\n${text}\n\`\`\``))).rejects.toThrow(complaint);
  });
});
