import { shorten } from '../expr/suggest.ts';
import { builtInEtcFile, builtInFunction } from './built-in-includes.ts';
import { errorAt } from './lexer.ts';
import type { Lexeme, SignedLexeme } from './lexer.ts';
import { LIMITS } from './limits.ts';
import { TextExpander } from './macros.ts';
import { folderOf, isAbsolute, isOutsideCase, resolveCasePath } from './read-bytes.ts';
import type { Scope } from './scope.ts';
import { lexText, LexemeStream } from './source.ts';
import type { FileLine } from './tokens.ts';

export interface FileRequest {
  readonly path: string;
  readonly place: FileLine;
}

/** Work that pauses for each file it needs, so that one parser serves with and without `await`. */
export type Parsing<Result> = Generator<FileRequest, Result, readonly Lexeme[] | undefined>;

export const INCLUDES = ['include', 'includeIfPresent', 'sinclude', 'includeEtc', 'sincludeEtc'];

/** Opens the files that one dictionary includes, and holds them to the limits. */
export class Includes {
  private count = 0;

  /** Undefined when there is no such file. */
  *open(
    path: string,
    from: LexemeStream,
    scope: Scope,
    place: FileLine,
  ): Parsing<LexemeStream | undefined> {
    const chain = [...from.chain, path];
    if (from.chain.includes(path)) {
      throw errorAt(place, `These files include one another in a loop: ${chain.join(' -> ')}.`);
    }
    if (chain.length > LIMITS.includeDepth) {
      throw errorAt(place, `Includes are nested deeper than the limit of ${LIMITS.includeDepth}.`);
    }
    if (++this.count > LIMITS.includes) {
      throw errorAt(place, `There are more includes than the limit of ${LIMITS.includes}.`);
    }
    const lexemes = isAbsolute(path) ? undefined : yield { path, place };
    if (lexemes === undefined) return undefined;
    scope.budget.spend(lexemes.length, place);
    const source = new LexemeStream(lexemes, chain);
    source.skipHeader();
    return source;
  }

  *require(path: string, from: LexemeStream, scope: Scope, place: FileLine): Parsing<LexemeStream> {
    const source = yield* this.open(path, from, scope, place);
    if (source !== undefined) return source;
    const cause = isOutsideCase(path)
      ? 'lies outside the case folder, and cannot be opened. Copy it into the case'
      : 'is missing';
    throw errorAt(place, `The included file "${path}" ${cause}.`);
  }

  /** The content that an `#include` of any kind stands for. */
  *forDirective(
    directive: SignedLexeme,
    name: string,
    from: LexemeStream,
    scope: Scope,
  ): Parsing<LexemeStream | undefined> {
    const isOptional = directive.text.startsWith('s') || directive.text.endsWith('IfPresent');
    const etcPath = /^(?:<etc>|\$\{?FOAM_ETC\}?|\$\{?WM_PROJECT_DIR\}?\/etc)\/(.*)/.exec(name)?.[1];
    const expanded = new TextExpander(scope, directive).expand(etcPath ?? name);
    if (etcPath !== undefined || directive.text.endsWith('Etc')) {
      const text = builtInEtcFile(expanded);
      if (text !== undefined || isOptional) return textSource(text ?? '', from, scope, directive);
      const advice = 'Copy it from OpenFOAM into the case, and use #include.';
      throw errorAt(directive, `The file "etc/${shorten(expanded)}" is not built in. ${advice}`);
    }
    const path = resolveCasePath(expanded, folderOf(directive.file));
    // An absolute path is never opened, so its file may well be there and must not be passed over.
    if (isOptional && !isAbsolute(path)) return yield* this.open(path, from, scope, directive);
    return yield* this.require(path, from, scope, directive);
  }

  /** The case's own file for a function object, or else the built-in one. */
  *forFunction(
    name: string,
    from: LexemeStream,
    scope: Scope,
    place: FileLine,
  ): Parsing<LexemeStream> {
    const own = yield* this.open(resolveCasePath(name, 'system'), from, scope, place);
    return own ?? textSource(builtInFunction(name), from, scope, place);
  }
}

export function textSource(
  text: string,
  from: LexemeStream,
  scope: Scope,
  place: FileLine,
): LexemeStream {
  const lexemes = lexText(text, place);
  scope.budget.spend(lexemes.length, place);
  return new LexemeStream(lexemes, from.chain);
}

export interface FunctionCall {
  readonly name: string;
  /** The keyword of the entry that the call makes. */
  readonly keyword: string;
  /** The arguments, as dictionary entries. */
  readonly entries: string;
}

function splitArguments(text: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const piece of text.match(/"[^"]*"|[^]/g) ?? []) {
    if (piece === '(' || piece === '{') depth++;
    if (piece === ')' || piece === '}') depth--;
    if (piece === ',' && depth === 0) parts.push('');
    else parts[parts.length - 1] += piece;
  }
  return parts.map((part) => part.trim()).filter(Boolean);
}

/** Reads `patchAverage(name=outlet, p, U)`: named arguments are entries, the others are fields. */
export function parseFunctionCall(call: string): FunctionCall {
  const open = call.indexOf('(');
  if (open < 0) return { name: call, keyword: call, entries: '' };
  const entries: string[] = [];
  const fields: string[] = [];
  for (const argument of splitArguments(call.slice(open + 1, -1).replace(/\/\/.*/g, ''))) {
    const named = /^([\w./:]+)\s*=(.*)$/s.exec(argument);
    if (named === null) fields.push(argument);
    else entries.push(`${named[1]} ${named[2]};`);
    if (named?.[1] === 'field') fields.push(named[2]);
  }
  if (fields.length === 1) entries.unshift(`field ${fields[0]};`);
  if (fields.length > 0) entries.unshift(`fields (${fields.join(' ')});`);
  return {
    name: call.slice(0, open),
    keyword: call.replace(/[\s"]/g, ''),
    entries: entries.join(' '),
  };
}
