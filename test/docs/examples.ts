// Follows the code blocks of one page, in order, with one folder and one node.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { allCommands } from '../../main/core/shell/commands/all-commands.ts';
import { scratchFolder } from '../support/outside.ts';
import { runOnHost } from './host-shell.ts';
import { Pad } from './pad.ts';

const SETTINGS = {
  aegis: ['fails', 'model', 'file'],
  sh: ['status', 'file'],
  /** display-manager.test.ts gives these to a window. */
  dm: [],
  ...Object.fromEntries(['text', 'pascal', 'c', 'js', 'ts', 'json'].map((language) => [language, ['file']])),
};
const COMMAND_LANGUAGES = ['aegis', 'sh', 'dm'];
const HOST_COMMANDS = ['$', 'backplane', 'npm', 'npx', 'node', 'bash'];

function looksLikeCommands({ lines }) {
  const names = allCommands().flatMap(({ name, internal }) => (internal && name !== 'wd' ? [] : [name]));
  return [...HOST_COMMANDS, ...names].includes(lines[0].split(' ')[0]);
}

/** No block escapes by having no label, a misspelt one, or that of plain text. */
export function checkLabel(block) {
  const { language, settings, text } = block;
  if (!SETTINGS[language]) throw new Error(`This block needs one of the labels ${Object.keys(SETTINGS)}:\n${text}`);
  const stray = Object.keys(settings).find((name) => !SETTINGS[language].includes(name));
  if (stray) throw new Error(`A block of ${language} cannot have "${stray}":\n${text}`);
  if (!COMMAND_LANGUAGES.includes(language) && !settings.file && looksLikeCommands(block)) {
    throw new Error(`These commands would never run; label them aegis or sh:\n${text}`);
  }
}

export async function followBlocks(blocks) {
  const folder = scratchFolder();
  let pad = null;
  for (const block of blocks) {
    checkLabel(block);
    const { file, model } = block.settings;
    if (file && pad) {
      await pad.write(file, `${block.text}\n`);
    } else if (file) {
      mkdirSync(dirname(join(folder, file)), { recursive: true });
      writeFileSync(join(folder, file), `${block.text}\n`);
    } else if (block.language === 'aegis') {
      if (!pad || model) pad = await Pad.open(folder, model);
      await pad.follow(block);
    } else if (block.language === 'sh') {
      await runOnHost(block, folder);
    }
  }
}
