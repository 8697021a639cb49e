// lcard and chcard: the node's cards, and what a person at the back of the machine could do to them.
import type { Card } from '../../../machine/controller/card.ts';
import { busTitle } from '../../../machine/controller/data-sheet.ts';
import { decodeRegisters, type Picture, pictureOf } from '../../../machine/controller/inspect.ts';
import { describeMistake } from '../../../machine/user-cards/card-script.ts';
import { cardNamed, changeCard } from '../../../os/gpio/card-inputs.ts';
import { optionsOf } from '../../../os/gpio/ddf/edit.ts';
import { ddfForCard } from '../../../os/gpio/ddf/rules.ts';
import { attachedFile, attachMedium, detachMedium, loadConfiguredMedia, saveMedium } from '../../../os/gpio/media.ts';
import { peekGpioState } from '../../../os/gpio/state.ts';
import type { Kernel } from '../../../os/kernel.ts';
import { Severity } from '../../../os/status/severity.ts';
import { complaint } from '../../../os/status/status.ts';
import { concatBytes } from '../../../support/bytes.ts';
import { encodeLatin1, encodeText, hex } from '../../../support/text.ts';
import { defineUtility } from '../../options.ts';

function describeMedium(kernel: Kernel, card: Card): string {
  if (!card.state.medium.loaded) return 'none';
  return attachedFile(kernel, card) ?? `${card.storage.length} bytes, in no file`;
}

function describeCard(kernel: Kernel, card: Card): string[] {
  const { controller, setup, state, name } = card;
  const { nodeId } = kernel.state;
  const { units, devices } = peekGpioState(kernel);
  const device = units[setup.unit] && devices[units[setup.unit].device];
  const settings = Object.entries(state.options).map((pair) => pair.join('='));
  const details = [
    `crddf options: ${optionsOf(ddfForCard(card, nodeId), nodeId).flat().join(' ')}`,
    setup.script && `from ${setup.script.path}`,
    state.mistake && `DISABLED by ${describeMistake(state.mistake)}`,
    controller.storage?.medium && `medium: ${describeMedium(kernel, card)}`,
    settings.length > 0 && `settings: ${settings.join(' ')}`,
    state.armedFailures.length > 0 && `will fail by: ${state.armedFailures.join(' ')}`,
    device && `acquired by ${kernel.findProcess(device.process)?.name} through ${device.path}`,
  ];
  return [
    `${name.padEnd(6)} ${controller.title} (${busTitle(controller)})`,
    ...details.filter(Boolean).map((line) => `       ${line}`),
  ];
}

function describeRegisters(card: Card): string[] {
  return decodeRegisters(card).map(({ offset, name, value, size, meaning, fields }) => {
    const set = fields
      .filter((field) => field.value !== 0)
      .map((field) => (field.width === 1 ? field.name : `${field.name}=${field.value}`));
    return `       ${hex(offset, 2)}  ${name.padEnd(14)} ${hex(value, 2 * size).padEnd(10)}${meaning ?? set.join(' ')}`.trimEnd();
  });
}

export const lcard = defineUtility({
  name: 'lcard',
  names: [0],
  help: {
    longName: 'list_cards',
    summary: "List the node's controller cards, with the crddf options that fit each.",
    usage: '[card ...] [-r[egisters]]',
    description:
      'A card is named by its type and number, as uart1; the type alone means the first. "help TYPE" shows its data sheet.',
    options: [['-r[egisters]', "Also shows each register's value, without disturbing the card."]],
    examples: ['lcard', 'lcard bm -r'],
    seeAlso: ['chcard', 'crcard', 'crddf', 'crdrv'],
  },
  run(context, options) {
    const { kernel } = context;
    const cards =
      options.names.length > 0 ? options.names.map((name) => cardNamed(kernel, name)) : kernel.machine.cards;
    const lines = cards.flatMap((card) => [
      ...describeCard(kernel, card),
      ...(options.has('-r') ? describeRegisters(card) : []),
    ]);
    context.print(`${lines.join('\n')}\n`);
    return Severity.ok;
  },
});

function portablePixmap({ width, height, rgba }: Picture): Uint8Array {
  return concatBytes([encodeLatin1(`P6\n${width} ${height}\n255\n`), rgba.filter((_, index) => index % 4 !== 3)]);
}

export const chcard = defineUtility({
  name: 'chcard',
  names: [1, 1],
  help: {
    longName: 'change_card',
    summary: "Change a card's tape or disk or its settings, or make it fail.",
    usage: 'card option ...',
    description:
      "An attached file is copied into the card, and the card's changes are written back to it whenever the device is " +
      'released and when the file is detached. A file that does not exist starts blank. Options take effect in the order below.',
    options: [
      ['-sa[ve] pathname', 'Writes a copy of the tape or disk; for a frame buffer, its picture as a PPM file.'],
      ['-d[etach]', 'Takes the medium out.'],
      ['-b[lank]', 'Loads a blank medium that belongs to no file.'],
      ['-a[ttach] pathname', 'Loads a file: a SIMH .tap image for a tape, raw sectors for a disk.'],
      ['-set key=value...', 'Changes settings that the data sheet lists, such as protect=yes or line=host.'],
      ['-f[ail] name...', 'Makes the card fail once, at its next chance, in a way that its data sheet lists.'],
      ['-send text', "Sends the text and a line feed to the card's line, as its host end would."],
    ],
    examples: [
      'chcard mt -attach /host/backup.tap -set protect=yes',
      'chcard bm -fail data-error',
      'chcard fb -save /host/picture.ppm',
    ],
    seeAlso: ['lcard'],
  },
  run(context, options) {
    const { kernel, files } = context;
    const card = cardNamed(kernel, options.names[0]);
    if (context.arguments.length === 1) throw complaint('give an option; "help chcard" lists them');
    for (const pathname of options.values('-sa')) {
      const picture = pictureOf(card);
      loadConfiguredMedia(kernel, card.setup.unit);
      if (picture) files.write(pathname, portablePixmap(picture));
      else saveMedium(files, card, pathname);
    }
    if (options.choice('-d', '-b')) detachMedium(kernel, card, options.has('-b'));
    for (const pathname of options.values('-a')) attachMedium(kernel, card, pathname, files);
    for (const setting of options.values('-set')) {
      const [key, value = ''] = setting.toLowerCase().split('=');
      changeCard(kernel, card, { action: 'set', key, value });
    }
    for (const failure of options.values('-f'))
      changeCard(kernel, card, { action: 'fail', failure: failure.toLowerCase() });
    for (const text of options.values('-send'))
      changeCard(kernel, card, { action: 'send', bytes: encodeText(`${text}\n`) });
    return Severity.ok;
  },
});
