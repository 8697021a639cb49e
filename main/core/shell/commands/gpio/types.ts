// crty, inty, lty and dlty: the stream types that `crddf -type` can name.
import {
  createType,
  deleteType,
  listTypes,
  lookUpType,
  managerPath,
  type StreamType,
} from '../../../os/gpio/managers/type-registry.ts';
import { TypeStatus } from '../../../os/gpio/statuses.ts';
import { LoaderStatus } from '../../../os/status/codes.ts';
import { Severity } from '../../../os/status/severity.ts';
import { StatusError } from '../../../os/status/status.ts';
import { isObjectFile } from '../../../toolchain/elf/read-object.ts';
import type { CommandContext } from '../../command.ts';
import { defineUtility, type Options } from '../../options.ts';

const LIST_OPTION: [string, string] = ['-l[ist]', "Prints the type's name and UID."];

function tell(context: CommandContext, options: Options, { name, uid }: StreamType, verb: string): number {
  if (options.has('-l')) context.print(`"${name}" ${uid} ${verb}.\n`);
  return Severity.ok;
}

const crty = defineUtility({
  name: 'crty',
  names: [1, 1],
  help: {
    longName: 'create_type',
    summary: 'Create a stream type.',
    usage: 'name [-l]',
    description:
      'Opening a DDF that was made with "crddf -type name" loads the manager /sys/mgrs/name, a -pic library bound with ' +
      '-entry. Its start routine declares its open, get, put and close routines with trait_$mgr_dcl; open acquires the ' +
      'device, and close releases it. catf and redirection then work on the device with no aqdev. ' +
      '/domain_examples/gpio_examples/mt_example has a manager.',
    options: [LIST_OPTION],
    seeAlso: ['inty', 'lty', 'dlty', 'crddf', 'io_traits'],
  },
  run: (context, options) => tell(context, options, createType(context.kernel, options.names[0]), 'created'),
});

const inty = defineUtility({
  name: 'inty',
  names: [2, 2],
  help: {
    longName: 'install_type',
    summary: "Install a type's manager in /sys/mgrs, creating the type if need be.",
    usage: 'name pathname [-r] [-l]',
    options: [['-r[eplace]', 'Replaces a manager that is installed already.'], LIST_OPTION],
    examples: ['inty tape mt_mgr.lib -r'],
    seeAlso: ['crty'],
  },
  run(context, options) {
    const { kernel, files } = context;
    const [name, source] = options.names;
    if (!isObjectFile(files.read(source))) throw new StatusError(LoaderStatus.notObject, { subject: source });
    const type = lookUpType(kernel, name) ?? createType(kernel, name);
    const path = managerPath(type.name);
    if (files.info(path) && !options.has('-r')) throw new StatusError(TypeStatus.managerExists, { subject: name });
    files.write(path, files.readContent(source));
    return tell(context, options, type, 'installed');
  },
});

const lty = defineUtility({
  name: 'lty',
  names: [0, 0],
  help: {
    longName: 'list_types',
    summary: 'List the stream types.',
    usage: '[-u]',
    options: [['-u[id]', "Also prints each type's UID."]],
    seeAlso: ['crty'],
  },
  run(context, options) {
    for (const { name, uid } of listTypes(context.kernel)) {
      const note = context.files.info(managerPath(name)) ? '' : '  (no manager)';
      context.print(`${options.has('-u') ? `${uid}  ` : ''}${name}${note}\n`);
    }
    return Severity.ok;
  },
});

const dlty = defineUtility({
  name: 'dlty',
  names: [1, 1],
  help: {
    longName: 'delete_type',
    summary: 'Delete a stream type and its manager.',
    usage: 'name [-l]',
    options: [LIST_OPTION],
    seeAlso: ['crty'],
  },
  run(context, options) {
    const type = deleteType(context.kernel, options.names[0]);
    if (context.files.info(managerPath(type.name))) context.files.remove(managerPath(type.name));
    return tell(context, options, type, 'deleted');
  },
});

export const typeCommands = [crty, inty, lty, dlty];
