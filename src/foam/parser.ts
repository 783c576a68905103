import { shorten } from '../expr/suggest.ts';
import { Directive } from './directives.ts';
import type { EntryParser } from './entry-parser.ts';
import { InputError } from './errors.ts';
import { Includes } from './includes.ts';
import type { Parsing } from './includes.ts';
import { errorAt, isSymbol } from './lexer.ts';
import type { Lexeme, SignedLexeme } from './lexer.ts';
import { LIMITS } from './limits.ts';
import { EXECUTABLE, macroValue } from './macro-values.ts';
import { splitScope, TextExpander } from './macros.ts';
import { isPlain, patternFault, patternSize } from './patterns.ts';

import { COSTS, Scope } from './scope.ts';
import type { InputMode } from './scope.ts';
import { isHarmless, startsEntry } from './semicolons.ts';
import type { LexemeStream } from './source.ts';
import { asDictionary } from './tokens.ts';
import type { DictionaryToken, FileLine, RawEntry, Token } from './tokens.ts';

function endsBlock(lexeme: Lexeme | undefined): boolean {
  return lexeme === undefined || isSymbol(lexeme, '}') || isSymbol(lexeme, ')');
}

/**
 * Builds entries from lexemes. As in OpenFOAM, macros and directives are carried out in the order
 * written, so a macro sees only what stands before it.
 */
export class Parser implements EntryParser {
  mode: InputMode = 'merge';
  readonly includes = new Includes();
  depth = 0;

  *file(source: LexemeStream, scope: Scope): Parsing<void> {
    yield* this.entries(source, scope);
    source.finish();
  }

  *entry(source: LexemeStream, scope: Scope, mode = this.mode): Parsing<void> {
    const key = source.peek();
    if (key === undefined) return;
    if (startsBareList(source) && scope.parent === undefined)
      return yield* this.bareList(source, scope, key);
    source.next();
    if (key.kind === 'word' || key.kind === 'string') {
      return yield* this.keyedEntry(source, scope, mode, key, key.text);
    }
    if (key.kind === 'directive') {
      this.descend(key);
      yield* new Directive(this, key, source, scope).asEntries();
      this.depth--;
    } else if (key.kind === 'macro') yield* this.macroEntry(source, scope, mode, key);
    else {
      const found = 'text' in key ? `"${shorten(key.text)}"` : 'a list';
      const hint = isSymbol(key, '{') ? ' Is its name missing, or a ";" too many?' : '';
      throw errorAt(key, `Expected a keyword, but found ${found}.${hint}`, scope.pathOf(''));
    }
  }

  *items(source: LexemeStream, scope: Scope, tokens: Token[]): Parsing<void> {
    for (let next; !endsBlock((next = source.peek()));) {
      if (next?.kind === 'number') {
        tokens.push(next);
        source.next();
      } else yield* this.item(source, scope, tokens);
    }
  }

  *item(source: LexemeStream, scope: Scope, tokens: Token[]): Parsing<void> {
    const lexeme = source.next();
    if (lexeme === undefined) return;
    const { file, line } = lexeme;
    this.descend(lexeme);
    switch (lexeme.kind) {
      case 'macro': {
        const value = yield* macroValue(this, source, scope, lexeme, false);
        if (value instanceof InputError) throw value;
        append(tokens, value, isSymbol(source.peek(), ';'));
        break;
      }
      case 'directive':
        yield* new Directive(this, lexeme, source, scope).asTokens(tokens);
        break;
      case 'dimensions':
        tokens.push({ ...lexeme, text: new TextExpander(scope, lexeme).expand(lexeme.text) });
        break;
      default:
        if (isSymbol(lexeme, '(')) {
          tokens.push({ kind: 'list', items: yield* this.enclosed(source, scope), file, line });
        } else if (isSymbol(lexeme, '{')) yield* this.braces(source, scope, lexeme, tokens);
        else tokens.push(lexeme as Token);
    }
    this.depth--;
  }

  private descend(place: FileLine): void {
    if (++this.depth <= 2 * LIMITS.nesting) return;
    throw errorAt(
      place,
      `Directives and brackets are nested deeper than the limit of ${LIMITS.nesting}.`,
    );
  }

  private *entries(source: LexemeStream, scope: Scope): Parsing<void> {
    while (!endsBlock(source.peek())) {
      const isEmptyBlock = isSymbol(source.peek(), '{') && isSymbol(source.peek(1), '}');
      if (isEmptyBlock) yield* this.item(source, scope, []);
      else if (!source.accept(';')) yield* this.entry(source, scope);
    }
  }

  private *enclosed(source: LexemeStream, scope: Scope): Parsing<Token[]> {
    const items: Token[] = [];
    yield* this.items(source, scope, items);
    source.next();
    return items;
  }

  private *dictionary(
    source: LexemeStream,
    scope: Scope,
    place: FileLine,
  ): Parsing<DictionaryToken> {
    this.descend(place);
    yield* this.entries(source, scope);
    source.next();
    this.depth--;
    return { kind: 'dictionary', entries: scope.entries, file: place.file, line: place.line };
  }

  /** Inside a value, braces hold a dictionary, or the item that `3{0}` repeats. */
  private *braces(
    source: LexemeStream,
    scope: Scope,
    place: FileLine,
    tokens: Token[],
  ): Parsing<void> {
    const before = tokens.at(-1);
    const holdsOneItem = isSymbol(source.peek(), '(') || isSymbol(source.peek(1), '}');
    if (before?.kind !== 'number' || !holdsOneItem) {
      const name = before?.kind === 'word' ? before.text : '';
      tokens.push(yield* this.dictionary(source, new Scope(scope.budget, scope, name), place));
      return;
    }
    const item = yield* this.enclosed(source, scope);
    if (item.length !== 1 || !Number.isInteger(before.value) || before.value < 0) {
      throw errorAt(place, 'A repeated list is a length and one item, as in 3{0}.');
    }
    scope.budget.spend(before.value, place);
    const items = new Array<Token>(before.value).fill(item[0]);
    if (item[0].kind === 'list') scope.budget.spendCopy(items, place, this.depth);
    tokens.push({ kind: 'list', items, file: place.file, line: place.line });
  }

  /** A file such as `polyMesh/boundary` holds one list and no keyword. It gets the keyword ''. */
  private *bareList(source: LexemeStream, scope: Scope, { file, line }: FileLine): Parsing<void> {
    if (scope.entries.some((entry) => entry.keyword !== 'FoamFile')) {
      throw errorAt({ file, line }, 'This list has no keyword. Is there a ";" too many before it?');
    }
    const tokens = yield* this.enclosed(source, scope);
    while (isSymbol(tokens.at(-1) as Lexeme, ';')) tokens.pop();
    scope.add({ keyword: '', isPattern: false, tokens, file, line }, 'merge');
  }

  private *keyedEntry(
    source: LexemeStream,
    scope: Scope,
    mode: InputMode,
    key: Lexeme,
    keyword: string,
  ): Parsing<void> {
    const { file, line } = key;
    const isPath = keyword.includes('/') && /^[\w./-]+$/.test(keyword);
    const isPattern = key.kind === 'string' && !isPath;
    if (isPattern && !isPlain(keyword)) checkPattern(keyword, scope, key);
    const tokens = source.accept('{')
      ? [yield* this.dictionary(source, scope.open(keyword), key)]
      : yield* this.value(source, scope, key, keyword);
    const entry: RawEntry = { keyword, isPattern, tokens, file, line };
    if (isPath) addAtPath(scope, entry);
    else scope.add(entry, mode);
  }

  private *value(
    source: LexemeStream,
    scope: Scope,
    key: Lexeme,
    keyword: string,
  ): Parsing<Token[]> {
    const tokens: Token[] = [];
    while (!source.accept(';')) {
      const last = source.peek(-1) ?? key;
      const isAtNextEntry = startsEntry(source, key, tokens);
      if (isAtNextEntry && isHarmless(source, tokens)) break;
      if (isAtNextEntry || endsBlock(source.peek())) {
        const hint = source.peek() === undefined ? ' Or was the file cut short?' : '';
        const place = { file: last.file, line: last.line };
        throw errorAt(
          place,
          `A ";" is missing at the end of this entry.${hint}`,
          scope.pathOf(keyword),
        );
      }
      yield* this.item(source, scope, tokens);
    }
    return tokens;
  }

  /** At the start of an entry, a macro gives either a dictionary's entries or a keyword. */
  private *macroEntry(
    source: LexemeStream,
    scope: Scope,
    mode: InputMode,
    macro: SignedLexeme & Lexeme,
  ): Parsing<void> {
    const tokens = yield* macroValue(this, source, scope, macro, true);
    if (tokens instanceof InputError) return deferUndefined(source, scope, macro, tokens);
    const dictionary = asDictionary(tokens);
    const [first] = tokens;
    if (dictionary !== undefined) {
      for (const entry of dictionary.entries) scope.add(entry, mode);
    } else if (tokens.length === 1 && (first.kind === 'word' || first.kind === 'string')) {
      yield* this.keyedEntry(source, scope, mode, { ...macro, kind: first.kind }, first.text);
    } else if (tokens.length > 0) {
      throw errorAt(macro, `"$${shorten(macro.text)}" is neither a dictionary nor a keyword.`);
    }
  }
}

function checkPattern(pattern: string, scope: Scope, place: FileLine): void {
  const fault = patternFault(pattern);
  if (fault !== undefined) {
    throw errorAt(place, `"${shorten(pattern)}" is not a valid regular expression: ${fault}.`);
  }
  scope.budget.spend(COSTS.pattern + COSTS.comparison * patternSize(pattern), place);
}

function startsBareList(source: LexemeStream): boolean {
  return isSymbol(source.peek(source.peek()?.kind === 'number' ? 1 : 0), '(');
}

/**
 * OpenFOAM passes over a `$name;` that names nothing, and working cases have them in dictionaries
 * that nobody reads. So in a sub-dictionary it is refused only once an entry is missed there.
 */
function deferUndefined(
  source: LexemeStream,
  scope: Scope,
  macro: SignedLexeme,
  error: InputError,
): void {
  // Settings for each solver are kept under its name, and need not exist for all.
  if (macro.text.includes(EXECUTABLE)) return;
  if (scope.parent === undefined || !isSymbol(source.peek(), ';')) throw error;
  const { text, file, line } = macro;
  const fault = error.refusals[0].text;
  scope.add({ keyword: `$${text}`, isPattern: false, tokens: [], file, line, fault }, 'merge');
}

/** In a list, a dictionary of dictionaries with no name before it stands for its entries. */
function append(tokens: Token[], value: readonly Token[], endsEntry: boolean): void {
  const entries = asDictionary(value)?.entries;
  const isSpliced = !endsEntry && tokens.at(-1)?.kind !== 'word';
  if (isSpliced && entries?.every((entry) => asDictionary(entry.tokens))) {
    for (const { keyword, file, line, tokens: inner } of entries) {
      tokens.push({ kind: 'word', text: keyword, file, line }, inner[0]);
    }
  } else for (const token of value) tokens.push(token);
}

/** `solvers/p/relTol 0;` sets an entry of a sub-dictionary. */
function addAtPath(scope: Scope, entry: RawEntry): void {
  const { file, line } = entry;
  const [start, rest] = splitScope(scope, entry.keyword);
  const names = rest.split('/').filter(Boolean);
  const keyword = names.pop();
  if (start === undefined || keyword === undefined || names.length > LIMITS.nesting) {
    throw errorAt(entry, `"${shorten(entry.keyword)}" leads to no entry.`);
  }
  const wrap = (inner: RawEntry, name: string): RawEntry => {
    return {
      ...inner,
      keyword: name,
      tokens: [{ kind: 'dictionary', entries: [inner], file, line }],
    };
  };
  start.add(names.reduceRight(wrap, { ...entry, keyword }), 'merge');
}
