// Types `aegis` blocks into the pad of a node, a line at each prompt, as a reader would.
import { expect } from 'vitest';
import { readerTask } from '../../main/core/shell/interpreter/reader.ts';
import { wantsInput } from '../../main/host/worker/waiting.ts';
import { startNode } from '../host/in-thread.ts';
import { expectLines, isTranscript } from './blocks.ts';

const TERMINAL = 1;
const DEBUGGER_PROMPT = '(debug) ';
const PATIENTLY = { timeout: 100_000, interval: 5 };

export class Pad {
  hasFailed = false;

  static async open(folder, model) {
    const node = await startNode({ folder, options: { model } });
    const pad = new Pad(node);
    await node.call.attachWindow();
    await pad.untilPrompt(-1);
    return pad;
  }

  constructor({ call, on, pad, kernel }) {
    Object.assign(this, { call, shown: pad, kernel });
    on('terminalChanged', ({ text }) => call.acknowledgeText({ length: text.length }));
    // A shell at a pad goes on after an error, and only notes it.
    kernel.events.on('stepping', () => {
      const shell = kernel.state.processes.find(({ terminal }) => terminal === TERMINAL);
      for (const { task, state } of shell?.frames ?? []) {
        if (task !== readerTask.definition.name || state.manner !== 'person' || !state.anyFailed) continue;
        state.anyFailed = false;
        this.hasFailed = true;
      }
    });
  }

  untilPrompt(lengthBefore) {
    const { shown } = this;
    const look = async () => {
      const isReading = wantsInput(this.kernel, TERMINAL);
      // By the time of an answer, what the node has printed so far has arrived.
      await this.call.revision();
      const isAsking = isReading || shown.prompt === DEBUGGER_PROMPT;
      return (isAsking && shown.text.length > lengthBefore) || `no prompt after: ${shown.text.slice(-500)}`;
    };
    return expect.poll(look, PATIENTLY).toBe(true);
  }

  async enter(line) {
    const { length } = this.shown.text;
    await this.call.type({ terminal: TERMINAL, text: `${line}\n` });
    await this.untilPrompt(length);
  }

  write(name, text) {
    const pathname = name.startsWith('/') ? name : `${this.shown.workingDirectory}/${name}`;
    return this.call.writeFile({ pathname, bytes: new TextEncoder().encode(text) });
  }

  /** In a transcript, a line is typed if it begins with the prompt that the pad is showing. */
  async follow(block) {
    const { shown } = this;
    const start = shown.text.length;
    this.hasFailed = false;
    for (const line of block.lines) {
      if (!isTranscript(block)) await this.enter(line);
      else if (shown.prompt !== '' && line.startsWith(shown.prompt)) await this.enter(line.slice(shown.prompt.length));
    }
    const output = shown.text.slice(start) + shown.prompt;
    expect(this.hasFailed, `whether a command failed in:\n${output}`).toBe(block.settings.fails === true);
    if (isTranscript(block)) expectLines(block.lines, output);
  }
}
