// What lies in the host folder that a typed path leads to. A browser's own file dialog never tells a path.
import { useEffect, useState } from 'react';
import type { HostListing, PathRequest } from '../../preload/contract/areas/workstation.ts';
import { host } from '../connection/host.ts';

interface HostFolderListProps {
  request: PathRequest;
  path: string;
  onChoose(path: string): void;
}

export function HostFolderList({ request: { kind, imagesOnly }, path, onChoose }: HostFolderListProps) {
  const [listing, setListing] = useState<HostListing>();
  useEffect(() => {
    // A folder that cannot be read leaves the last list in place, with its way back.
    host.call.listHostFolder({ path }).then(setListing, () => {});
  }, [path]);

  const isWanted = (name: string) => kind !== 'folder' && (!imagesOnly || name.endsWith('.dnode'));
  const entries = listing ? [{ name: '..', path: listing.parent, isFolder: true }, ...listing.entries] : [];
  // While saving, a change of folder keeps the file's name.
  const leaf = kind === 'save' && path !== listing?.folder ? (/[\\/][^\\/]*$/.exec(path)?.[0] ?? '') : '';
  return (
    <ul className="folder-list" aria-label="Files on this computer">
      {entries
        .filter(({ name, isFolder }) => isFolder || isWanted(name))
        .map((entry) => (
          <li key={entry.name}>
            <button type="button" onClick={() => onChoose(entry.isFolder ? entry.path + leaf : entry.path)}>
              {entry.isFolder ? `${entry.name}/` : entry.name}
            </button>
          </li>
        ))}
    </ul>
  );
}
