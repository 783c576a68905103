import { shorten } from '../expr/suggest.ts';
import type { InputError } from './errors.ts';
import { errorAt, isSymbol } from './lexer.ts';
import type { Lexeme } from './lexer.ts';
import { LIMITS, TOO_DEEP } from './limits.ts';

const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '{': '}' };
const OPENERS: Readonly<Record<string, string>> = { ')': '(', '}': '{' };

interface Opening {
  readonly index: number;
  readonly symbol: string;
  /** The indentation of the line that it stands on. */
  readonly indent: number;
}

function symbolOf(lexeme: Lexeme): string {
  return lexeme.kind === 'punctuation' ? lexeme.text : '';
}

function surplusOf(lexemes: readonly Lexeme[], opener: string): number {
  const count = (symbol: string): number => lexemes.filter((item) => isSymbol(item, symbol)).length;
  return count(opener) - count(CLOSERS[opener]);
}

function notClosed(lexemes: readonly Lexeme[], opening: Opening, last: Lexeme): InputError {
  const { index, symbol } = opening;
  const before = lexemes[index - 1];
  const owner = before?.kind === 'word' ? ` of "${shorten(before.text)}"` : '';
  const opener = `the "${symbol}"${owner} in line ${lexemes[index].line}`;
  const hint = last === lexemes.at(-1) ? ' Or was the file cut short?' : '';
  return errorAt(last, `A "${CLOSERS[symbol]}" is missing here, to close ${opener}.${hint}`);
}

/** The closer at `index` lines up with the start of the block whose opener was left out. */
function notOpened(lexemes: readonly Lexeme[], index: number): InputError {
  const closer = lexemes[index];
  const symbol = symbolOf(closer);
  const start = lexemes
    .slice(0, index)
    .findLast((lexeme) => lexeme.indent >= 0 && lexeme.indent <= closer.indent);
  const text = `The "${symbol}" in line ${closer.line} has no "${OPENERS[symbol]}".`;
  if (start === undefined || start.kind === 'punctuation') return errorAt(closer, text);
  return errorAt(start, `${text} Is one missing here?`);
}

/** Whether the line that starts with `lexeme` is, by its indentation, outside the open block. */
function leavesBlock(lexemes: readonly Lexeme[], opening: Opening, lexeme: Lexeme): boolean {
  if (lexeme.indent < 0 || lexeme.kind === 'directive') return false;
  if (symbolOf(lexeme) in OPENERS) return lexeme.indent < opening.indent;
  const firstInside = lexemes[opening.index + 1];
  const isIndented = firstInside.indent < 0 || firstInside.indent > opening.indent;
  return isIndented && lexeme.indent <= opening.indent;
}

/** Counting finds a missing bracket only at the end of the file. The layout shows where it belongs. */
function faultByLayout(
  lexemes: readonly Lexeme[],
  surplus: (opener: string) => number,
): InputError | undefined {
  const open: Opening[] = [];
  let indent = 0;
  for (const [index, lexeme] of lexemes.entries()) {
    const symbol = symbolOf(lexeme);
    const top = open.at(-1);
    if (lexeme.indent >= 0) indent = lexeme.indent;
    if (top !== undefined && surplus(top.symbol) > 0) {
      const endsList = top.symbol === '(' && symbol === ';';
      if (endsList || leavesBlock(lexemes, top, lexeme)) {
        return notClosed(lexemes, top, lexemes[index - 1]);
      }
    }
    if (symbol in CLOSERS) open.push({ index, symbol, indent });
    if (symbol in OPENERS) {
      const isTooDeep = top !== undefined && indent > top.indent;
      const isOwnLine =
        lexeme.indent >= 0 ||
        (symbol === ')' && top !== undefined && lexemes[top.index].indent >= 0);
      if (isTooDeep && isOwnLine && surplus(OPENERS[symbol]) < 0) return notOpened(lexemes, index);
      if (top?.symbol !== OPENERS[symbol]) return undefined;
      open.pop();
    }
  }
  return undefined;
}

/** Refuses brackets and braces that do not pair up, at the line where a person would mend them. */
export function checkBrackets(lexemes: readonly Lexeme[]): void {
  const open: Opening[] = [];
  let index = 0;
  for (; index < lexemes.length; index++) {
    const symbol = symbolOf(lexemes[index]);
    if (symbol === ']') throw errorAt(lexemes[index], 'This "]" has no "[".');
    if (symbol in CLOSERS && open.push({ index, symbol, indent: 0 }) > LIMITS.nesting) {
      throw errorAt(lexemes[index], TOO_DEEP);
    }
    if (!(symbol in OPENERS)) continue;
    if (open.at(-1)?.symbol !== OPENERS[symbol]) break;
    open.pop();
  }
  const top = open.at(-1);
  if (index === lexemes.length && top === undefined) return;

  const [brackets, braces] = [surplusOf(lexemes, '('), surplusOf(lexemes, '{')];
  const surplus = (opener: string): number => (opener === '(' ? brackets : braces);
  const byLayout = faultByLayout(lexemes, surplus);
  if (byLayout !== undefined) throw byLayout;
  if (top !== undefined && (index === lexemes.length || surplus(top.symbol) > 0)) {
    throw notClosed(lexemes, top, lexemes[index - 1]);
  }
  throw notOpened(lexemes, index);
}
