// What can be done to an installed card while the node runs.
import type { CardChange, InstalledCard } from '../../preload/contract/areas/setup.ts';
import { host } from '../connection/host.ts';
import { openFile } from '../editor/edit-windows.ts';
import { ask, inform, inWorkingDirectory, report } from '../store.ts';
import { lineWindows, pictureWindows } from './card-windows.tsx';

function Action({ card, label, run }: { card: string; label: string; run(): unknown }) {
  return (
    <button type="button" aria-label={`${card}: ${label}`} onClick={() => Promise.resolve(run()).catch(report)}>
      {label}
    </button>
  );
}

async function plugCard(pathname: string): Promise<void> {
  await host.call.plugCard({ pathname });
  inform(`Loaded ${pathname}.`);
}

export function OwnCardRow({ onChanged }: { onChanged(): void }) {
  async function choose(): Promise<void> {
    const question = 'Plug in the controller of which JavaScript file?';
    const name = await ask({ kind: 'text', title: question, suggestion: inWorkingDirectory('') });
    if (name) await plugCard(inWorkingDirectory(name)).then(onChanged);
  }

  return (
    <div className="setup-row">
      <p className="grow faint">A JavaScript file can be a card: see “help controllers”.</p>
      <button type="button" onClick={() => choose().catch(report)}>
        Plug in your own…
      </button>
    </div>
  );
}

export function CardControls({ card: installed, onChanged }: { card: InstalledCard; onChanged(): void }) {
  const { name: card, type, title, switches, medium, hasLine, hasPicture, file, mistake } = installed;
  const apply = (change: CardChange) => host.call.changeCard({ card, change }).then(onChanged);

  async function changeMedium(change: CardChange): Promise<void> {
    const question = `What ${card} holds belongs to no file, and will be lost.`;
    if (!medium?.wouldBeLost || (await ask({ kind: 'question', title: question, choices: ['Go On'] })))
      await apply(change);
  }

  async function attach(): Promise<void> {
    const question = `Attach which file to ${card}? One that does not exist starts blank.`;
    const name = await ask({ kind: 'text', title: question, suggestion: medium?.file ?? inWorkingDirectory('') });
    if (name) await changeMedium({ action: 'attach', pathname: inWorkingDirectory(name) });
  }

  return (
    <div className="setup-card">
      <div className="setup-row">
        <p className="grow">
          <b>{card}</b> {title}
        </p>
        {hasPicture && <Action card={card} label="Show the picture" run={() => pictureWindows.open({ card })} />}
        {hasLine && <Action card={card} label="Open the line" run={() => lineWindows.open({ card })} />}
        <Action
          card={card}
          label="Data sheet"
          run={() => openFile(`/sys/help/cards/${type}.hlp`, { readOnly: true })}
        />
      </div>
      {file && (
        <div className="setup-row">
          <p className="grow faint">From {file}</p>
          <Action card={card} label="Edit" run={() => openFile(file, { line: mistake?.line })} />
          <Action card={card} label="Plug in again" run={() => plugCard(file).then(onChanged)} />
        </div>
      )}
      {mistake && (
        <p className="bad">
          Disabled by line {mistake.line}: {mistake.message}
        </p>
      )}
      {medium && (
        <div className="setup-row">
          <p className="grow faint">{medium.loaded ? (medium.file ?? 'Loaded, with no file') : 'Nothing is loaded'}</p>
          <Action card={card} label="Attach a file…" run={attach} />
          <Action card={card} label="Load a blank" run={() => changeMedium({ action: 'detach', blank: true })} />
          <Action card={card} label="Unload" run={() => changeMedium({ action: 'detach', blank: false })} />
        </div>
      )}
      {switches.map(({ key, summary, choices, value }) => (
        <label key={key} className="setup-row">
          <span className="grow faint">{summary}</span>
          {key}
          <select
            aria-label={`${card}: ${key}`}
            value={value}
            onChange={({ target }) => apply({ action: 'set', key, value: target.value }).catch(report)}
          >
            {choices.map((choice) => (
              <option key={choice}>{choice}</option>
            ))}
          </select>
        </label>
      ))}
    </div>
  );
}
