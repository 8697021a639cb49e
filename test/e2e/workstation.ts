// Opens the same page in real Electron or in Chromium, and hides the few ways in which the two differ.
// package.json pins playwright-core: 1.66 cannot drive an Electron as old as 25.
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { _electron, chromium } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';
import { decodeImage } from '../../main/core/image/image.ts';
import { ensureBuilt, startBackplane } from '../cli/backplane.ts';
import { describeWith, findTool, IS_THOROUGH, projectRoot, scratchFolder } from '../support/outside.ts';
import { ELECTRON_NEEDS, electronRuntime, killGroup, SANDBOX_SWITCHES, startDisplay } from './desktop.ts';

export const PATIENTLY = { timeout: 60_000 };

/** `page` is Playwright's. */
class Workstation {
  pageErrors = [];

  constructor(page) {
    this.page = page;
    page.on('pageerror', (error) => this.pageErrors.push(error.message));
    page.on('console', (message) => message.type() === 'error' && this.pageErrors.push(message.text()));
  }

  get input() {
    return this.page.getByRole('textbox', { name: /^Input for/ }).last();
  }

  async enter(line) {
    await this.input.focus();
    await this.page.keyboard.type(line);
    await this.page.keyboard.press('Enter');
  }

  /** What is on the screen in the last pane. */
  async transcript() {
    const rows = await this.page.locator('.xterm-rows').last().locator('> div').allTextContents();
    return rows
      .map((row) => row.replaceAll('\u00a0', ' ').trimEnd())
      .join('\n')
      .trimEnd();
  }

  see(pattern) {
    return expect.poll(() => this.transcript(), PATIENTLY).toMatch(pattern);
  }

  seeNotice(pattern) {
    return expect
      .poll(() => this.page.getByRole('status', { name: 'Messages' }).textContent(), PATIENTLY)
      .toMatch(pattern);
  }

  seeTitle(title) {
    return expect.poll(() => this.page.title(), PATIENTLY).toBe(`${title} - Backplane`);
  }

  press(label) {
    return this.page.getByRole('button', { name: label, exact: true }).click();
  }

  /** One of the Display Manager's windows, by its title. */
  region(name) {
    return this.page.getByRole('region', { name, exact: true });
  }

  /** Gives commands to the Display Manager, as its CMD key does. */
  async dm(commands) {
    await this.page.keyboard.press('F2');
    await this.page.getByLabel('Command:').fill(commands);
    await this.page.keyboard.press('Enter');
  }

  /** Picks from the list that the page is showing. */
  async pick(filter) {
    await this.page.getByRole('combobox', { name: 'Filter' }).fill(filter);
    await this.page.keyboard.press('Enter');
  }

  /** Writes NAME.png only if BACKPLANE_SCREENSHOTS names a folder, and with BACKPLANE_SCREENSHOTS_LARGE a second. */
  async screenshot(name) {
    const folder = process.env.BACKPLANE_SCREENSHOTS;
    if (!folder) return;
    await this.page.screenshot({ path: join(folder, `${name}.png`) });
    if (!process.env.BACKPLANE_SCREENSHOTS_LARGE) return;
    await this.page.setViewportSize({ width: 1920, height: 1080 });
    await this.page.waitForTimeout(500);
    await this.page.screenshot({ path: join(folder, `${name}-large.png`) });
    await this.page.setViewportSize({ width: 1280, height: 800 });
    await this.page.waitForTimeout(500);
  }

  /** Answers the dialog that the page draws. */
  async answerInPage(answer) {
    const dialog = this.page.getByRole('dialog');
    await dialog.waitFor();
    const title = await dialog.getAttribute('aria-label');
    if ((await dialog.getByRole('textbox').count()) > 0 && answer !== 'Cancel') {
      await dialog.getByRole('textbox').fill(answer);
      await this.page.keyboard.press('Enter');
    } else {
      await dialog.getByRole('button', { name: answer, exact: true }).click();
    }
    return title;
  }
}

class InChromium extends Workstation {
  static async open(words, env) {
    const server = startBackplane([...words, '--browser'], { env });
    await expect.poll(server.output, PATIENTLY).toContain('http://');
    const browser = await chromium.launch({ executablePath: findTool('chromium'), args: ['--disable-gpu'] });
    onTestFinished(() => browser.close());
    const workstation = new InChromium(await browser.newPage({ viewport: { width: 1280, height: 800 } }));
    await workstation.page.goto(/http:\S+/.exec(server.output())[0]);
    return Object.assign(workstation, { process: server.child });
  }

  async choose(menu, label) {
    await this.page.getByRole('menubar').getByText(menu, { exact: true }).click();
    await this.page.getByRole('menu').getByText(label, { exact: true }).click();
    await this.page.getByRole('menu').waitFor({ state: 'detached' });
  }

  /** Answers the host's next dialog with a path or a button's label, and gives its title. */
  answer(answer) {
    return this.answerInPage(answer);
  }

  async quit() {
    this.process.kill('SIGINT');
    await once(this.process, 'exit');
  }
}

class InElectron extends Workstation {
  static async open(words, env, executablePath) {
    const app = await _electron.launch({
      executablePath: executablePath ?? `${electronRuntime()}/electron`,
      args: [...(executablePath ? [] : [projectRoot]), ...SANDBOX_SWITCHES, '--disable-gpu', ...words],
      env: { ...process.env, ...(await startDisplay()), ...env },
    });
    const child = app.process();
    onTestFinished(() => killGroup(child.pid));
    // Playwright cannot reach a native dialog, so each waits here for `answer`.
    await app.evaluate(({ dialog }) => {
      globalThis.dialogs = [];
      const ask = (title) => new Promise((settle) => globalThis.dialogs.push({ title, settle }));
      dialog.showOpenDialog = async (_, { title }) => ({ filePaths: [await ask(title)] });
      dialog.showSaveDialog = async (_, { title }) => ({ filePath: await ask(title) });
      dialog.showMessageBox = async (_, { message, buttons }) => ({ response: buttons.indexOf(await ask(message)) });
    });
    return Object.assign(new InElectron(await app.firstWindow()), { app, process: child });
  }

  choose(menu, label) {
    const click = ({ Menu }, names) => {
      const { submenu } = Menu.getApplicationMenu().items.find((item) => item.label === `&${names.menu}`) ?? {};
      const item = submenu?.items.find((each) => each.label === names.label && each.enabled);
      item?.click();
      return item !== undefined;
    };
    return expect.poll(() => this.app.evaluate(click, { menu, label }), PATIENTLY).toBe(true);
  }

  async answer(answer) {
    await expect.poll(() => this.app.evaluate(() => globalThis.dialogs.length), PATIENTLY).toBeGreaterThan(0);
    return this.app.evaluate((_, text) => {
      const { title, settle } = globalThis.dialogs.shift();
      setTimeout(settle, 20, text);
      return title;
    }, answer);
  }

  /** `answer` is for the question about unsaved work, if one is expected. */
  async quit(answer = undefined) {
    const exited = once(this.process, 'exit');
    await this.app.evaluate(({ app }) => void setTimeout(() => app.quit(), 20));
    if (answer) await this.answer(answer);
    await exited;
  }
}

/** `words` are the command's arguments. Pass the same `home` to start again as the same user. */
export async function openWorkstation(
  host,
  { words = [], home = scratchFolder(), env = {}, executable = undefined } = {},
) {
  ensureBuilt('node', 'preload', 'renderer');
  const kind = host === 'Electron' ? InElectron : InChromium;
  const workstation = await kind.open(words, { BACKPLANE_HOME: home, ...env }, executable);
  const { page, pageErrors } = workstation;
  page.setDefaultTimeout(PATIENTLY.timeout);
  try {
    await page.locator('.xterm-rows').first().waitFor();
  } catch (cause) {
    throw new Error(`No shell appeared. ${pageErrors}\n${await page.locator('body').innerText()}`, { cause });
  }
  return workstation;
}

/** Declares the same tests for both hosts. `body` gets `open(options)`, and the host's name. */
export function inBothHosts(title, body) {
  for (const [host, needs] of Object.entries({ Electron: ELECTRON_NEEDS, Chromium: { tools: ['chromium'] } })) {
    describeWith(needs, `${title}, in ${host}`, () => body((options) => openWorkstation(host, options), host));
  }
}

/** For a window that does nothing differently in a browser. */
export function inElectron(title, body) {
  describeWith(ELECTRON_NEEDS, `${title}, in Electron`, () => body((options) => openWorkstation('Electron', options)));
}

/** For a long test of what differs little between the hosts. */
export const inBothHostsIfThorough = IS_THOROUGH ? inBothHosts : inElectron;

export const QUICK_AUTOSAVE = { BACKPLANE_AUTOSAVE_SECONDS: '0.2' };

/** Waits until some autosave under this home has the text in a transcript. */
export function untilAutosaved(home, text) {
  const folder = join(home, 'autosaves');
  const transcripts = () =>
    (existsSync(folder) ? readdirSync(folder) : [])
      .filter((name) => name.endsWith('.dnode'))
      .flatMap((name) => Object.values(decodeImage(readFileSync(join(folder, name))).window));
  return expect.poll(() => transcripts().join(), PATIENTLY).toContain(text);
}
