// Panning the real page's timeline across a million events. Chromium has no GPU here, so it draws in software.
import { duration, within } from '../report.ts';
import { median } from '../timing.ts';
import { withPage } from './window.ts';

const READS = 1_000_000;
const MOVES = 120;
const DRIVER = 'char *csr; void init(void *unit, void *ddf, char **page, long *status) { csr = *page; *status = 0; }';
const POLLER = `extern volatile char *csr; int main(void) { long n; for (n = 0; n < ${READS}; n++) csr[1]; return 0; }`;
const BUILD = [
  'cc driver -pic; bind -b /lib/driver.lib -allmark driver.bin; cc poller',
  'crddf /dev/polled -node * -unit 2 -csr_page 400 -call_library /lib/driver.lib -initialization_routine init',
].join('; ');

/** Runs in the page: a step of the pan in each frame. Gives the milliseconds between frames. */
async function panCanvas(canvas, moves) {
  const { left, top } = canvas.getBoundingClientRect();
  const gaps = [];
  let last = await new Promise(requestAnimationFrame);
  for (let move = 0; move < moves; move++) {
    const deltaX = move < moves / 2 ? 8 : -8;
    canvas.dispatchEvent(new WheelEvent('wheel', { deltaX, clientX: left + 600, clientY: top + 30 }));
    const now = await new Promise(requestAnimationFrame);
    gaps.push(now - last);
    last = now;
  }
  return gaps;
}

async function panInPage(page) {
  await page.getByRole('textbox', { name: /^Input for/ }).fill('aqdev /dev/polled -c /host/poller.bin');
  await page.keyboard.press('Enter');
  await page.getByText('Device 2 released').waitFor({ timeout: 300_000 });
  await page.keyboard.press('Alt+5');
  await page.getByText(/1,000,\d+ records/).waitFor();
  const canvas = page.locator('canvas[aria-label*="csr bm0"]');
  const before = await canvas.screenshot();
  const tools = await page.context().newCDPSession(page);
  await tools.send('Performance.enable', { timeDomain: 'threadTicks' });
  const threadSeconds = async () =>
    (await tools.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration').value;
  const started = await threadSeconds();
  const gaps = await canvas.evaluate(panCanvas, MOVES + 1);
  const cpu = ((await threadSeconds()) - started) / gaps.length;
  if (before.equals(await canvas.screenshot())) throw new Error('the lanes did not move');
  const frames = gaps.map((milliseconds) => ({ wall: milliseconds / 1000 }));
  return { frames: frames.sort((one, other) => one.wall - other.wall), cpu };
}

export const pan = {
  tools: ['chromium'],
  async measure(product) {
    product.write('driver.c', DRIVER);
    product.write('poller.c', POLLER);
    const image = product.path('polled.dnode');
    product.run(BUILD, '--save', image);

    const { frames, cpu } = await withPage(product, panInPage, [image, '--mount', product.folder]);
    return [
      within('A frame while panning over a million events, 95th percentile', frames[Math.floor(0.95 * MOVES)], 34),
      { title: "The same, the median, with the page's mean CPU time", ours: duration({ ...median(frames), cpu }) },
    ];
  },
};
