// A node under the debugger, driven as a front end drives it.
import { Debugger } from '../../../../main/core/debug/source/debugger.ts';
import { assignment } from '../../../../main/core/debug/source/values/assign.ts';
import { viewExpression } from '../../../../main/core/debug/source/values/views.ts';
import { TICKS_PER_SECOND } from '../../../../main/core/machine/clock.ts';
import { assets } from '../../../../main/host/assets.ts';
import { TestNode } from '../../../support/node.ts';

const PATIENCE = 60 * TICKS_PER_SECOND;

/** The number of the line of `source` that holds `text`. */
export const lineOf = (source, text) => source.split('\n').findIndex((line) => line.includes(text)) + 1;

export const sampleLine = (file, text) => lineOf(assets.disk[`/domain_examples/gpio_examples/${file}`], text);

export class DebugSession {
  /** `node` is a TestNode. Nothing runs until `move`. */
  constructor(node, commands) {
    this.node = node;
    this.kernel = node.kernel;
    this.control = node.node.workbench.use(Debugger);
    this.control.setUser('test', true);
    this.shell = node.open({ commands }).endOfFile(true);
  }

  static building(files, build, commands) {
    const node = new TestNode({ files, memoryMegabytes: 1 });
    const { severity, transcript } = node.run(build);
    if (severity !== 0) throw new Error(transcript);
    return new DebugSession(node, commands);
  }

  /** `place` is a routine, or a file and a line. */
  breakAt(place, condition = undefined) {
    const where = Array.isArray(place)
      ? { kind: 'line', file: place[0], line: place[1] }
      : { kind: 'routine', name: place };
    return this.control.addBreakpoint(where, condition).id;
  }

  placeOf(expression) {
    return { kind: 'watch', ...viewExpression(this.control.scope(), expression).place, label: expression };
  }

  settle() {
    const { control, kernel } = this;
    const end = kernel.now + PATIENCE;
    while (control.searchFurther());
    while (control.activity === 'running' && kernel.now < end && this.node.node.run(end) !== 'idle');
    if (this.shell.internalError) throw this.shell.internalError;
    return this.where;
  }

  /** Each gives `where` it arrives. */
  move(movement = 'continue') {
    this.control.move(movement);
    return this.settle();
  }

  back(movement = 'continue') {
    this.control.move(movement, true);
    return this.settle();
  }

  lastWriter(place) {
    this.control.findLastWriter(place);
    this.settle();
    return this.control.current.message;
  }

  /** `routine:line` of the selected frame, or `ended`. */
  get where() {
    const { frame } = this.control.scope();
    return this.control.current ? `${frame?.routine}:${frame?.line}` : 'ended';
  }

  get routines() {
    return this.control.stack.map(({ routine }) => routine);
  }

  print(expression) {
    return viewExpression(this.control.scope(), expression).text;
  }

  set(expression, value) {
    this.control.poke(assignment(this.control.scope(), expression, value));
  }
}
