// Typing in one pad of the real page while another floods. Chromium has no GPU here, so it draws in software.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from 'playwright-core';
import { duration, within } from '../report.ts';
import { execute, median, plainEnvironment, slowest } from '../timing.ts';

const FLOOD = 'eon; n := 0; while ((true)) do n := ((^n + 1)); args "line ^n of a flood that never ends"; enddo';
const KEYS = 'the quick brown fox jumps over a lazy dog';
const KEY_SPACING_MILLISECONDS = 70;

/** Runs in the page. A key's time is from the browser's receiving it to the end of the frame that shows it. */
function timeKeys() {
  globalThis.echoes = [];
  addEventListener('keydown', ({ timeStamp }) => {
    const afterFrame = new MessageChannel();
    afterFrame.port1.onmessage = () => globalThis.echoes.push(performance.now() - timeStamp);
    addEventListener('input', () => requestAnimationFrame(() => afterFrame.port2.postMessage(0)), { once: true });
  });
}

async function typeDuringFlood(page) {
  const floodLine = async () =>
    /line (\d+)/.exec(await page.locator('.xterm-rows', { hasText: /line \d/ }).textContent())[1];
  await page.getByRole('textbox', { name: /^Input for/ }).fill(FLOOD);
  await page.keyboard.press('Enter');
  await page.keyboard.press('F2');
  await page.getByLabel('Command:').fill('(700,100)dr;(1200,500) cp -n second /com/sh');
  await page.keyboard.press('Enter');
  const input = page.getByRole('textbox', { name: 'Input for second' });
  await input.focus();
  await sleep(1500);

  const before = await floodLine();
  await page.evaluate(timeKeys);
  await page.keyboard.type(KEYS, { delay: KEY_SPACING_MILLISECONDS });
  await page.waitForFunction((count) => globalThis.echoes.length === count, KEYS.length);
  if ((await input.inputValue()) !== KEYS) throw new Error('the keys did not reach the second pad');
  if ((await floodLine()) === before) throw new Error('the flood had stopped');
  return (await page.evaluate(() => globalThis.echoes)).map((milliseconds) => ({ wall: milliseconds / 1000 }));
}

/** Gives what `use` makes of the workstation's page. `words` are the command's arguments. */
export async function withPage(product, use, words = []) {
  const env = { ...plainEnvironment, BACKPLANE_HOME: product.folder };
  const browser = await chromium.launch({
    executablePath: execute('which', ['chromium']).output.trim(),
    args: ['--disable-gpu'],
  });
  const server = spawn(process.execPath, [product.cli, ...words, '--browser'], {
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const ended = once(server, 'exit');
  try {
    const [greeting] = await Promise.race([once(server.stdout, 'data'), ended]);
    const address = /http:\S+/.exec(greeting)?.[0];
    if (!address) throw new Error('the server did not start');
    const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
    await page.goto(address);
    return await use(page);
  } finally {
    server.kill('SIGKILL');
    await Promise.all([browser.close(), ended]);
  }
}

export const echo = {
  tools: ['chromium'],
  async measure(product) {
    const echoes = await withPage(product, typeDuringFlood);
    return [
      within(`Key to echo while another pad floods, the slowest of ${KEYS.length}`, slowest(echoes), 50),
      { title: 'The same, the median', ours: duration(median(echoes)) },
    ];
  },
};
