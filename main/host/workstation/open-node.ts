// A node that is open in the workstation: its worker, the file it belongs to, and how much of it has been saved.
import type { ImageFile } from '../image-file.ts';
import type { NodeWorker } from '../node-worker.ts';
import type { Autosaves } from './autosaves.ts';

export class OpenNode {
  private edits = 0;
  private savedEdits: number;
  private autosavedChanges?: number;

  constructor(
    readonly worker: NodeWorker,
    public file: ImageFile | undefined,
    { unsaved, onUnsaved }: { unsaved: boolean; onUnsaved: () => void },
  ) {
    this.savedEdits = unsaved ? -1 : 0;
    worker.on('edited', ({ edits }) => {
      const before = this.unsaved;
      this.edits = edits;
      if (!before) onUnsaved();
    });
  }

  /** Whether the user has done something that the file does not have. */
  get unsaved(): boolean {
    return this.edits > this.savedEdits;
  }

  async saveTo(file: ImageFile): Promise<void> {
    const { bytes, edits } = await this.worker.call.takeImage();
    await file.save(bytes);
    this.file = file;
    this.savedEdits = edits;
    this.autosavedChanges = undefined;
  }

  /** Does nothing for a node that is saved, or has stood still since the last time. */
  async autosave(autosaves: Autosaves): Promise<void> {
    if (!this.unsaved || (await this.worker.call.revision()).changes === this.autosavedChanges) return;
    const { bytes, changes } = await this.worker.call.takeImage();
    autosaves.write({ bytes, file: this.file });
    this.autosavedChanges = changes;
  }
}
