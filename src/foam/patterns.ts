import { RE2JS } from 're2js';
import { LIMITS } from './limits.ts';

const compiled = new Map<string, RE2JS | string>();
const CACHE_SIZE = 4000;

/** A bound on a pattern's length once counted repeats such as `{3}` are written out. */
export function patternSize(pattern: string): number {
  const counts = Array.from(pattern.matchAll(/(\d{1,9}),?\}/g), (match) => Number(match[1]));
  // RE2 itself refuses repeats that multiply to more than 1,000.
  const repeats = counts.reduce((product, count) => Math.min(1000, product * (count || 1)), 1);
  return pattern.length * repeats;
}

/** RE2 takes linear time on every pattern, whereas `RegExp` can take years over `(a+)+b`. */
function compile(pattern: string): RE2JS | string {
  if (patternSize(pattern) > LIMITS.patternLength) {
    return `with its repeats, it is longer than the limit of ${LIMITS.patternLength} characters`;
  }
  try {
    return RE2JS.compile(pattern);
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

export function isPlain(pattern: string): boolean {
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
