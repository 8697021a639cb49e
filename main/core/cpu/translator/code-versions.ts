// Keeps translated code true to memory. A version is a virtual page together with the words of it that were
// translated. Regions run only while the page cache names their version for that page, and it does so only while the
// page is mapped and its frame holds those words. So translations outlive flushes, paging and process switches.
import type { CodeCache, CodePage, Step } from '../code-cache.ts';
import type { CodeGuard } from '../data-path.ts';
import { type PageCache, pageStart } from '../page-cache.ts';
import { PAGE_SIZE } from '../processor.ts';
import type { Entry } from './region-table.ts';

/** Programs that take turns at one address. */
const MOST_VERSIONS = 6;
/** Code that is this short, in words, is not worth slowing down the writes to the data around it. */
const SHORT_CODE = 32;
const TOLERATED_WRITES = 64;
const UNUSED = -1;
const NO_FRAME = 0;

const wordIndex = (address: number): number => (address & (PAGE_SIZE - 1)) >> 1;

export class Version {
  readonly words = new Int32Array(PAGE_SIZE / 2).fill(UNUSED);
  readonly steps = new Set<Step>();
  wordCount = 0;
  /** A frame that is known to hold the words. Writes to it are watched. */
  frame = NO_FRAME;
  nearbyWrites = 0;
  private readonly entries = new Array<Entry | undefined>(PAGE_SIZE / 2).fill(undefined);

  constructor(
    readonly id: number,
    readonly page: CodePage,
  ) {}

  entryAt(address: number): Entry | undefined {
    return this.entries[wordIndex(address)];
  }

  setEntry(address: number, entry: Entry | undefined): void {
    this.entries[wordIndex(address)] = entry;
  }

  covers(address: number): boolean {
    return this.words[wordIndex(address)] !== UNUSED;
  }
}

export class CodeVersions implements CodeGuard {
  private readonly view: DataView;
  /** Most recently used first. */
  private readonly byPage = new Map<CodePage, Version[]>();
  private readonly byFrame = new Map<number, Version[]>();
  private lastId = 0;

  constructor(
    buffer: ArrayBuffer,
    private readonly pages: PageCache,
    private readonly code: CodeCache,
    private readonly onRetired: (version: Version) => void,
  ) {
    this.view = new DataView(buffer);
  }

  /** Finds which version a page's frame holds, and lets it run if the page is mapped. */
  identify(page: CodePage): void {
    page.isIdentified = true;
    const versions = this.byPage.get(page);
    if (!versions) return;
    const found = versions.find((version) => version.frame === page.frame || this.matches(version, page.frame));
    page.version = found;
    if (found) {
      if (versions[0] !== found) versions.unshift(...versions.splice(versions.indexOf(found), 1));
      this.attach(found, page.frame);
    }
    if (this.code.isMapped(page)) this.pages.setCodeVersion(page.start, found?.id ?? 0);
  }

  /** The version that a page's frame holds, begun afresh if there is none. */
  versionFor(page: CodePage): Version {
    if (!page.isIdentified) this.identify(page);
    if (page.version) return page.version;
    const version = new Version(++this.lastId, page);
    const versions = [version, ...(this.byPage.get(page) ?? [])];
    this.byPage.set(page, versions);
    if (versions.length > MOST_VERSIONS) this.retire(versions[MOST_VERSIONS]);
    this.identify(page);
    return version;
  }

  /** Makes the version depend on those words of the step that are in its page. */
  cover(version: Version, step: Step): void {
    version.steps.add(step);
    step.words.forEach((word, index) => {
      const address = step.address + 2 * index;
      if (pageStart(address) !== version.page.start || version.covers(address)) return;
      version.words[wordIndex(address)] = word;
      version.wordCount++;
    });
  }

  retireCovering(address: number): void {
    const page = this.code.pageAt(address);
    for (const version of (page && this.byPage.get(page)) ?? []) if (version.covers(address)) this.retire(version);
  }

  guards(frame: number): boolean {
    return this.byFrame.has(frame);
  }

  /** A store by the guest. */
  written(place: number, length: number): void {
    for (const version of this.byFrame.get(pageStart(place)) ?? []) {
      if (this.overlaps(version, place, place + length)) this.detach(version);
      if (++version.nearbyWrites > TOLERATED_WRITES) this.stopWatchingIfIdle(version);
    }
  }

  /** A change from outside. */
  changed(start: number, end: number): void {
    if (end - start > PAGE_SIZE * this.byFrame.size) {
      for (const frame of [...this.byFrame.keys()]) this.changedIn(frame, start, end);
    } else {
      for (let frame = pageStart(start); frame < end; frame += PAGE_SIZE) this.changedIn(frame, start, end);
    }
  }

  private changedIn(frame: number, start: number, end: number): void {
    const versions = this.byFrame.get(frame);
    if (versions) for (const version of versions) if (this.overlaps(version, start, end)) this.detach(version);
  }

  private overlaps(version: Version, start: number, end: number): boolean {
    const last = Math.min(end, version.frame + PAGE_SIZE);
    for (let place = Math.max(start, version.frame) & ~1; place < last; place += 2) {
      if (version.covers(place)) return true;
    }
    return false;
  }

  private stopWatchingIfIdle(version: Version): void {
    version.nearbyWrites = 0;
    if (version.wordCount <= SHORT_CODE) {
      for (const step of version.steps) step.profile.amongData = true;
      this.retire(version);
    } else {
      // If the code is still in use, it is found again before it next runs.
      this.detach(version);
    }
  }

  private matches({ words }: Version, frame: number): boolean {
    for (let index = 0; index < words.length; index++) {
      if (words[index] !== UNUSED && words[index] !== this.view.getUint16(frame + 2 * index)) return false;
    }
    return true;
  }

  private attach(version: Version, frame: number): void {
    if (version.frame === frame) return;
    this.unwatch(version);
    version.frame = frame;
    if (!this.guards(frame)) this.pages.forgetWritesTo(frame);
    this.byFrame.set(frame, [...(this.byFrame.get(frame) ?? []), version]);
  }

  private unwatch(version: Version): void {
    const others = this.byFrame.get(version.frame)?.filter((other) => other !== version) ?? [];
    if (others.length > 0) this.byFrame.set(version.frame, others);
    else this.byFrame.delete(version.frame);
    version.frame = NO_FRAME;
  }

  private detach(version: Version): void {
    const { page } = version;
    this.unwatch(version);
    if (page.version !== version) return;
    page.version = undefined;
    page.isIdentified = false;
    this.pages.setCodeVersion(page.start, 0);
  }

  private retire(version: Version): void {
    this.detach(version);
    this.byPage.set(version.page, this.byPage.get(version.page)?.filter((other) => other !== version) ?? []);
    this.onRetired(version);
  }
}
