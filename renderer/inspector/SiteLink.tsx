import type { Site } from '../../preload/contract/areas/inspector.ts';
import { goToMoment } from '../debugger/actions.ts';
import { placeName } from '../format.ts';
import { report } from '../store.ts';

/** A source line that takes the node back to the moment when it was run. */
export function SiteLink({ site }: { site: Site }) {
  return (
    <button
      type="button"
      className="link site-link"
      title={`Go back to this moment, in ${site.routine ?? site.file}`}
      onClick={() => goToMoment(site.moment).catch(report)}
    >
      {placeName(site)}
    </button>
  );
}
