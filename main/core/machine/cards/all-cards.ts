// The controllers that a node can be given.
import { ConfigurationError } from '../configuration-error.ts';
import type { Controller } from '../controller/controller.ts';
import type { CardScript } from '../user-cards/card-script.ts';
import { controllerOfScript } from '../user-cards/scripted-controller.ts';
import { adc } from './adc.ts';
import { bm } from './bm.ts';
import { disk } from './disk.ts';
import { fb } from './fb.ts';
import { mt } from './mt.ts';
import { uart } from './uart.ts';

export const CONTROLLERS: readonly Controller[] = [bm, mt, uart, adc, disk, fb];

export interface CardType {
  type: string;
  /** Of a user's own controller, which may have the name of a built-in one. */
  script?: CardScript;
}

const scripted = new WeakMap<CardScript, Controller>();

export function controllerOf({ type, script }: CardType): Controller {
  const controller = script
    ? (scripted.get(script) ?? controllerOfScript(script))
    : CONTROLLERS.find(({ name }) => name === type);
  if (!controller) throw new ConfigurationError(`There is no card "${type}".`);
  if (script) scripted.set(script, controller);
  return controller;
}
