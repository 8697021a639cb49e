// Backplane as people get it: the packaged app, a tarball and a git URL, each used outside the checkout.
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { DEMO, ensureBuilt, execute, start } from '../cli/backplane.ts';
import { describeWith, IS_THOROUGH, projectRoot, scratchFolder } from '../support/outside.ts';
import { ELECTRON_NEEDS, electronRuntime, killGroup, SANDBOX_SWITCHES, startDisplay } from './desktop.ts';
import { openWorkstation, PATIENTLY } from './workstation.ts';

const SLOW = 900_000;

async function succeed(command, words, options = {}) {
  const { status, output, errors } = await execute(command, words, { cwd: projectRoot, ...options });
  expect(status, `${command} ${words.join(' ')}\n${output}\n${errors}`).toBe(0);
  return output;
}

describeWith(
  { ...ELECTRON_NEEDS, tools: ['Xvfb', 'xdg-open', 'mimetype', 'update-mime-database', 'setsid'] },
  'the packaged Linux build',
  () => {
    it(
      'runs the sample, and opens a node for xdg-open',
      async () => {
        ensureBuilt('node', 'preload', 'renderer');
        const folder = scratchFolder();
        const runtime = electronRuntime();
        await succeed('npx', [
          ...['electron-builder', '--linux', 'dir', '--publish', 'never', `-c.directories.output=${folder}`],
          `-c.electronDist=${runtime}`,
          `-c.electronVersion=${readFileSync(join(runtime, 'version'), 'utf8').trim()}`,
        ]);
        const executable = join(
          folder,
          readdirSync(folder).find((name) => name.endsWith('unpacked')),
          'backplane',
        );
        const home = join(folder, 'home');
        mkdirSync(home);
        const env = {
          ...(await startDisplay()),
          HOME: home,
          BACKPLANE_HOME: home,
          XDG_DATA_HOME: join(home, 'data'),
          XDG_CONFIG_HOME: join(home, 'config'),
          XDG_CURRENT_DESKTOP: 'X-Generic',
        };
        const backplane = (...words) => succeed(executable, [...SANDBOX_SWITCHES, ...words], { env, cwd: home });
        const image = join(home, 'mon nœud déjà.dnode');
        // A user's card needs QuickJS, which must load from inside the archive.
        const card = '/domain_examples/own_controller/crc.js';
        await backplane('run', '--card', card, '--save', image, '-c', 'args bonjour >note');
        await backplane('install-desktop');

        const opener = start('setsid', ['xdg-open', image], { env, cwd: home });
        onTestFinished(() => killGroup(opener.child.pid));
        const recent = join(home, 'recent.json');
        await expect
          .poll(() => existsSync(recent) && JSON.parse(readFileSync(recent, 'utf8')), PATIENTLY)
          .toEqual([image]);
        await killGroup(opener.child.pid);

        const window = await openWorkstation('Electron', { executable, home, env, words: [image] });
        await window.seeTitle('mon nœud déjà.dnode');
        await window.enter(`catf note; ${DEMO}; args ((6 * 7))`);
        await window.see(/\nbonjour\n.*released.*\n42$/is);
        await window.choose('Node', 'New Host Shell');
        await window.page.getByRole('region', { name: 'host shell 1' }).waitFor();
        await window.quit("Don't Save");
      },
      SLOW,
    );
  },
);

describeWith({ tools: ['npm', 'git'] }, 'the command', () => {
  /** Without node-pty, which only has to be missed politely. */
  async function installAndRun(source) {
    const folder = scratchFolder();
    const quiet = ['--no-audit', '--no-fund', '--prefer-offline', '--omit=optional'];
    await succeed('npm', ['install', '--prefix', folder, ...quiet, source], { cwd: folder });
    const command = join(folder, 'node_modules/.bin/backplane');
    expect(await succeed(command, ['run', '-c', DEMO], { cwd: folder })).toMatch(/released/i);
    const refused = await execute(command, ['run', '--model', 'dn3000', '--card', 'uart', '--line', 'uart=cat']);
    expect(refused).toMatchObject({ status: 2, errors: expect.stringContaining('node-pty') });
  }

  it(
    'installs from a tarball, and runs the sample',
    async () => {
      const folder = scratchFolder();
      await succeed('npm', ['pack', '--pack-destination', folder]);
      await installAndRun(join(folder, readdirSync(folder)[0]));
    },
    SLOW,
  );

  if (!IS_THOROUGH) return;
  it(
    'installs from a git URL, and runs the sample',
    async () => {
      // A repository of the tree as it is now, committed or not.
      const repository = scratchFolder();
      const names = await succeed('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']);
      for (const name of names.split('\0').filter((each) => each && existsSync(join(projectRoot, each)))) {
        cpSync(join(projectRoot, name), join(repository, name));
      }
      const git = (...words) =>
        succeed('git', ['-c', 'user.name=Test', '-c', 'user.email=test@localhost', ...words], { cwd: repository });
      await git('init');
      await git('add', '.');
      await git('commit', '--no-verify', '--no-gpg-sign', '-m', 'Snapshot');
      await installAndRun(`git+file://${repository}`);
    },
    SLOW,
  );
});
