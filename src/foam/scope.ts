import { errorAt } from './lexer.ts';
import { LIMITS } from './limits.ts';
import { matchesPattern } from './patterns.ts';
import { asDictionary } from './tokens.ts';
import type { DictionaryToken, FileLine, RawEntry, Token } from './tokens.ts';

/** What a second entry with the same keyword does to the first. */
export type InputMode = 'merge' | 'overwrite' | 'protect' | 'error';

/** What slower steps count for, in tokens. */
export const COSTS = { comparison: 5, evaluation: 20, pattern: 500 } as const;

/** Counts the work that reading one dictionary may cause, whatever its macros and includes do. */
export class Budget {
  private tokens: number = LIMITS.tokens;
  private characters: number = LIMITS.expandedText;

  spend(tokens: number, place: FileLine): void {
    this.tokens -= tokens;
    if (this.tokens >= 0) return;
    const text = `With its macros, includes and patterns, the file comes to more than the limit of ${LIMITS.tokens} words and numbers.`;
    throw errorAt(place, text);
  }

  spendText(characters: number, place: FileLine): void {
    this.characters -= characters;
    if (this.characters >= 0) return;
    throw errorAt(
      place,
      `Macros expand to more than the limit of ${LIMITS.expandedText} characters.`,
    );
  }

  /** Copies share their tokens, but whoever reads them later walks them in full. */
  spendCopy(tokens: readonly Token[], place: FileLine, depth: number): void {
    if (depth > LIMITS.nesting) {
      throw errorAt(place, `Macros nest brackets deeper than the limit of ${LIMITS.nesting}.`);
    }
    this.spend(Math.max(1, tokens.length), place);
    for (const token of tokens) {
      if ('text' in token) this.spend(token.text.length >> 5, place);
      if (token.kind === 'list') this.spendCopy(token.items, place, depth + 1);
      if (token.kind !== 'dictionary') continue;
      for (const entry of token.entries) this.spendCopy(entry.tokens, place, depth + 1);
    }
  }
}

const ENVIRONMENT = [
  ['FOAM_CASE', '<case>'],
  ['FOAM_API', '1912'],
  ['WM_PROJECT_VERSION', 'v1912'],
] as const;

/** A dictionary while it is being read, or while a macro looks into it. */
export class Scope {
  private readonly byKeyword = new Map<string, RawEntry>();
  private readonly patterns = new Map<string, RawEntry>();
  /** Sub-dictionaries that are still being read, or that a macro has looked into. */
  private readonly children = new Map<string, Scope>();
  /** What stands in for environment variables, which are never read, so that a case means one thing everywhere. */
  readonly environment: Map<string, string>;

  constructor(
    readonly budget: Budget,
    readonly parent?: Scope,
    readonly name = '',
  ) {
    this.environment = parent?.environment ?? new Map(ENVIRONMENT);
  }

  get root(): Scope {
    return this.parent?.root ?? this;
  }

  get entries(): RawEntry[] {
    return [...this.byKeyword.values()];
  }

  pathOf(keyword: string): string {
    return [this.parent?.pathOf(this.name), keyword].filter(Boolean).join('/');
  }

  /** Starts a sub-dictionary, which macros can see into before it is complete. */
  open(name: string): Scope {
    const child = new Scope(this.budget, this, name);
    if (!this.byKeyword.has(name)) this.children.set(name, child);
    return child;
  }

  child(name: string): Scope | undefined {
    const token = asDictionary(this.byKeyword.get(name)?.tokens ?? []);
    if (token !== undefined && !this.children.has(name)) {
      this.children.set(name, this.reopen(name, token));
    }
    return this.children.get(name);
  }

  find(keyword: string, byPattern = false): RawEntry | undefined {
    const entry = this.byKeyword.get(keyword);
    if (entry !== undefined || !byPattern) return entry;
    return [...this.patterns.values()].findLast((candidate) => {
      this.budget.spend(COSTS.comparison, candidate);
      return matchesPattern(candidate.keyword, keyword);
    });
  }

  add(entry: RawEntry, mode: InputMode): void {
    const { keyword } = entry;
    const earlier = this.byKeyword.get(keyword);
    if (earlier !== undefined && mode === 'protect') return;
    if (earlier !== undefined && mode === 'error') {
      const text = `This entry is also in ${earlier.file}:${earlier.line}, and duplicates are forbidden here.`;
      throw errorAt(entry, text, this.pathOf(keyword));
    }
    const [first, second] = [asDictionary(earlier?.tokens ?? []), asDictionary(entry.tokens)];
    if (mode === 'merge' && first !== undefined && second !== undefined) {
      const merged = this.reopen(keyword, first);
      for (const inner of second.entries) merged.add(inner, 'merge');
      return this.set({ ...entry, tokens: [{ ...second, entries: merged.entries }] });
    }
    // The last matching pattern wins, so one that is given anew moves to the end.
    if (entry.isPattern) this.remove(keyword);
    this.set(entry);
  }

  remove(keyword: string): void {
    this.byKeyword.delete(keyword);
    this.patterns.delete(keyword);
    this.children.delete(keyword);
  }

  /** Removes an entry of a sub-dictionary, given the keywords that lead to it. */
  removeInside([name, ...rest]: readonly string[]): void {
    if (rest.length === 0) return this.remove(name);
    const entry = this.byKeyword.get(name);
    const token = asDictionary(entry?.tokens ?? []);
    if (entry === undefined || token === undefined) return;
    const inner = this.reopen(name, token);
    inner.removeInside(rest);
    this.set({ ...entry, tokens: [{ ...token, entries: inner.entries }] });
  }

  private set(entry: RawEntry): void {
    this.byKeyword.set(entry.keyword, entry);
    this.children.delete(entry.keyword);
    if (entry.isPattern) this.patterns.set(entry.keyword, entry);
    else this.patterns.delete(entry.keyword);
  }

  private reopen(name: string, token: DictionaryToken): Scope {
    this.budget.spend(token.entries.length, token);
    const scope = new Scope(this.budget, this, name);
    for (const entry of token.entries) scope.set(entry);
    return scope;
  }
}
