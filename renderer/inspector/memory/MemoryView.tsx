// The memory inspector: a space, a place in it, and what can be done with the selected bytes.
import { type KeyboardEvent, useCallback, useState } from 'react';
import type { MemorySpace } from '../../../preload/contract/areas/inspector.ts';
import { host } from '../../connection/host.ts';
import { useAnswer, useDebugger } from '../../debugger/store.ts';
import { ValueRow } from '../../debugger/ValueRow.tsx';
import { hex } from '../../format.ts';
import { inform, pick, report } from '../../store.ts';
import { useLook, usePulse } from '../looking.ts';
import { editBytes, findWriter, locate, type Selection, watchBytes } from './actions.ts';
import { type Cursor, HexGrid } from './HexGrid.tsx';
import { parsePattern } from './typed-input.ts';

interface MemoryViewProps {
  /** Where the window was left, or has been sent. */
  space?: MemorySpace;
  address?: number;
  onMove(place: { space: MemorySpace; address: number }): void;
}

const keyOf = (space: MemorySpace): string => Object.values(space).sort().join();

function Entry({
  label,
  placeholder,
  onEnter,
}: {
  label: string;
  placeholder: string;
  onEnter(text: string): unknown;
}) {
  async function onKeyDown({ key, currentTarget }: KeyboardEvent<HTMLInputElement>): Promise<void> {
    if (key === 'Enter') await onEnter(currentTarget.value.trim());
  }
  return (
    <input
      className="grow"
      aria-label={label}
      placeholder={placeholder}
      spellCheck={false}
      onKeyDown={(event) => onKeyDown(event).catch(report)}
    />
  );
}

function TypedView({ space, address, type }: { space: MemorySpace; address: number; type: string }) {
  const process = useDebugger(({ stop }) => stop?.frames.at(stop.selectedFrame)?.process);
  const value = useAnswer(useCallback(() => host.call.viewAsType({ address, type }), [address, type]));
  if (space.kind !== 'process' || space.process !== process) {
    return <p className="faint padded">Types come from the stopped program. Stop it, and look at its process.</p>;
  }
  return <div className="memory-typed">{value && <ValueRow key={value.expression} value={value} />}</div>;
}

function SelectionBar({ selection }: { selection: Selection }) {
  const { space, address, length } = selection;
  const name = useLook(host.call.nameAddress, { space, address })?.answer;
  const page = useLook(host.call.readPages, { space, address, count: 1 })?.answer[0];
  const [type, setType] = useState('');
  const isWatchable = page?.home !== undefined && 'space' in page.home;
  const button = (label: string, title: string, isEnabled: boolean, run: () => Promise<void>) => (
    <button type="button" title={title} disabled={!isEnabled} onClick={() => run().catch(report)}>
      {label}
    </button>
  );
  return (
    <div className="memory-selection">
      <p>
        <b>{hex(address, 8)}</b> {length > 1 && `(${length} bytes)`} {name}
      </p>
      <p className="faint">{page?.note}</p>
      <div className="toolbar">
        {button('Edit', 'Write bytes here (Enter)', page?.home !== undefined, () => editBytes(selection))}
        {button('Watch', 'Stop when the processor or DMA writes these bytes', isWatchable, () =>
          watchBytes(selection, 'write'),
        )}
        {button('Watch reads too', 'Stop at any access', isWatchable, () => watchBytes(selection, 'any'))}
        {button('Who wrote?', 'Run back to the last write of these bytes', isWatchable, () => findWriter(selection))}
        <Entry label="View as type" placeholder="View as type" onEnter={setType} />
      </div>
      {type && <TypedView space={space} address={address} type={type} />}
    </div>
  );
}

/** With nowhere else to be: the running process, at its newest object. */
function useStart(isNeeded: boolean): { space: MemorySpace; address: number } | undefined {
  const process = usePulse(({ pulse }) => pulse?.process);
  const space: MemorySpace = process === undefined ? { kind: 'physical' } : { kind: 'process', process };
  const seen = useLook(host.call.listLandmarks, isNeeded ? { space } : undefined);
  return seen && { space: seen.question.space, address: seen.answer[0]?.address ?? 0 };
}

export function MemoryView({ onMove, ...kept }: MemoryViewProps) {
  const spaces = useLook(host.call.listSpaces, {})?.answer;
  const start = useStart(kept.space === undefined);
  const [moved, setMoved] = useState<Cursor>();
  const space = kept.space ?? start?.space;
  const at = kept.address ?? start?.address ?? 0;
  const [fallback, setFallback] = useState<Cursor>({ anchor: at, at });
  if (fallback.at !== at) setFallback({ anchor: at, at });
  if (!spaces || !space) return null;

  const chosen = spaces.find((each) => keyOf(each.space) === keyOf(space));
  const cursor = moved?.at === at ? moved : fallback;
  const selection = { space, address: Math.min(cursor.anchor, at), length: Math.abs(at - cursor.anchor) + 1 };

  function select(target: Selection): void {
    const size = spaces?.find((each) => keyOf(each.space) === keyOf(target.space))?.size ?? 0;
    if (target.address < 0 || target.address >= size)
      throw new Error(`This space ends at ${hex(Math.max(0, size - 1))}.`);
    setMoved({ anchor: Math.min(size, target.address + target.length) - 1, at: target.address });
    onMove({ space: target.space, address: target.address });
  }

  const chooseSpace = async (key: string) => {
    const next = spaces.find((each) => keyOf(each.space) === key)?.space ?? space;
    const [first] = await host.call.listLandmarks({ space: next });
    select({ space: next, address: first?.address ?? 0, length: 1 });
  };

  const chooseLandmark = async () => {
    const landmarks = await host.call.listLandmarks({ space });
    if (landmarks.length === 0) return inform('Nothing in this space has a name.');
    const landmark = await pick('Go to', landmarks, ({ name, address, detail }) => ({
      label: name,
      detail: `${hex(address)} ${detail}`,
    }));
    if (landmark) select({ space, address: landmark.address, length: 1 });
  };

  const search = async (text: string) => {
    const pattern = parsePattern(text);
    const address = await host.call.searchMemory({ space, from: selection.address + 1, pattern });
    if (address === undefined) inform(`${text} is nowhere in this space.`);
    else select({ space, address, length: pattern.length });
  };

  return (
    <>
      <div className="toolbar memory-tools">
        <select
          aria-label="Space"
          value={keyOf(space)}
          onChange={({ target }) => chooseSpace(target.value).catch(report)}
        >
          {!chosen && <option value={keyOf(space)}>Not there now</option>}
          {spaces.map((each) => (
            <option key={each.title} value={keyOf(each.space)}>
              {each.title}
            </option>
          ))}
        </select>
        <button type="button" onClick={() => chooseLandmark().catch(report)}>
          Symbols
        </button>
        <Entry
          label="Go to"
          placeholder="Address or name"
          onEnter={async (text) => select(await locate(space, text))}
        />
        <Entry label="Search" placeholder="Find 4E75, 'text'" onEnter={search} />
      </div>
      {chosen ? (
        <>
          <HexGrid
            key={keyOf(space)}
            space={space}
            size={chosen.size}
            cursor={cursor}
            onCursor={(next) => {
              setMoved(next);
              onMove({ space, address: next.at });
            }}
            onEdit={() => editBytes(selection).catch(report)}
          />
          <p className="hex-marks hex-legend faint">
            Pages: <span className="resident">R</span> resident <span className="wired">W</span> wired{' '}
            <span className="mapped">M</span> mapped for DMA
          </p>
          <SelectionBar selection={selection} />
        </>
      ) : (
        <p className="empty">That process does not exist at this moment.</p>
      )}
    </>
  );
}
