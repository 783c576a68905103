import { didYouMean } from '../expr/suggest.ts';
import { shorten } from './tokens.ts';

export { closestName, didYouMean } from '../expr/suggest.ts';

/** The whole message for a name that is not among those supported; `what` is such as "scheme". */
export function unknownName(what: string, name: string, candidates: Iterable<string>): string {
  const names = [...candidates];
  const hint = didYouMean(name, names);
  return `The ${what} "${shorten(name)}" is not supported.${hint} Supported: ${names.join(', ')}.`;
}
