import { isSymbol } from './lexer.ts';
import type { Lexeme } from './lexer.ts';
import type { LexemeStream } from './source.ts';
import type { Token } from './tokens.ts';

/**
 * An entry that lacks its semicolon still parses, with the next entry as part of its value. The
 * layout gives it away: after a value, a line starts with a keyword in the entry's own column.
 * What this cannot tell is refused when the value is read, or the swallowed entry is asked for.
 */
export function startsEntry(source: LexemeStream, key: Lexeme, tokens: readonly Token[]): boolean {
  const next = source.peek();
  const last = tokens.at(-1);
  if (next === undefined || next.indent < 0 || next.indent > key.indent) return false;
  if (last === undefined || source.peek(-1)?.kind === 'macro') return false;
  if (next.kind === 'directive') return /^s?include/.test(next.text);
  if (next.kind === 'macro') return last.kind !== 'word';
  if (next.kind !== 'word' && next.kind !== 'string') return false;
  return !next.text.startsWith('List<') && !isSymbol(source.peek(1), ';');
}

/**
 * Cases that OpenFOAM runs leave a semicolon out in two places, where nothing can be misread: after
 * a closing brace, and before an empty list that ends the file, as `mergePatchPairs ();` does.
 */
export function isHarmless(source: LexemeStream, tokens: readonly Token[]): boolean {
  if (tokens.at(-1)?.kind === 'dictionary') return true;
  const isEmptyList = isSymbol(source.peek(1), '(') && isSymbol(source.peek(2), ')');
  return isEmptyList && source.peek(4) === undefined;
}
