import type { CaseFiles } from './case-files.ts';
import { Dictionary } from './dictionary.ts';
import { InputError } from './errors.ts';
import type { FileRequest, Parsing } from './includes.ts';
import { errorAt } from './lexer.ts';
import type { Lexeme } from './lexer.ts';
import { Parser } from './parser.ts';
import { missingFile, readBytes } from './read-bytes.ts';
import { Budget, Scope } from './scope.ts';
import { lexFile, LexemeStream } from './source.ts';

function* parse(lexemes: readonly Lexeme[], file: string): Parsing<Dictionary> {
  const scope = new Scope(new Budget());
  yield* new Parser().file(new LexemeStream(lexemes, [file]), scope);
  return new Dictionary(scope.entries, { file });
}

/** Parses lexemes on their own: every file that they include is taken to be missing. */
export function parseLexemes(lexemes: readonly Lexeme[], file: string): Dictionary {
  const parsing = parse(lexemes, file);
  for (let step = parsing.next(); ; step = parsing.next()) if (step.done) return step.value;
}

/** Parses text that includes none of the case's files. `file` names it in messages. */
export function parseDictionary(text: string, file = 'dictionary'): Dictionary {
  return parseLexemes(lexFile(new TextEncoder().encode(text), file), file);
}

async function readIncluded(
  files: CaseFiles,
  { path, place }: FileRequest,
): Promise<Lexeme[] | undefined> {
  let bytes: Uint8Array | undefined;
  try {
    bytes = await readBytes(files, path);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw errorAt(place, `Cannot include ${error.message}`);
  }
  return bytes && lexFile(bytes, path);
}

/** Reads `path` or `path.gz` with all that it includes; undefined when there is no such file. */
export async function readOptionalDictionary(
  files: CaseFiles,
  path: string,
): Promise<Dictionary | undefined> {
  const bytes = await readBytes(files, path);
  if (bytes === undefined) return undefined;
  const parsing = parse(lexFile(bytes, path), path);
  const included = new Map<string, Lexeme[] | undefined>();
  let step = parsing.next();
  while (!step.done) {
    const request = step.value;
    if (!included.has(request.path)) included.set(request.path, await readIncluded(files, request));
    step = parsing.next(included.get(request.path));
  }
  return step.value;
}

export async function readDictionary(files: CaseFiles, path: string): Promise<Dictionary> {
  const dictionary = await readOptionalDictionary(files, path);
  if (dictionary === undefined) throw await missingFile(files, path);
  return dictionary;
}
