// A card as plain data, for windows and commands. Looking changes nothing.
import type { Card } from './card.ts';
import { type AccessMode, type Field, fieldValue } from './registers.ts';

export interface RegisterReading {
  name: string;
  offset: number;
  size: number;
  mode: AccessMode;
  summary: string;
  /** Of a write-only register, what was last written. */
  value: number;
  /** What the data sheet says of this value. */
  meaning?: string;
  /** False while another bank is selected. */
  reachable: boolean;
  fields: (Field & { name: string; value: number })[];
}

export function decodeRegisters({ controller, state, view }: Card): RegisterReading[] {
  const selected = controller.behaviour.bank?.(view);
  return Object.entries(controller.registers).map(([name, register]) => {
    const { offset, size, mode, summary, values, bank = selected } = register;
    const value = state.registers[name];
    const fields = Object.entries(register.fields ?? {}).map(([fieldName, field]) => ({
      ...field,
      name: fieldName,
      value: fieldValue(field, value),
    }));
    return { name, offset, size, mode, summary, value, meaning: values?.[value], reachable: bank === selected, fields };
  });
}

export interface Picture {
  width: number;
  height: number;
  /** Four bytes a pixel, as a canvas takes them. */
  rgba: Uint8Array;
}

export function pictureOf({ controller, memory }: Card): Picture | undefined {
  if (!controller.picture) return undefined;
  const { width, height } = controller.picture;
  const rgba = new Uint8Array(width * height * 4).fill(0xff);
  memory.read(0, width * height).forEach((pixel, index) => {
    rgba[4 * index] = Math.round(((pixel >> 5) * 255) / 7);
    rgba[4 * index + 1] = Math.round((((pixel >> 2) & 7) * 255) / 7);
    rgba[4 * index + 2] = (pixel & 3) * 85;
  });
  return { width, height, rgba };
}
