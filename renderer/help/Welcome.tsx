// The pad that a new node opens on.
import { useCallback } from 'react';
import { shownKey } from '../commands/keys.ts';
import { allCommands, runCommand } from '../commands/registry.ts';
import { host } from '../connection/host.ts';
import { useBanner } from '../desk/banner.ts';
import { usePolled } from '../desk/polling.ts';
import type { WindowProps } from '../desk/window-kinds.tsx';
import { openFile } from '../editor/edit-windows.ts';
import { browse } from '../files/file-windows.tsx';
import { typeInIdleShell } from '../process/process-windows.tsx';
import { report } from '../store.ts';
import '../styles/prose.css';
import './welcome.css';

const EXAMPLES = '/domain_examples/gpio_examples';
const SAMPLE = `${EXAMPLES}/bm_example`;
const STEPS = [`wd ${SAMPLE}`, 'build_lib.sh', 'build_ddf.sh', 'aqdev /dev/bm -c bm_test'];
const SOURCES = {
  'bm_lib.pas': 'the call side',
  'bm_int_lib.pas': 'the interrupt side',
  'bm_test.pas': 'a program that uses it',
};
const FIRST_COMMANDS = ['go-to-file', 'next-problem', 'next-window', 'command-window', 'list-commands', 'help-topic'];

export function Welcome({ visible }: WindowProps) {
  const { answer: setup } = usePolled(
    useCallback(() => host.call.describeSetup(), []),
    visible,
  );
  const lacksCard = setup?.cards.every(({ type }) => type !== 'bm');
  const commands = FIRST_COMMANDS.flatMap((id) => allCommands().find((command) => command.id === id) ?? []);
  useBanner({ letters: 'R' });
  return (
    <div className="scroll prose welcome">
      <h3>Backplane</h3>
      <p>
        This is an Apollo Domain node for writing device drivers. The sample drives <b>bm</b>, a bulk memory card that
        moves data by DMA and interrupts when it is done.
      </p>
      <pre>{STEPS.map((step) => `$ ${step}\n`)}</pre>
      <p>
        <button
          type="button"
          className="primary"
          disabled={lacksCard}
          onClick={() => typeInIdleShell(STEPS.join('; ')).catch(report)}
        >
          Build and run the sample
        </button>
        {lacksCard && ' This node has no bm card.'}
      </p>
      <h4>Learn to write one</h4>
      <p>
        <button type="button" onClick={() => runCommand('course')}>
          Take the course
        </button>{' '}
        Six short lessons, from polling to races.
      </p>
      <h4>Read it, and change it</h4>
      <div className="pairs">
        {Object.entries(SOURCES).map(([name, role]) => (
          <p key={name}>
            <button type="button" className="link" onClick={() => openFile(`${SAMPLE}/${name}`).catch(report)}>
              {name}
            </button>
            {role}
          </p>
        ))}
        <p>
          <button type="button" className="link" onClick={() => browse(EXAMPLES)}>
            More samples
          </button>
          a driver for every card
        </p>
      </div>
      <h4>Find your way</h4>
      <div className="pairs">
        {commands.map((command) => (
          <p key={command.id}>
            <kbd>{shownKey(command)}</kbd>
            <button type="button" className="link" onClick={() => runCommand(command.id)}>
              {command.label}
            </button>
          </p>
        ))}
      </div>
    </div>
  );
}
