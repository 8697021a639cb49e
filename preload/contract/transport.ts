// How the window contract travels: through the preload's bridge in Electron, or as MessagePack on a WebSocket.
import { decode, encode } from '@msgpack/msgpack';
import type { Channel } from './rpc.ts';

/** `window.backplane`, in Electron only. */
export interface Bridge extends Channel {
  /** Where a dropped file lies on the host. */
  pathOf(file: File): string;
}

/** Beside the page. */
export const SOCKET_NAME = 'socket';
/** The close code for a page whose node has been opened in another tab. */
export const TAKEN_OVER = 4000;

export const packMessage = (message: unknown) => encode(message, { ignoreUndefined: true });
export const unpackMessage = (bytes: Uint8Array): unknown => decode(bytes);
