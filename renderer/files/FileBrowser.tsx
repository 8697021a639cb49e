// One directory of the node at a time. Arrows and letters choose an entry; Enter or a double click opens it.

import { type KeyboardEvent, useCallback, useId, useRef, useState } from 'react';
import type { FileEntry } from '../../preload/contract/areas/files.ts';
import { host } from '../connection/host.ts';
import { useBanner } from '../desk/banner.ts';
import { usePolled } from '../desk/polling.ts';
import type { WindowProps } from '../desk/window-kinds.tsx';
import { openFile } from '../editor/edit-windows.ts';
import { ask, report } from '../store.ts';
import { directoryOf, inDirectory } from './pathnames.ts';
import './files.css';

const STEPS: Record<string, number | undefined> = {
  ArrowUp: -1,
  ArrowDown: 1,
  PageUp: -10,
  PageDown: 10,
  Home: -Infinity,
  End: Infinity,
};
const TYPING_PAUSE_MILLISECONDS = 800;

const askName = (title: string, suggestion = '') => ask({ kind: 'text', title, suggestion });

async function newFile(directory: string): Promise<void> {
  const name = await askName(`Name of the new file in ${directory}`);
  if (name) await openFile(inDirectory(directory, name), { mayBeNew: true });
}

async function newDirectory(directory: string): Promise<void> {
  const name = await askName(`Name of the new directory in ${directory}`);
  if (name) await host.call.createDirectory({ pathname: inDirectory(directory, name) });
}

async function rename({ path, name }: FileEntry, directory: string): Promise<void> {
  const newName = await askName(`New name for ${name}`, name);
  if (newName && newName !== name)
    await host.call.renameFile({ pathname: path, newPathname: inDirectory(directory, newName) });
}

async function remove({ path }: FileEntry): Promise<void> {
  if (await ask({ kind: 'question', title: `Delete ${path}?`, choices: ['Delete'] }))
    await host.call.removeFile({ pathname: path });
}

async function listDirectory(pathname: string): Promise<FileEntry[]> {
  const entries = await host.call.listDirectory({ pathname });
  return entries.sort((one, other) => Number(other.kind === 'directory') - Number(one.kind === 'directory'));
}

const sizeOf = ({ kind, isDdf, length }: FileEntry) =>
  isDdf ? 'DDF' : { file: length, link: 'link', directory: '' }[kind];

type FileBrowserProps = WindowProps<{ directory: string }> & { onOpen(pathname: string): Promise<void> };

export function FileBrowser({ state: { directory }, visible, onOpen }: FileBrowserProps) {
  const listId = useId();
  const {
    answer = [],
    failure,
    refresh,
  } = usePolled(
    useCallback(() => listDirectory(directory), [directory]),
    visible,
  );
  const entries = failure ? [] : answer;
  const [chosenPath, choosePath] = useState<string>();
  const typed = useRef({ letters: '', at: 0 });
  const row = Math.max(
    0,
    entries.findIndex(({ path }) => path === chosenPath),
  );
  const chosen = entries.at(row);
  const act = (action: Promise<void> | undefined) => void action?.catch(report).finally(refresh);
  useBanner({ detail: directory, position: `${entries.length} ${entries.length === 1 ? 'entry' : 'entries'}` });

  function goUp(): void {
    choosePath(directory);
    act(onOpen(directoryOf(directory)));
  }

  function choose(index: number): void {
    choosePath(entries[index]?.path ?? chosenPath);
    document.getElementById(`${listId}-${index}`)?.scrollIntoView({ block: 'nearest' });
  }

  function onKeyDown(event: KeyboardEvent): void {
    const { key, timeStamp } = event;
    const step = STEPS[key];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (step) choose(Math.max(0, Math.min(row + step, entries.length - 1)));
    else if (key === 'Enter') act(chosen && onOpen(chosen.path));
    else if (key === 'Backspace') goUp();
    else if (key === 'Delete') act(chosen && remove(chosen));
    else if (key.length === 1) {
      const letters =
        (timeStamp - typed.current.at < TYPING_PAUSE_MILLISECONDS ? typed.current.letters : '') + key.toLowerCase();
      typed.current = { letters, at: timeStamp };
      choose(entries.findIndex(({ name }) => name.toLowerCase().startsWith(letters)));
    } else return;
    event.preventDefault();
  }

  return (
    <>
      <div className="toolbar">
        <button type="button" disabled={directory === '/'} onClick={goUp}>
          Up
        </button>
        <button
          type="button"
          onClick={() =>
            act(
              askName('Go to which directory?', directory).then((name) =>
                name ? onOpen(inDirectory(directory, name)) : undefined,
              ),
            )
          }
        >
          Go to…
        </button>
        <span className="grow" />
        <button type="button" onClick={() => act(newFile(directory))}>
          New file
        </button>
        <button type="button" onClick={() => act(newDirectory(directory))}>
          New directory
        </button>
        <button type="button" disabled={!chosen} onClick={() => act(chosen && rename(chosen, directory))}>
          Rename
        </button>
        <button type="button" disabled={!chosen} onClick={() => act(chosen && remove(chosen))}>
          Delete
        </button>
      </div>
      {failure && <p className="padded bad">{failure}</p>}
      <div
        className="scroll file-list"
        role="listbox"
        tabIndex={0}
        data-autofocus
        aria-label={`Files in ${directory}`}
        aria-activedescendant={chosen && `${listId}-${row}`}
        onKeyDown={onKeyDown}
      >
        {entries.map((entry, index) => (
          <div
            key={entry.path}
            id={`${listId}-${index}`}
            role="option"
            tabIndex={-1}
            aria-selected={index === row}
            onMouseDown={(event) => {
              event.preventDefault();
              event.currentTarget.parentElement?.focus();
              choose(index);
            }}
            onDoubleClick={() => act(onOpen(entry.path))}
          >
            {entry.kind === 'directory' ? <b>{entry.name}/</b> : <span>{entry.name}</span>}
            <span className="faint">{sizeOf(entry)}</span>
            <span className="faint">{new Date(entry.modified).toISOString().slice(0, 16).replace('T', ' ')}</span>
          </div>
        ))}
      </div>
    </>
  );
}
