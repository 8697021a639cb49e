// The explorer's window: what to run, how far the search has come, and what it found.
import type { FormEvent } from 'react';
import * as z from 'zod/mini';
import { host } from '../connection/host.ts';
import { useBanner } from '../desk/banner.ts';
import { defineWindowKind, type WindowProps } from '../desk/window-kinds.tsx';
import { FindingEntry } from '../findings/FindingList.tsx';
import { report, workingDirectory } from '../store.ts';
import { NumberField } from './NumberField.tsx';
import { useExplorer } from './store.ts';

const windowState = z.object({
  commands: z.optional(z.string()),
  depth: z.optional(z.number()),
  budget: z.optional(z.number()),
  seed: z.optional(z.number()),
  faults: z.optional(z.boolean()),
});
type Props = WindowProps<z.output<typeof windowState>>;

function SearchForm({ state, setState }: Pick<Props, 'state' | 'setState'>) {
  const { commands = '', depth, budget, seed, faults = false } = state;
  const isBusy = useExplorer(({ stage }) => stage === 'normal' || stage === 'searching');
  const submit = (event: FormEvent) => {
    event.preventDefault();
    const options = { depth: depth ?? 2, budget, seed: seed ?? 1, faults };
    host.call.explore({ commands, workingDirectory: workingDirectory(), ...options }).catch(report);
  };
  return (
    <form onSubmit={submit}>
      <div className="toolbar">
        <input
          className="grow"
          aria-label="Commands to explore"
          placeholder="aqdev /dev/bm -c bm_test"
          spellCheck={false}
          required
          data-autofocus
          value={commands}
          onChange={({ target }) => setState({ commands: target.value })}
        />
        <button type="submit" className="primary" disabled={isBusy}>
          Explore
        </button>
        <button type="button" disabled={!isBusy} onClick={() => host.call.cancelExploring().catch(report)}>
          Cancel
        </button>
      </div>
      <div className="toolbar">
        <NumberField
          label="Depth"
          value={depth}
          least={1}
          most={100}
          placeholder="2"
          onChange={(depth) => setState({ depth })}
        />
        <NumberField
          label="Budget"
          value={budget}
          least={1}
          most={1e8}
          placeholder="auto"
          onChange={(budget) => setState({ budget })}
        />
        <NumberField
          label="Seed"
          value={seed}
          least={0}
          most={2 ** 32 - 1}
          placeholder="1"
          onChange={(seed) => setState({ seed })}
        />
        <label>
          <input type="checkbox" checked={faults} onChange={() => setState({ faults: !faults })} />
          Faults too
        </label>
      </div>
    </form>
  );
}

function Progress() {
  const { stage, progress, summary, findings } = useExplorer();
  if (stage === 'done') {
    return (
      <div className="explorer-summary">
        {findings.length > 0 && <p className="bad">{findings.length} found.</p>}
        {summary.map((line) => (
          <p key={line}>{line}</p>
        ))}
        {findings.length === 0 && progress && <p className="good">No run failed.</p>}
      </div>
    );
  }
  return (
    <p className="explorer-summary explorer-progress">
      <progress aria-label="Runs so far" value={progress?.runs} max={progress?.budget} />
      {progress
        ? `Exploring ${progress.stage}: ${progress.runs} of at most ${progress.budget} runs`
        : 'Running with normal timing'}
    </p>
  );
}

function Results() {
  const { findings, output } = useExplorer();
  return (
    <div className="scroll">
      <Progress />
      <ol className="findings" aria-label="Failures found">
        {findings.map(({ finding, replays }, index) => (
          <FindingEntry key={`${finding.rule} ${finding.file} ${finding.line} ${finding.message}`} finding={finding}>
            {replays && (
              <button
                type="button"
                title="Run the commands on this node with that timing, and stop just before it"
                onClick={() => host.call.replayFailure({ index }).catch(report)}
              >
                Replay
              </button>
            )}
          </FindingEntry>
        ))}
      </ol>
      <details className="explorer-summary">
        <summary>Output of the normal run</summary>
        <pre>{output}</pre>
      </details>
    </div>
  );
}

function ExplorerWindow({ state, setState }: Props) {
  const stage = useExplorer((view) => view.stage);
  const count = useExplorer(({ findings }) => findings.length);
  useBanner({ detail: { idle: undefined, normal: 'running', searching: 'searching', done: `${count} found` }[stage] });
  return (
    <>
      <SearchForm state={state} setState={setState} />
      {stage === 'idle' ? (
        <p className="empty">
          Give the commands that test a driver. They run on a copy of this node, in the shell's working directory: once
          normally, and then under other timings of the devices.
        </p>
      ) : (
        <Results />
      )}
    </>
  );
}

export const explorerWindow = defineWindowKind({
  kind: 'explorer',
  title: 'Explorer',
  glyph: '<>',
  place: 'right',
  state: windowState,
  Body: ExplorerWindow,
});
