// Drives a node as a user does: put files on it, type shell commands, read what it prints.
import { checkTables } from '../../main/core/image/soundness.ts';
import { TICKS_PER_SECOND } from '../../main/core/machine/clock.ts';
import { DomainNode } from '../../main/core/node.ts';
import { directoryOf } from '../../main/core/os/files/volume.ts';
import { hostFiles } from '../../main/core/os/inputs.ts';
import { concatBytes } from '../../main/core/support/bytes.ts';
import { decodeBytes, encodeText } from '../../main/core/support/text.ts';
import { assets } from '../../main/host/assets.ts';
import { unusedTerminal } from '../../main/host/worker/waiting.ts';

/** A shell on a terminal of its own, and all that it has printed. */
export class TestShell {
  chunks = [];
  /** Once it has ended: its severity, or the status of the fault that ended it. */
  severity = undefined;

  constructor(node, terminal) {
    this.node = node;
    this.terminal = terminal;
    const { events } = node.kernel;
    events.on('output', (chunk) => chunk.terminal === terminal && this.chunks.push(chunk));
    events.on('internalError', ({ error }) => {
      this.internalError ??= error;
      node.kernel.pause();
    });
    events.on('processEnded', ({ process, result }) => {
      if (process.terminal !== terminal || process.parent !== undefined) return;
      this.severity = result;
      node.kernel.pause();
    });
  }

  printed(channel) {
    const chunks = this.chunks.filter((chunk) => !channel || chunk.channel === channel);
    return decodeBytes(concatBytes(chunks.map(({ bytes }) => bytes)));
  }

  get output() {
    return this.printed('output');
  }

  get errors() {
    return this.printed('error');
  }

  /** Output and errors as they came. */
  get transcript() {
    return this.printed();
  }

  /** Runs until the shell ends, the node is idle or paused, or the emulated seconds have passed. */
  run(seconds = 600) {
    const result = this.node.run(this.node.kernel.now + Math.ceil(seconds * TICKS_PER_SECOND));
    if (this.internalError) throw this.internalError;
    // A state that an image could not be opened with would lose somebody's work.
    if (this.severity === undefined) checkTables(this.node.state);
    return result;
  }

  /** Runs until the shell ends, which it must. */
  finish(seconds = 600) {
    const end = this.node.kernel.now + seconds * TICKS_PER_SECOND;
    while (this.severity === undefined) {
      const result = this.run((end - this.node.kernel.now) / TICKS_PER_SECOND);
      if (result !== 'paused') throw new Error(`The shell did not end (${result}). It printed:\n${this.transcript}`);
    }
    return this;
  }

  type(text) {
    this.node.input({ kind: 'type', terminal: this.terminal, bytes: encodeText(text) });
    return this;
  }

  endOfFile(forGood = false) {
    this.node.input({ kind: 'end-of-file', terminal: this.terminal, forGood });
    return this;
  }

  quit() {
    this.node.input({ kind: 'signal', terminal: this.terminal });
    return this;
  }
}

export class TestNode {
  /** `files` maps pathnames, relative to /user, to text or bytes. The rest are node options. */
  constructor({ files = {}, snapshot = undefined, ...options } = {}) {
    this.node = snapshot ? DomainNode.fromSnapshot(assets, snapshot) : DomainNode.create(assets, options);
    this.kernel = this.node.kernel;
    this.files = hostFiles(this.kernel);
    for (const [pathname, data] of Object.entries(files)) this.write(pathname, data);
  }

  write(pathname, data) {
    this.kernel.disk.ensureDirectory(directoryOf(pathname.startsWith('/') ? pathname : `/user/${pathname}`));
    this.node.input({ kind: 'write-file', pathname, bytes: typeof data === 'string' ? encodeText(data) : data });
  }

  /** Starts a shell and runs nothing yet. Without `commands` it reads what is typed. */
  open({ commands = undefined, interactive = commands === undefined, workingDirectory = undefined } = {}) {
    const terminal = unusedTerminal(this.kernel);
    const shell = new TestShell(this.node, terminal);
    this.node.input({ kind: 'open-shell', terminal, interactive, commands, workingDirectory });
    return shell;
  }

  /** Runs commands to their end, as `backplane run -c` does. */
  run(commands, { input = '', seconds = 600, workingDirectory = undefined } = {}) {
    return this.open({ commands, workingDirectory }).type(input).endOfFile(true).finish(seconds);
  }
}

/** Runs commands on a fresh node. Gives `output`, `errors`, `transcript` and `severity`. */
export function runCommands(commands, { input = '', seconds = 600, ...options } = {}) {
  return new TestNode(options).run(commands, { input, seconds });
}
