// What a window's body may add to its own banner.
import { createContext, useContext, useEffect } from 'react';

/** The Display Manager's mode letters. */
export const MODE_NAMES = { A: 'Autohold', H: 'Hold', I: 'Insert', R: 'Read-only', S: 'Scroll by lines' };

export interface Banner {
  /** After the title. */
  detail?: string;
  /** At the right, before the letters. */
  position?: string;
  letters?: string;
}

export const BannerContext = createContext<(banner: Banner) => void>(() => {});

export function useBanner({ detail, position, letters }: Banner): void {
  const setBanner = useContext(BannerContext);
  useEffect(() => setBanner({ detail, position, letters }), [setBanner, detail, position, letters]);
}
