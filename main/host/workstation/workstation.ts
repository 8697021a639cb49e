// What Electron and the loopback server share: one open node, served to at most one window at a time.

import type { Notice, PageMenu, workstationArea } from '../../../preload/contract/areas/workstation.ts';
import { nodeAreas, type WindowContract, windowContract } from '../../../preload/contract/contract.ts';
import type { Emit, EventName, Handlers } from '../../../preload/contract/define.ts';
import { type Channel, messageOf, serve } from '../../../preload/contract/rpc.ts';
import { Events } from '../../core/support/events.ts';
import type { NodeWorker } from '../node-worker.ts';
import { joinLine } from '../pty.ts';
import { type Ask, listHostFolder, PageDialogs } from './dialogs.ts';
import { Documents } from './documents.ts';
import { HostShells } from './host-shells.ts';
import { exportFiles, importFiles } from './transfers.ts';

type NodeAreas = typeof nodeAreas;

const CALLS_THAT_SAVE: (keyof NodeAreas['calls'])[] = ['writeFile', 'writeDdf'];

export class Workstation {
  readonly documents: Documents;
  readonly events = new Events<{ menusChanged: PageMenu[] }>();
  /** The window that has said that it is listening. */
  private window?: Emit<WindowContract>;
  /** What happened before there was a window to tell. */
  private notices: Notice[] = [];
  private readonly pageDialogs = new PageDialogs((name, payload) => this.emit(name, payload as never));
  private readonly ask: Ask;
  /** Each ends a host program on one of the open node's lines. */
  private readonly lineEnders: (() => void)[] = [];

  /** Without native dialogs, the page draws them. */
  constructor(nativeDialogs?: Ask) {
    this.ask =
      nativeDialogs ?? ((request) => (this.window ? this.pageDialogs.ask(request) : Promise.resolve(undefined)));
    this.documents = new Documents(this.ask);
    this.documents.events.on('opened', (worker) => this.relayEvents(worker));
    this.documents.events.on('statusChanged', (status) => this.emit('statusChanged', status));
    this.documents.events.on('notice', (notice) => this.tell(notice));
  }

  readonly emit: Emit<WindowContract> = (name, payload) => this.window?.(name, payload);

  async start({ image, folder }: { image?: string; folder?: string }): Promise<void> {
    await this.documents.mount(folder);
    await this.documents.start(image);
  }

  close(options: { keepUnsavedWork: boolean }): Promise<boolean> {
    this.dropWindow();
    this.endLinePrograms();
    return this.documents.close(options);
  }

  tell(notice: Notice): void {
    if (this.window) this.window('notice', notice);
    else this.notices.push(notice);
  }

  readonly report = (error: unknown): void => this.tell({ kind: 'error', text: messageOf(error) });

  /** Serves one page. Returns what to call when it has gone. */
  connect(channel: Channel): () => void {
    let disconnect = () => {};
    serve(windowContract, channel, (emit) => {
      const hostShells = new HostShells(emit, () => this.documents.folder ?? process.cwd());
      disconnect = () => {
        hostShells.closeAll();
        if (this.window === emit) this.dropWindow();
      };
      return { ...this.relayCalls(), ...this.handlers(emit), ...hostShells.handlers() };
    });
    return disconnect;
  }

  private dropWindow(): void {
    if (!this.window) return;
    this.window = undefined;
    this.pageDialogs.cancelAll();
    // A worker that has gone needs no telling.
    this.documents.worker.call.detachWindow().catch(() => {});
  }

  private endLinePrograms(): void {
    for (const end of this.lineEnders.splice(0)) end();
  }

  private relayEvents(worker: NodeWorker): void {
    this.endLinePrograms();
    for (const name of Object.keys(nodeAreas.events) as EventName<NodeAreas>[]) {
      worker.on(name, (payload) => this.emit(name, payload));
    }
    if (this.window) worker.call.attachWindow().catch(this.report);
  }

  private relayCalls(): Handlers<NodeAreas> {
    const names = Object.keys(nodeAreas.calls) as (keyof NodeAreas['calls'])[];
    const relay = (name: (typeof names)[number]) => async (input: never) => {
      const result = await this.documents.worker.call[name](input);
      if (CALLS_THAT_SAVE.includes(name)) this.documents.autosaveSoon();
      return result;
    };
    return Object.fromEntries(names.map((name) => [name, relay(name)])) as Handlers<NodeAreas>;
  }

  private handlers(emit: Emit<WindowContract>): Handlers<typeof workstationArea> {
    const { documents, ask } = this;
    const inform = (text: string | undefined) => void (text && this.tell({ kind: 'information', text }));
    return {
      windowReady: async () => {
        this.dropWindow();
        this.window = emit;
        emit('statusChanged', documents.status);
        for (const notice of this.notices.splice(0)) emit('notice', notice);
        await documents.worker.call.attachWindow();
      },
      setMenus: ({ menus }) => this.events.emit('menusChanged', menus),
      newNode: ({ options }) => documents.newNode(options),
      refitNode: ({ plan }) => documents.refit(plan),
      openImage: (source) => documents.openImage(source),
      saveImage: ({ chooseName = false }) => documents.save(chooseName),
      async mountFolder() {
        const suggestion = documents.folder ?? process.cwd();
        const folder = await ask({ kind: 'folder', title: 'Mount a folder at /host', suggestion });
        if (folder === undefined) return;
        await documents.mount(folder);
        inform(`${folder} is now /host.`);
      },
      unmountFolder: () => documents.mount(undefined),
      importFiles: async ({ directory }) => inform(await importFiles(documents.worker.call, ask, directory)),
      exportFiles: async ({ pathname }) => inform(await exportFiles(documents.worker.call, ask, pathname)),
      joinLine: async ({ card, command }) => {
        this.lineEnders.push(await joinLine(documents.worker, card, command, documents.folder ?? process.cwd()));
        inform(`The line of ${card} leads to ${command}.`);
      },
      answerDialog: ({ id, answer }) => this.pageDialogs.answer(id, answer),
      listHostFolder: ({ path }) => listHostFolder(path),
    };
  }
}
