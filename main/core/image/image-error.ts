/** A file that cannot be opened as a node. The message reads on from the file's name. */
export class ImageError extends Error {}

export const damaged = (detail: string): ImageError => new ImageError(`the image is damaged (${detail})`);
