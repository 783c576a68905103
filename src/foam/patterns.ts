import { RE2JS } from 're2js';
import { LIMITS } from './limits.ts';

const compiled = new Map<string, RE2JS | string>();
const CACHE_SIZE = 500;
/** Counted repeats are written out when compiled, so a short pattern can make a long program. */
const LONGEST_PROGRAM = 20_000;

/** RE2 takes linear time on every pattern, whereas `RegExp` can take years over `(a+)+b`. */
function compile(pattern: string): RE2JS | string {
  if (pattern.length > LIMITS.patternLength) {
    return `it is longer than the limit of ${LIMITS.patternLength} characters`;
  }
  try {
    const expression = RE2JS.compile(pattern);
    return expression.programSize() > LONGEST_PROGRAM ? 'it repeats too much' : expression;
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    return error.message.replace('error parsing regexp: ', '');
  }
}

function cached(pattern: string): RE2JS | string {
  let expression = compiled.get(pattern);
  if (expression === undefined) {
    if (compiled.size >= CACHE_SIZE) compiled.clear();
    expression = compile(pattern);
    compiled.set(pattern, expression);
  }
  return expression;
}

function isPlain(pattern: string): boolean {
  return !/[.*+?^$|\\()[\]{}]/.test(pattern);
}

/** Why a text is not a regular expression; undefined when it is one. */
export function patternFault(pattern: string): string | undefined {
  if (isPlain(pattern)) return undefined;
  const expression = cached(pattern);
  return typeof expression === 'string' ? expression : undefined;
}

/** Whether a regular expression matches the whole name. A faulty one matches only its own text. */
export function matchesPattern(pattern: string, name: string): boolean {
  if (pattern === name) return true;
  if (isPlain(pattern)) return false;
  const expression = cached(pattern);
  return typeof expression !== 'string' && expression.matches(name);
}
