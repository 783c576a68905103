import type { EntryParser } from './entry-parser.ts';
import type { InputError } from './errors.ts';
import { textSource } from './includes.ts';
import type { Parsing } from './includes.ts';
import type { SignedLexeme } from './lexer.ts';
import { evaluate, lookUp, TextExpander, undefinedMacro } from './macros.ts';
import { folderOf, resolveCasePath } from './read-bytes.ts';
import { Scope } from './scope.ts';
import type { LexemeStream } from './source.ts';
import { tokensText } from './tokens.ts';
import type { FileLine, Token } from './tokens.ts';

export const EXECUTABLE = 'FOAM_EXECUTABLE';
const CONTROLS = 'system/controlDict';

/** In OpenFOAM, `$FOAM_EXECUTABLE` is the running solver. Here it is the case's `application`. */
export function* findExecutable(
  parser: EntryParser,
  source: LexemeStream,
  scope: Scope,
  place: FileLine,
): Parsing<void> {
  if (scope.environment.has(EXECUTABLE)) return;
  let controls = scope.root;
  if (!controls.find('application') && !source.chain.includes(CONTROLS)) {
    controls = new Scope(scope.budget);
    yield* parser.file(yield* parser.includes.require(CONTROLS, source, scope, place), controls);
  }
  const application = controls.find('application');
  if (application !== undefined) scope.environment.set(EXECUTABLE, tokensText(application.tokens));
}

/** The tokens that a macro stands for; or the refusal, not yet thrown, if it names nothing. */
export function* macroValue(
  parser: EntryParser,
  source: LexemeStream,
  scope: Scope,
  macro: SignedLexeme,
  byPattern: boolean,
): Parsing<readonly Token[] | InputError> {
  const { text, file, line } = macro;
  if (text.includes(EXECUTABLE)) yield* findExecutable(parser, source, scope, macro);
  if (text.startsWith('{{')) return [evaluate(text.slice(2, -2), 'eval', scope, macro)];
  const expander = new TextExpander(scope, macro);
  const name = expander.expand(text.startsWith('{') ? text.slice(1, -1) : text).trim();

  // `file!keyword` looks into another file.
  const mark = Math.max(0, name.indexOf('!'));
  const start = mark > 0 ? new Scope(scope.budget) : scope;
  if (mark > 0) {
    const path = resolveCasePath(name.slice(0, mark), folderOf(file));
    yield* parser.file(yield* parser.includes.require(path, source, scope, macro), start);
  }
  const entry = lookUp(start, name.slice(mark), byPattern);
  if (entry !== undefined) {
    scope.budget.spendCopy(entry.tokens, macro, parser.depth - 1);
    // A copied value is reported where the macro stands; what is inside it keeps its own lines.
    return entry.tokens.map((token) => ({ ...token, file, line }));
  }

  if (!/:[-+]/.test(name) && !scope.environment.has(name))
    return undefinedMacro(scope, name, macro);
  const tokens: Token[] = [];
  yield* parser.items(
    textSource(expander.expand(`\${${name}}`), source, scope, macro),
    scope,
    tokens,
  );
  return tokens;
}
