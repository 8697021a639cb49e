// Files that come from the running release rather than from the node's disk: insert files, headers, commands, help.
// Each is made when it is first read.
import { encodeText } from '../../support/text.ts';
import { type Content, contentOf } from './content.ts';
import { directoryOf, leafOf, PLAIN_FILE } from './volume.ts';

export interface SystemFile {
  path: string;
  type?: string;
  make(): Uint8Array | string;
}

export class SystemFiles {
  private readonly files = new Map<string, SystemFile>();
  private readonly made = new Map<string, Content>();
  private readonly leaves = new Map<string, string[]>();

  constructor(files: Iterable<SystemFile>) {
    for (const file of files) {
      if (this.files.has(file.path)) throw new Error(`Two system files are called ${file.path}.`);
      this.files.set(file.path, file);
      const directory = directoryOf(file.path);
      if (!this.leaves.has(directory)) this.leaves.set(directory, []);
      this.leaves.get(directory)?.push(leafOf(file.path));
    }
  }

  get directories(): Iterable<string> {
    return this.leaves.keys();
  }

  list(directory: string): readonly string[] {
    return this.leaves.get(directory) ?? [];
  }

  find(path: string): { type: string; content: Content } | undefined {
    const file = this.files.get(path);
    if (!file) return undefined;
    let content = this.made.get(path);
    if (!content) {
      const data = file.make();
      content = contentOf(typeof data === 'string' ? encodeText(data) : data);
      this.made.set(path, content);
    }
    return { type: file.type ?? PLAIN_FILE, content };
  }
}
