import type { Includes, Parsing } from './includes.ts';
import type { InputMode, Scope } from './scope.ts';
import type { LexemeStream } from './source.ts';
import type { Token } from './tokens.ts';

/** What directives and macros need of the parser: their arguments and files are entries again. */
export interface EntryParser {
  mode: InputMode;
  readonly includes: Includes;
  /** How many brackets and directives are open. */
  readonly depth: number;
  /** Reads a whole file into `scope`. */
  file(source: LexemeStream, scope: Scope): Parsing<void>;
  entry(source: LexemeStream, scope: Scope, mode?: InputMode): Parsing<void>;
  /** Appends tokens up to the bracket that closes the list, or to the end of the file. */
  items(source: LexemeStream, scope: Scope, tokens: Token[]): Parsing<void>;
  /** Appends the next token, or all that the next macro or directive stands for. */
  item(source: LexemeStream, scope: Scope, tokens: Token[]): Parsing<void>;
}
