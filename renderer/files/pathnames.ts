// Pathnames on the node.

export const leafOf = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

export const directoryOf = (path: string): string => path.replace(/\/[^/]*$/, '') || '/';

export const inDirectory = (directory: string, name: string): string =>
  /^[/~`]/.test(name) ? name : `${directory.replace(/\/$/, '')}/${name}`;
