// The node as a document: opening, saving, autosaving and recovering. These happen one at a time, and a node is
// closed only once the next one has loaded.
import { basename, extname, join } from 'node:path';
import type { NodePlan } from '../../../preload/contract/areas/setup.ts';
import type { Notice, WorkstationStatus } from '../../../preload/contract/areas/workstation.ts';
import { messageOf } from '../../../preload/contract/rpc.ts';
import { IMAGE_EXTENSION } from '../../core/image/outline.ts';
import type { NodeOptions } from '../../core/machine/configuration.ts';
import { Events } from '../../core/support/events.ts';
import { ChangedOnDisk, ImageFile } from '../image-file.ts';
import { stateFolder } from '../installation.ts';
import { checkFolder } from '../mounted-folder.ts';
import { type NodeWorker, startNodeWorker } from '../node-worker.ts';
import { Autosaves } from './autosaves.ts';
import type { Ask } from './dialogs.ts';
import { OpenNode } from './open-node.ts';
import { RecentImages } from './recent-images.ts';

const AUTOSAVE_MILLISECONDS = 1000 * (Number(process.env.BACKPLANE_AUTOSAVE_SECONDS) || 15);
/** Long enough for files that are written together to share one autosave. */
const SOON_MILLISECONDS = 100;
/** A node that crashes again this soon after a recovery would do so for ever. */
const RELAPSE_MILLISECONDS = 5000;

interface Source {
  bytes?: Uint8Array;
  file?: ImageFile;
  options?: NodeOptions;
}

export class Documents {
  readonly events = new Events<{ opened: NodeWorker; statusChanged: WorkstationStatus; notice: Notice }>();
  /** The mounted folder belongs to this run of the workstation, and stays when another node is opened. */
  folder?: string;
  private open?: OpenNode;
  private readonly autosaves = new Autosaves(join(stateFolder(), 'autosaves'));
  private readonly recent = new RecentImages(join(stateFolder(), 'recent.json'));
  private queue: Promise<unknown> = Promise.resolve();
  private autosaveTimer?: NodeJS.Timeout;
  private soonTimer?: NodeJS.Timeout;
  private recoveredAt = -Infinity;

  constructor(private readonly ask: Ask) {}

  private get node(): OpenNode {
    if (!this.open) throw new Error('No node is open.');
    return this.open;
  }

  get worker(): NodeWorker {
    return this.node.worker;
  }

  get status(): WorkstationStatus {
    const imagePath = this.open?.file?.path;
    return {
      title: imagePath === undefined ? 'Untitled' : basename(imagePath),
      imagePath,
      unsaved: this.open?.unsaved ?? false,
      mountedFolder: this.folder,
      recentImages: this.recent.paths,
    };
  }

  /** Opens the first node: the image, or work that a crash left behind, or a fresh node. */
  start(image: string | undefined): Promise<void> {
    return this.inTurn(async () => {
      const source = image === undefined ? {} : await ImageFile.open(image);
      this.show(await this.load(source), source, false);
      await this.recoverOrphan();
      this.scheduleAutosave();
    });
  }

  newNode(options: NodeOptions | undefined): Promise<void> {
    return this.inTurn(() => this.replaceWith({ options }));
  }

  refit(plan: NodePlan): Promise<void> {
    return this.inTurn(async () => {
      const source = { bytes: await this.worker.call.takeRefittedImage({ plan }), file: this.node.file };
      this.show(await this.load(source), source, true);
    });
  }

  openImage({ path, bytes }: { path?: string; bytes?: Uint8Array }): Promise<void> {
    return this.inTurn(async () => {
      if (bytes) return this.replaceWith({ bytes });
      const suggestion = this.node.file?.path ?? process.cwd();
      const chosen = path ?? (await this.ask({ kind: 'open', title: 'Open a node', suggestion, imagesOnly: true }));
      if (chosen === undefined) return undefined;
      const source = await ImageFile.open(chosen);
      const { file } = this.node;
      // A second double-click on the open image only brings the window forward.
      const isOpen = source.file.path === file?.path && source.file.fingerprint === file.fingerprint;
      return isOpen && path !== undefined ? undefined : this.replaceWith(source);
    });
  }

  save(chooseName: boolean): Promise<boolean> {
    return this.inTurn(() => this.saveNow(chooseName));
  }

  /** To the user, a file that has been written to the node is saved, so it must outlast the node's worker. */
  autosaveSoon(): void {
    clearTimeout(this.soonTimer);
    this.soonTimer = setTimeout(() => this.autosaveTimer && this.autosave(), SOON_MILLISECONDS);
  }

  async mount(folder: string | undefined): Promise<void> {
    const real = folder === undefined ? undefined : checkFolder(folder);
    await this.open?.worker.call.setFolder({ folder: real });
    this.folder = real;
    this.announce();
  }

  /** Asks about unsaved work. False means that the user wants to stay. */
  mayClose(): Promise<boolean> {
    return this.inTurn(() => this.mayDrop());
  }

  /** Says whether unsaved work was left to be recovered. */
  close({ keepUnsavedWork }: { keepUnsavedWork: boolean }): Promise<boolean> {
    clearTimeout(this.autosaveTimer);
    this.autosaveTimer = undefined;
    return this.inTurn(async () => {
      const kept = keepUnsavedWork && this.status.unsaved;
      if (kept) await this.node.autosave(this.autosaves);
      else this.autosaves.discard();
      this.open?.worker.stop();
      return kept;
    });
  }

  private inTurn<Result>(action: () => Promise<Result>): Promise<Result> {
    const result = this.queue.then(action);
    this.queue = result.catch(() => {});
    return result;
  }

  private async load({ bytes, file, options }: Source): Promise<NodeWorker> {
    const imageName = file?.path ?? (bytes && 'The file');
    const worker = await startNodeWorker({ image: bytes, options, keepTranscripts: true }, imageName);
    await worker.call.setFolder({ folder: this.folder }).catch((error) => {
      this.folder = undefined;
      this.tell('error', `The mounted folder has gone: ${messageOf(error)}`);
    });
    return worker;
  }

  private show(worker: NodeWorker, { file }: Source, unsaved: boolean): void {
    this.open?.worker.stop();
    this.open = new OpenNode(worker, file, { unsaved, onUnsaved: () => this.announce() });
    worker.crashed
      .then((error) => this.inTurn(async () => this.worker === worker && this.recoverFromCrash(error)))
      .catch((error) => this.tell('error', messageOf(error)));
    if (file) this.recent.add(file.path);
    this.events.emit('opened', worker);
    this.announce();
  }

  private async replaceWith(source: Source): Promise<void> {
    const worker = await this.load(source);
    const before = this.node.file?.fingerprint;
    const agreed = await this.mayDrop().catch((error) => {
      worker.stop();
      throw error;
    });
    if (!agreed) {
      worker.stop();
      return;
    }
    // Saving on the way out may have written the very file that is being opened.
    const { file } = this.node;
    if (file && file.path === source.file?.path && file.fingerprint !== before) worker.stop();
    else this.show(worker, source, false);
    this.autosaves.discard();
    if (source.file) await this.recoverOrphan();
  }

  private async mayDrop(): Promise<boolean> {
    if (!this.status.unsaved) return true;
    const title = `Save the changes to ${this.status.title}?`;
    const answer = await this.ask({ kind: 'question', title, choices: ['Save', "Don't Save"] });
    return answer === 'Save' ? this.saveNow(false) : answer !== undefined;
  }

  private async saveNow(chooseName: boolean): Promise<boolean> {
    const file = (chooseName ? undefined : this.node.file) ?? (await this.chooseTarget());
    return file !== undefined && this.saveTo(file);
  }

  private async saveTo(file: ImageFile): Promise<boolean> {
    try {
      await this.node.saveTo(file);
    } catch (error) {
      if (!(error instanceof ChangedOnDisk)) throw error;
      const title = `Another program has changed ${file.path} since it was opened here.`;
      const answer = await this.ask({ kind: 'question', title, choices: ['Save As…', 'Overwrite'] });
      if (answer === 'Overwrite') return this.saveTo(await ImageFile.target(file.path, { replace: true }));
      return answer !== undefined && this.saveNow(true);
    }
    this.autosaves.discard();
    this.recent.add(file.path);
    this.announce();
    this.tell('information', `Saved ${file.path}.`);
    return true;
  }

  private async chooseTarget(): Promise<ImageFile | undefined> {
    const suggestion = this.node.file?.path ?? join(process.cwd(), `node.${IMAGE_EXTENSION}`);
    const path = await this.ask({ kind: 'save', title: 'Save the node', suggestion, imagesOnly: true });
    if (path === undefined) return undefined;
    // The dialog asked about replacing only the name as it was typed.
    const replace = extname(path) === `.${IMAGE_EXTENSION}`;
    return ImageFile.target(replace ? path : `${path}.${IMAGE_EXTENSION}`, { replace });
  }

  private autosave(): Promise<void> {
    return this.inTurn(() => this.node.autosave(this.autosaves)).catch((error) =>
      this.tell('error', `Autosave failed: ${messageOf(error)}`),
    );
  }

  private scheduleAutosave(): void {
    this.autosaveTimer = setTimeout(async () => {
      await this.autosave();
      if (this.autosaveTimer) this.scheduleAutosave();
    }, AUTOSAVE_MILLISECONDS);
  }

  private async recoverOrphan(): Promise<void> {
    const orphan = this.autosaves.adoptOrphan(this.node.file?.path);
    if (!orphan) return;
    try {
      this.show(await this.load(orphan), orphan, true);
      this.tell('information', 'Recovered work that was not saved when Backplane last stopped.');
    } catch {
      this.tell('error', `Unsaved work from an earlier run does not open. It is in ${this.autosaves.setAside()}.`);
    }
  }

  private async recoverFromCrash(error: Error): Promise<void> {
    const relapsed = performance.now() - this.recoveredAt < RELAPSE_MILLISECONDS;
    this.recoveredAt = performance.now();
    const autosaved = this.autosaves.read();
    const { file } = this.node;
    const saved = autosaved ?? (file && (await ImageFile.open(file.path).catch(() => undefined)));
    const worker = saved && !relapsed ? await this.load(saved).catch(() => undefined) : undefined;
    const crash = `The node crashed (${error.message}).`;
    if (worker && saved) {
      this.show(worker, saved, autosaved !== undefined);
      this.tell('error', `${crash} It is back as it was last ${autosaved ? 'autosaved' : 'saved'}.`);
    } else {
      const kept = autosaved ? ` The unsaved work is in ${this.autosaves.setAside()}.` : '';
      const untouched = file ? ` ${file.path} is as it was last saved.` : '';
      this.show(await this.load({}), {}, false);
      this.tell('error', `${crash} This is a fresh one.${untouched}${kept}`);
    }
  }

  private announce(): void {
    this.events.emit('statusChanged', this.status);
  }

  private tell(kind: Notice['kind'], text: string): void {
    this.events.emit('notice', { kind, text });
  }
}
