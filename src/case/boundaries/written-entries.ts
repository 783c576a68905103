import { Dictionary } from '../../foam/dictionary.ts';
import type { FileLine, RawEntry, Token } from '../../foam/tokens.ts';

/** Names the true type where a written field shows OpenFOAM the nearest one that it has. */
export const ownTypeKeyword = 'millraceType';

/** The entries of one patch as they will be written. */
export class WrittenEntries {
  private readonly entries = new Map<string, RawEntry>();
  private readonly place: FileLine;

  constructor(private readonly original: Dictionary) {
    this.place = { file: original.file, line: original.line ?? 1 };
    for (const entry of original.entries) this.entries.set(entry.keyword, entry);
  }

  delete(keyword: string): void {
    this.entries.delete(keyword);
  }

  setWord(keyword: string, text: string): void {
    this.set(keyword, { ...this.place, kind: 'word', text });
  }

  setString(keyword: string, text: string): void {
    this.set(keyword, { ...this.place, kind: 'string', text });
  }

  setStrings(keyword: string, texts: readonly string[]): void {
    const items = texts.map((text): Token => ({ ...this.place, kind: 'string', text }));
    this.set(keyword, { ...this.place, kind: 'list', items });
  }

  setVectors(keyword: string, values: Float64Array): void {
    const { place } = this;
    const length = values.length / 3;
    if (length > 0 && values.every((value, index) => value === values[index % 3])) {
      const items = [...values.subarray(0, 3)].map((value): Token => ({
        ...place,
        kind: 'number',
        value,
        text: String(value),
      }));
      const uniform: Token = { ...place, kind: 'word', text: 'uniform' };
      return this.set(keyword, uniform, { ...place, kind: 'list', items });
    }
    const list: Token = { ...place, kind: 'packed', type: 'vector', components: 3, length, values };
    this.set(keyword, { ...place, kind: 'word', text: 'nonuniform' }, list);
  }

  dictionary(): Dictionary {
    return new Dictionary([...this.entries.values()], this.place, this.original.path);
  }

  private set(keyword: string, ...tokens: Token[]): void {
    this.entries.set(keyword, { ...this.place, keyword, isPattern: false, tokens });
  }
}
