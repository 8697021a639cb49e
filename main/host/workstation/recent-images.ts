// The images last opened or saved, newest first. The list is a convenience, so failing to keep it is no error.
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import * as z from 'zod/mini';
import { replaceFile } from '../replace-file.ts';

const MOST_RECENT = 10;

export class RecentImages {
  paths: string[];

  constructor(private readonly listPath: string) {
    this.paths = this.read();
  }

  add(path: string): void {
    this.paths = [...new Set([path, ...this.read(), ...this.paths])].slice(0, MOST_RECENT);
    try {
      mkdirSync(dirname(this.listPath), { recursive: true });
      replaceFile(this.listPath, JSON.stringify(this.paths), { durable: false });
    } catch {}
  }

  private read(): string[] {
    try {
      return z.parse(z.array(z.string()), JSON.parse(readFileSync(this.listPath, 'utf8'))).filter(existsSync);
    } catch {
      return [];
    }
  }
}
