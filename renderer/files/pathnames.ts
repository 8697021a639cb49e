// Pathnames on the node.

export const leafOf = (path: string): string => path.slice(path.lastIndexOf('/') + 1);
