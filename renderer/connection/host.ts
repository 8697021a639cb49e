// The renderer's one way out: the window contract, through Electron's bridge or else a WebSocket beside the page.
import { windowContract } from '../../preload/contract/contract.ts';
import { type Channel, connect } from '../../preload/contract/rpc.ts';
import { type Bridge, packMessage, SOCKET_NAME, TAKEN_OVER, unpackMessage } from '../../preload/contract/transport.ts';

/** Present only in Electron. */
export const bridge = (window as { backplane?: Bridge }).backplane;

function socketChannel(): Channel & { lost: Promise<string> } {
  const socket = new WebSocket(new URL(SOCKET_NAME, location.href).href.replace(/^http/, 'ws'));
  socket.binaryType = 'arraybuffer';
  const opened = new Promise((resolve) => socket.addEventListener('open', resolve));
  return {
    post: (message) => void opened.then(() => socket.send(packMessage(message))),
    listen: (receive) => socket.addEventListener('message', ({ data }) => receive(unpackMessage(new Uint8Array(data)))),
    lost: new Promise((resolve) => {
      socket.addEventListener('close', ({ code }) =>
        resolve(code === TAKEN_OVER ? 'This node is now open in another tab.' : 'Backplane has stopped.'),
      );
    }),
  };
}

const channel = bridge ? { ...bridge, lost: new Promise<string>(() => {}) } : socketChannel();

export const host = connect(windowContract, channel);

/** Resolves, with the reason, if the host goes away. */
export const hostLost = channel.lost;
hostLost.then((reason) => host.close(new Error(reason)));
