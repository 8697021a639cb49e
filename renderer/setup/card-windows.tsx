// Windows on the outside of a card: the picture in a frame buffer, and a terminal on a serial line.

import type { Terminal } from '@xterm/xterm';
import { useCallback, useEffect, useRef, useState } from 'react';
import * as z from 'zod/mini';
import { messageOf } from '../../preload/contract/rpc.ts';
import { encodeText, StreamDecoder } from '../../preload/contract/text.ts';
import { host } from '../connection/host.ts';
import { TextFeed } from '../connection/text-feed.ts';
import { useBanner } from '../desk/banner.ts';
import { defineWindowKind, type WindowProps } from '../desk/window-kinds.tsx';
import { Screen } from '../process/Screen.tsx';
import { report } from '../store.ts';

const FRAME_MILLISECONDS = 80;

const cardState = z.object({ card: z.string() });
type CardProps = WindowProps<z.output<typeof cardState>>;

function Picture({ state: { card }, visible }: CardProps) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [size, setSize] = useState<string>();
  const [failure, setFailure] = useState<string>();
  useBanner({ position: size });
  useEffect(() => {
    let isWanted = visible;
    async function follow(): Promise<void> {
      let unless: number | undefined;
      while (isWanted) {
        const picture = await host.call.readPicture({ card, unless });
        if (picture && canvas.current) {
          const { width, height, rgba } = picture;
          Object.assign(canvas.current, { width, height });
          canvas.current.getContext('2d')?.putImageData(new ImageData(new Uint8ClampedArray(rgba), width), 0, 0);
          unless = picture.checksum;
          setSize(`${width} x ${height}`);
        }
        await new Promise((resolve) => setTimeout(resolve, FRAME_MILLISECONDS));
      }
    }
    follow().catch((error) => setFailure(messageOf(error)));
    return () => {
      isWanted = false;
    };
  }, [card, visible]);
  if (failure) return <p className="empty">{failure}</p>;
  return <canvas ref={canvas} className="card-picture" role="img" aria-label={`What ${card} shows`} />;
}

function Line({ state: { card } }: CardProps) {
  const [feed] = useState(() => new TextFeed('', () => {}));
  const [failure, setFailure] = useState<string>();
  useEffect(() => {
    const decoder = new StreamDecoder();
    const stopListening = [
      host.on('lineOutput', (output) => output.card === card && feed.add(decoder.decode(output.bytes))),
      host.on('lineClosed', (closed) => closed.card === card && setFailure('The line has been disconnected.')),
    ];
    let isOpen = true;
    host.call.openLine({ card, forPane: true }).catch((error) => {
      isOpen = false;
      setFailure(messageOf(error));
    });
    return () => {
      for (const stop of stopListening) stop();
      // The card may have gone with its node.
      if (isOpen) host.call.closeLine({ card }).catch(() => {});
    };
  }, [card, feed]);
  const prepare = useCallback(
    (screen: Terminal) => {
      screen.options.convertEol = true;
      screen.element?.classList.add('raw-keys');
      screen.textarea?.setAttribute('aria-label', `Line of ${card}`);
      screen.onData((text) => host.call.sendOnLine({ card, bytes: encodeText(text) }).catch(report));
      return undefined;
    },
    [card],
  );
  return failure ? <p className="empty">{failure}</p> : <Screen feed={feed} prepare={prepare} />;
}

export const pictureWindows = defineWindowKind({
  kind: 'picture',
  title: ({ card }) => `${card} picture`,
  glyph: 'fb',
  place: 'topRight',
  state: cardState,
  identity: ({ card }) => card,
  Body: Picture,
});

export const lineWindows = defineWindowKind({
  kind: 'line',
  title: ({ card }) => `${card} line`,
  glyph: '~',
  place: 'bottomRight',
  state: cardState,
  identity: ({ card }) => card,
  Body: Line,
});
