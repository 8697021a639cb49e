// Gathers compilers' messages from what terminals show. A message stays until its source is compiled again.

import type { editingArea, Problem } from '../../../../preload/contract/areas/editing.ts';
import type { Emit } from '../../../../preload/contract/define.ts';
import { Files } from '../../../core/os/files/files.ts';
import { joinPath } from '../../../core/os/files/volume.ts';
import { hostFiles } from '../../../core/os/inputs.ts';
import type { Kernel } from '../../../core/os/kernel.ts';
import { decodeBytes } from '../../../core/support/text.ts';
import type { Session } from '../session.ts';

const MESSAGE = /^([^\n:]{1,1024}):(\d{1,9}):(\d{1,9}): (?:fatal )?(error|warning|info): (.*)/gm;
const MOST_PROBLEMS = 500;
const MOST_DIRECTORIES = 20;
const COLON = 0x3a;

export class Problems {
  /** `source` is the file that was being compiled, which may have included the one with the problem. */
  private found: { problem: Problem; source?: string }[] = [];
  private source?: string;
  /** Where compilers have run, the latest first. */
  private directories: string[] = [];
  private changed = false;
  private readonly kernel: Kernel;

  constructor(session: Session, emit: Emit<typeof editingArea>) {
    this.kernel = session.node.kernel;
    this.kernel.events.on('compiling', ({ path, directory }) => {
      if (session.node.workbench.replaying) return;
      this.startAgain(path, directory);
      emit('compiling', { path });
    });
    session.shown.on('output', ({ bytes }) => bytes.includes(COLON) && this.read(decodeBytes(bytes)));
    session.runner.events.on('sliceEnded', () => {
      if (this.changed) emit('problemsChanged', this.all);
      this.changed = false;
    });
  }

  get all(): Problem[] {
    return this.found.map(({ problem }) => problem);
  }

  /** The shell may have moved since it printed a relative name. */
  findFile(name: string, workingDirectory: string | undefined): string | undefined {
    const directories = [workingDirectory ?? [], this.directories].flat();
    const pathnames = /^[/~]/.test(name) ? [name] : directories.map((directory) => joinPath(directory, name));
    return pathnames.map((pathname) => this.pathOf(hostFiles(this.kernel), pathname)).find(Boolean);
  }

  private pathOf(files: Files, pathname: string): string | undefined {
    return this.kernel.door.look(() =>
      files.info(pathname)?.kind === 'file' ? files.locate(pathname).path : undefined,
    );
  }

  private startAgain(path: string, directory: string): void {
    this.source = path;
    this.directories = [...new Set([directory, ...this.directories])].slice(0, MOST_DIRECTORIES);
    this.found = this.found.filter(({ problem, source }) => source !== path && problem.path !== path);
    this.changed = true;
  }

  private read(text: string): void {
    const { kernel } = this;
    for (const [, name, line, column, level, message] of text.matchAll(MESSAGE)) {
      const writer = kernel.findProcess(kernel.state.scheduler.running);
      const path = this.pathOf(writer ? new Files(kernel, writer) : hostFiles(kernel), name);
      if (!path) continue;
      const problem = { path, line: Number(line), column: Number(column), level: level as Problem['level'], message };
      const key = JSON.stringify(problem);
      const others = this.found.filter(
        (other) => other.problem.line !== problem.line || JSON.stringify(other.problem) !== key,
      );
      this.found = [...others, { problem, source: this.source }].slice(-MOST_PROBLEMS);
      this.changed = true;
    }
  }
}
