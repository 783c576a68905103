import { checkBrackets } from './brackets.ts';
import { errorAt, isSymbol, Lexer } from './lexer.ts';
import type { Lexeme } from './lexer.ts';
import { Scanner } from './scanner.ts';
import type { FileLine } from './tokens.ts';

export function lexFile(bytes: Uint8Array, file: string): Lexeme[] {
  const lexemes = new Lexer(new Scanner(bytes, file)).readAll();
  checkBrackets(lexemes);
  return lexemes;
}

/** Text that stands in no file of the case. Whatever is wrong with it is reported at `place`. */
export function lexText(text: string, place: FileLine): Lexeme[] {
  const scanner = new Scanner(new TextEncoder().encode(text), place.file);
  scanner.lineAt = () => place.line;
  const lexemes = new Lexer(scanner).readAll();
  checkBrackets(lexemes);
  return lexemes.map((lexeme) => ({ ...lexeme, indent: -1 }));
}

const OPENS_CONDITION = ['if', 'ifeq', 'ifEq'];

/** The lexemes of one file, read from first to last. */
export class LexemeStream {
  private index = 0;
  /** The `#if` directives whose `#endif` is still to come. */
  readonly conditions: FileLine[] = [];

  constructor(
    private readonly lexemes: readonly Lexeme[],
    /** The files that led here, this one last. */
    readonly chain: readonly string[],
  ) {}

  peek(ahead = 0): Lexeme | undefined {
    return this.lexemes[this.index + ahead];
  }

  next(): Lexeme | undefined {
    return this.index < this.lexemes.length ? this.lexemes[this.index++] : undefined;
  }

  accept(symbol: string): boolean {
    const isNext = isSymbol(this.peek(), symbol);
    if (isNext) this.index++;
    return isNext;
  }

  /** The header of an included file describes that file, not the one being read. */
  skipHeader(): void {
    const first = this.peek();
    if (first?.kind !== 'word' || first.text !== 'FoamFile' || !isSymbol(this.peek(1), '{')) return;
    while (this.peek() !== undefined && !this.accept('}')) this.index++;
  }

  /** Skips to the `#elif`, `#else` or `#endif` that goes with `start`, and returns it. */
  skipBranch(start: FileLine): FileLine & { text: string } {
    let depth = 0;
    for (let lexeme; (lexeme = this.next()) !== undefined;) {
      if (lexeme.kind !== 'directive') continue;
      if (depth === 0 && ['elif', 'else', 'endif'].includes(lexeme.text)) return lexeme;
      if (OPENS_CONDITION.includes(lexeme.text)) depth++;
      if (lexeme.text === 'endif') depth--;
    }
    throw errorAt(start, 'This condition has no #endif.');
  }

  /** Refuses what is left open at the end of the file. */
  finish(): void {
    const [condition] = this.conditions;
    if (condition !== undefined) throw errorAt(condition, 'This condition has no #endif.');
    const left = this.peek();
    if (left !== undefined) throw errorAt(left, 'This bracket closes nothing.');
  }
}
