import type { CaseFiles, FolderEntry } from '../foam/case-files.ts';
import type { ReadOptions, ReadProgress } from './case.ts';

/** A case's files, read with progress reports and a way to stop. */
export class WatchedFiles implements CaseFiles {
  private stage: ReadProgress['stage'] = 'settings';

  constructor(
    private readonly files: CaseFiles,
    private readonly options: Pick<ReadOptions, 'onProgress' | 'signal'>,
  ) {}

  async begin(stage: ReadProgress['stage']): Promise<void> {
    this.stage = stage;
    this.options.onProgress?.({ stage });
    // An abort comes as an event, which gets no turn while only promises settle.
    if (this.options.signal !== undefined) await new Promise((resolve) => setTimeout(resolve));
    this.options.signal?.throwIfAborted();
  }

  async open(path: string): Promise<AsyncIterable<Uint8Array> | undefined> {
    this.options.signal?.throwIfAborted();
    const pieces = await this.files.open(path);
    return pieces && this.counted(path, pieces);
  }

  list(path: string): Promise<FolderEntry[]> {
    return this.files.list(path);
  }

  private async *counted(
    file: string,
    pieces: AsyncIterable<Uint8Array>,
  ): AsyncIterable<Uint8Array> {
    let bytes = 0;
    for await (const piece of pieces) {
      this.options.signal?.throwIfAborted();
      bytes += piece.length;
      this.options.onProgress?.({ stage: this.stage, file, bytes });
      yield piece;
    }
  }
}
