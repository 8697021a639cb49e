// How the workstation asks the user. Electron has native dialogs; a browser page draws its own.
import { readdirSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type {
  HostListing,
  PathRequest,
  Question,
  workstationArea,
} from '../../../preload/contract/areas/workstation.ts';
import type { Emit } from '../../../preload/contract/define.ts';

/** Resolves to undefined if the user cancels. */
export type Ask = (request: Question | PathRequest) => Promise<string | undefined>;

export const confirm = async (ask: Ask, title: string, choice: string): Promise<boolean> =>
  (await ask({ kind: 'question', title, choices: [choice] })) === choice;

export class PageDialogs {
  private nextId = 1;
  private readonly open = new Map<number, (answer: string | undefined) => void>();

  constructor(private readonly emit: Emit<typeof workstationArea>) {}

  readonly ask: Ask = async (request) => {
    const id = this.nextId++;
    const answer = await new Promise<string | undefined>((settle) => {
      this.open.set(id, settle);
      this.emit('dialogOpened', { id, request });
    });
    // A native dialog asks this by itself.
    if (request.kind === 'save' && answer !== undefined && statIfThere(answer)?.isFile()) {
      return (await confirm(this.ask, `${answer} exists. Replace it?`, 'Replace')) ? answer : undefined;
    }
    return answer;
  };

  answer(id: number, answer: string | undefined): void {
    this.open.get(id)?.(answer);
    this.open.delete(id);
  }

  cancelAll(): void {
    for (const id of this.open.keys()) this.answer(id, undefined);
  }
}

function statIfThere(path: string) {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

const isFolder = (path: string) => statIfThere(path)?.isDirectory() ?? false;

export function listHostFolder(path: string): HostListing {
  let folder = resolve(path);
  while (!isFolder(folder) && folder !== dirname(folder)) folder = dirname(folder);
  const names = readdirSync(folder).filter((name) => !name.startsWith('.'));
  const entries = names.map((name) => ({ name, path: join(folder, name), isFolder: isFolder(join(folder, name)) }));
  entries.sort((left, right) => Number(right.isFolder) - Number(left.isFolder) || left.name.localeCompare(right.name));
  return { folder, parent: dirname(folder), entries };
}
