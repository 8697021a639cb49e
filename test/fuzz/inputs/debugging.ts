// Programs with data of every kind, and the debugger's console on a program.
import { DebugConsole } from '../../../main/core/debug/source/console/console.ts';
import { Debugger } from '../../../main/core/debug/source/debugger.ts';
import { TICKS_PER_MILLISECOND } from '../../../main/core/machine/clock.ts';
import { preparedNode } from './samples.ts';

export const C_PROGRAM = `enum colour { red, green } shade = green;
struct node { struct node *next; unsigned flag : 1; signed small : 3; char name[6]; union { long whole; float part; } u; };
struct node ring = { &ring, 1, -2, "ring" };
short grid[2][3]; double ratio = 0.5; char *text = "text"; void *anything = &ring; volatile int count; int (*action)();
static int twice(int n) { return n + count; }
int visit(struct node *node, int depth) {
  int i, sum = 0;
  for (i = 0; i < 3; i++) {
    short inner = twice(i);
    sum += grid[1][i] = inner;
  }
  return depth ? visit(node->next, depth - 1) * sum : sum;
}
int main(void) { action = visit; return action(&ring, 2); }`;

const PASCAL_PROGRAM = `program pascal;
type colour = (red, green); link = ^cell;
  cell = packed record next_cell: link; flag: boolean; small: 0..7; case colour of red: (name: array [1..6] of char); green: (part: real) end;
var ring: cell; grid: array [1..2, -1..1] of integer; ratio: double; text_line: varying [9] of char; shade: colour; shades: set of colour; count: integer32; anything: univ_ptr;
procedure visit (node: link; var depth: integer32);
var i: integer;
  procedure inner; begin grid[1, i] := depth end;
begin
  for i := -1 to 1 do
    inner;
  depth := depth + 1;
  if depth < 3 then visit(node^.next_cell, depth)
end;
begin ring.next_cell := addr(ring); text_line := 'text'; shades := [green]; visit(addr(ring), count) end.`;

export const debuggingNode = preparedNode('cc c -dba -pic; cc c -dbs -b optimised; pas pascal -dbs -pic', {
  'c.c': C_PROGRAM,
  'pascal.pas': PASCAL_PROGRAM,
});

export class BriefSession {
  printed = '';

  constructor(node, commands) {
    this.node = node;
    this.control = node.node.workbench.use(Debugger);
    this.control.setUser('fuzzer', true);
    const write = (_channel, text) => {
      this.printed += text;
    };
    this.console = new DebugConsole(this.control, { write, leave() {} });
    this.control.events.on('stopped', (stop) => this.console.showStop(stop));
    this.shell = node.open({ commands }).endOfFile(true);
    this.control.pause();
  }

  /** A program that does not stop by itself is soon paused. */
  settle() {
    const { control, node } = this;
    const end = node.kernel.now + 30 * TICKS_PER_MILLISECOND;
    while (control.searchFurther());
    while (control.activity === 'running' && node.kernel.now < end && node.node.run(end) !== 'idle');
    control.pause();
    if (this.shell.internalError) throw this.shell.internalError;
  }

  type(...lines) {
    for (const line of lines) {
      this.console.execute(line, false);
      this.settle();
    }
    return this;
  }

  /** Runs to a routine, and looks at everything as it steps on from there. */
  tour(routine) {
    const look = ['info locals', 'backtrace', 'list'];
    const moves = ['next', 'step', 'step', 'step', 'next', 'reverse-step', 'finish'];
    return this.type(
      `break ${routine}`,
      'continue',
      ...moves.flatMap((move) => [move, ...look]),
      'info globals',
      'disassemble',
    );
  }
}
