// The controllers that a node can be given.
import { ConfigurationError } from '../configuration-error.ts';
import type { Controller } from '../controller/controller.ts';
import { adc } from './adc.ts';
import { bm } from './bm.ts';
import { disk } from './disk.ts';
import { fb } from './fb.ts';
import { mt } from './mt.ts';
import { uart } from './uart.ts';

export const CONTROLLERS: readonly Controller[] = [bm, mt, uart, adc, disk, fb];

export function controllerNamed(type: string): Controller {
  const controller = CONTROLLERS.find(({ name }) => name === type);
  if (!controller) throw new ConfigurationError(`There is no card "${type}".`);
  return controller;
}
