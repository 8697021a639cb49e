// What the node's worker does for each frame while the timeline's window pans over a million records.
import { duration, figure } from '../report.ts';
import { median, slowest, timed } from '../timing.ts';

const RECORDS = 1_000_000;
const COLUMNS = 1200;
const FRAMES = 20;
/** The timeline records both the call and its return. */
const PROGRAM = `#include <apollo/base.h>
#include <apollo/ec2.h>
int main(void) {
  ec2_$eventcount_t count;
  int i;
  for (i = 0; i < ${RECORDS / 2}; i++) ec2_$init(&count);
  return 0;
}
`;

export const timeline = {
  async measure(product) {
    product.write('calls.c', PROGRAM);
    const node = await product.open();
    await node.run('cc calls; calls.bin');
    const { from, to, records } = (await node.call.nodePulse()).timeline;
    if (records < RECORDS) throw new Error(`the timeline has only ${records} records`);
    const width = (to - from) / 2;
    const frames = [];
    for (let frame = 0; frame < FRAMES; frame++) {
      const left = from + (width * frame) / FRAMES;
      const view = { filter: {}, from: left, to: left + width, columns: COLUMNS };
      frames.push(await timed(() => node.call.summariseTimeline(view)));
    }
    const title = `Summarising half of a timeline of ${figure(records)} records for one frame, the median`;
    return [
      { title, ours: duration(median(frames)) },
      { title: 'The same, the slowest', ours: duration(slowest(frames)) },
    ];
  },
};
